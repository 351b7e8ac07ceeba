import './ProfilerPanel.css';

import { ArrowDown } from 'lucide-react';
import { useState, type ReactNode } from 'react';

import { counted, formatCount } from '../../../engine/count.ts';
import type { RuleProfile } from '../../../engine/simulation/frame.ts';
import { namesAlong } from '../graph/model/places.ts';
import { useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { reveal } from '../store/session.ts';
import { formatBytes } from '../ui/format.ts';
import { PagingTable } from './PagingTable.tsx';
import { formatMilliseconds } from './rules.ts';

/** What each heading sorts by, the largest first. The rules come in their running order. */
const SORTS = {
  Rule: () => 0,
  Elements: (rule: RuleProfile) => rule.elements,
  Time: (rule: RuleProfile) => rule.milliseconds,
};

function Cost({ milliseconds, total }: { milliseconds: number; total: number }): ReactNode {
  const share = total > 0 ? milliseconds / total : 0;
  return (
    <>
      <td>{formatMilliseconds(milliseconds)}</td>
      <td>
        <div className="profiler-share">
          <span>{Math.round(100 * share)}%</span>
          <i style={{ scale: `${share} 1` }} />
        </div>
      </td>
    </>
  );
}

export function ProfilerPanel(): ReactNode {
  const summary = useEngine((state) => state.summary);
  const graph = useDocument((state) => state.graph);
  const [sort, setSort] = useState<keyof typeof SORTS>('Rule');
  if (!summary?.rules.length) {
    return (
      <p className="empty-state">
        No rule runs at this frame. Each one that does is listed here with its time.
      </p>
    );
  }

  const { memory } = summary;
  const inRules = summary.rules.reduce((sum, rule) => sum + rule.milliseconds, 0);
  const total = Math.max(summary.milliseconds, inRules);
  const particles = summary.groups.reduce((sum, group) => sum + group.count, 0);
  const rules = [...summary.rules.entries()].sort(([, a], [, b]) => SORTS[sort](b) - SORTS[sort](a));
  return (
    <>
      <div className="toolbar muted">
        Frame {summary.frame} took {formatMilliseconds(total)} to simulate, with{' '}
        {counted(particles, 'particle')}.
        {memory &&
          ` The engine holds ${formatBytes(memory.usedBytes)}, and at most held ${formatBytes(memory.peakBytes)}.`}
      </div>
      <div className="profiler">
        <table aria-label="Rules">
          <thead>
            <tr>
              {(Object.keys(SORTS) as (keyof typeof SORTS)[]).map((name) => (
                <th
                  key={name}
                  aria-sort={name !== sort ? undefined : name === 'Rule' ? 'other' : 'descending'}
                >
                  <button
                    type="button"
                    data-panel-focus={name === sort || undefined}
                    onClick={() => setSort(name)}
                  >
                    {name}
                    {name === sort && <ArrowDown />}
                  </button>
                </th>
              ))}
              <th>Share of the frame</th>
            </tr>
          </thead>
          <tbody>
            {rules.map(([index, { set, node, elements, milliseconds }]) => (
              <tr key={index} onClick={() => reveal({ set, node })}>
                <th scope="row">
                  <button type="button" className="truncate">
                    {namesAlong(graph, set, node.split('/')).join(' › ')}
                  </button>
                </th>
                <td>{elements > 0 ? formatCount(elements) : '–'}</td>
                <Cost milliseconds={milliseconds} total={total} />
              </tr>
            ))}
          </tbody>
          <tfoot className="muted">
            <tr>
              <th scope="row">Moving particles, and all else</th>
              <td />
              <Cost milliseconds={total - inRules} total={total} />
            </tr>
          </tfoot>
        </table>
        <PagingTable paging={memory?.paging ?? []} />
      </div>
    </>
  );
}
