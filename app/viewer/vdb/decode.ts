// Loaded only when a file is, since it brings the whole reader with it. It runs in a worker if it can.
import { bytesAsSource } from '../../../engine/formats/byte-source.ts';
import type { PointGrid } from '../../../engine/formats/vdb/points/point-grid.ts';
import { particlesOf } from '../../../engine/formats/vdb/points/particles.ts';
import { openVdb } from '../../../engine/formats/vdb/read.ts';
import { isVolume } from '../../../engine/formats/volume-file.ts';
import { Heap } from '../../../engine/memory/heap.ts';
import { serialMachine } from '../../../engine/memory/tasks.ts';
import { problemsOf, SpindriftError, type Problem } from '../../../engine/problem.ts';
import { suggest } from '../../../engine/suggest.ts';
import { gridMatcher, type PackedGrid } from '../../../engine/volume/grid.ts';
import { voxelSizeOf } from '../../../engine/volume/mapping.ts';
import { packTree } from '../../../engine/volume/tree/packed.ts';
import { isPlainType } from '../../../engine/volume/tree/values.ts';
import type { VDB, VDBPoints } from './grids.ts';

export interface DecodeRequest {
  bytes: Uint8Array;
  patterns: string;
}

type Contents = Omit<VDB, 'grids'> & { grids: PackedGrid[] };

/** Plain data, which can pass between threads. */
export type Decoded = Contents | { problems: Problem[] };

/** Points that have no size of their own get this share of a voxel, which usually holds several. */
const SIZE_IN_VOXELS = 0.4;

function pointsOf(grid: PointGrid, warn: (message: string) => void): VDBPoints {
  const { count, channels } = particlesOf([grid], { warn });
  const read = (wanted: string): Float32Array | undefined => {
    const columns = channels.find(({ name }) => name === wanted)?.columns;
    if (!columns) return undefined;
    const parts = columns.length;
    return new Float32Array(count * parts).map((_, at) => columns[at % parts][Math.floor(at / parts)]);
  };
  const sizes =
    read('size') ?? new Float32Array(count).fill(SIZE_IN_VOXELS * Math.min(...voxelSizeOf(grid.mapping)));
  return { name: grid.name, positions: read('position')!, sizes, colors: read('color') };
}

/** One grid at a time, so that the heap never holds more than one. */
function contentsOf({ bytes, patterns }: DecodeRequest): Contents {
  const file = openVdb(bytesAsSource(bytes));
  const matches = gridMatcher(patterns);
  const wanted = file.grids.filter(({ name }) => matches(name));
  if (wanted.length === 0 && file.grids.length > 0) {
    const names = new Set(file.grids.map(({ name }) => name));
    throw new SpindriftError(`No grid matches "${patterns}". ${suggest(patterns, names)}`);
  }
  const machine = serialMachine(new Heap());
  const vdb: Contents = { grids: [], points: [], metadata: file.metadata, warnings: [] };
  for (const entry of wanted) {
    if (entry.type && entry.type !== 'points' && !isPlainType(entry.type)) {
      vdb.warnings.push(
        `The grid "${entry.name}" holds ${entry.type} values, which cannot be drawn. It is left out.`,
      );
      continue;
    }
    const [grid] = file.read(machine, [entry]);
    if (!isVolume(grid)) vdb.points.push(pointsOf(grid, (message) => vdb.warnings.push(message)));
    else {
      vdb.grids.push({ ...grid, tree: packTree(grid.tree) });
      grid.tree.free();
    }
  }
  return vdb;
}

export function decodeVdb(request: DecodeRequest): Decoded {
  try {
    return contentsOf(request);
  } catch (error) {
    return { problems: problemsOf(error) };
  }
}
