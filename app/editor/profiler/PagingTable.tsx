import type { ReactNode } from 'react';

import { formatCount } from '../../../engine/count.ts';
import type { MemoryReport } from '../../../engine/simulation/frame.ts';
import { reveal } from '../store/session.ts';
import { formatBytes } from '../ui/format.ts';

/** The files that are paged under a memory cap. */
export function PagingTable({ paging }: Pick<MemoryReport, 'paging'>): ReactNode {
  if (paging.length === 0) return null;
  return (
    <table aria-label="Paged files" className="profiler-paging">
      <thead>
        <tr>
          <th>Paged file</th>
          <th>In memory</th>
          <th>Blocks loaded</th>
          <th>Loads</th>
          <th>Efficiency</th>
        </tr>
      </thead>
      <tbody>
        {paging.map(({ set, node, file, usedBytes, capBytes, blocks, blocksLoaded, loads, efficiency }) => (
          <tr key={`${set} ${node}`} onClick={() => reveal({ set, node })}>
            <th scope="row">
              <button type="button" className="truncate">
                {file}
              </button>
            </th>
            <td>
              {formatBytes(usedBytes)} of {formatBytes(capBytes)}
            </td>
            <td>
              {formatCount(blocksLoaded)} of {formatCount(blocks)}
            </td>
            <td>{formatCount(loads)}</td>
            <td>{Math.round(100 * efficiency)}%</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
