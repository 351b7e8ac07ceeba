// What `spindrift info` says of a file of grids.
import type { Vector3 } from '../math/vector.ts';
import type { Machine } from '../memory/tasks.ts';
import type { GridClass, Metadatum } from '../volume/grid.ts';
import { voxelSizeOf, worldFromIndex, type Mapping } from '../volume/mapping.ts';
import { activeBox, countActive, type IndexBox } from '../volume/tree/survey.ts';
import { surveyPoints } from './vdb/points/point-grid.ts';
import { isVolume, type FileGrid, type GridEntry, type VolumeFile } from './volume-file.ts';

type PlainMetadata = Record<string, string | number | boolean | readonly number[]>;

export interface GridSummary {
  name: string;
  type: NonNullable<GridEntry['type']>;
  half: boolean;
  class: GridClass;
  map?: string;
  voxelSize: Vector3;
  activeVoxels: number;
  /** The active voxels' bounds, and the bounds in the world of those voxels' corners. */
  indexMin?: Vector3;
  indexMax?: Vector3;
  min?: Vector3;
  max?: Vector3;
  background?: number[];
  points?: number;
  attributes?: { name: string; type: string; codec: string }[];
  groups?: string[];
  metadata: PlainMetadata;
}

export interface VolumeSummary {
  kind: 'volume';
  grids: GridSummary[];
  metadata: PlainMetadata;
}

/** As JSON can hold it. */
function plainMetadata(metadata: ReadonlyMap<string, Metadatum> = new Map()): PlainMetadata {
  const plain = ({ type, value }: Metadatum): PlainMetadata[string] => {
    if (value instanceof Uint8Array) return `${value.length} bytes of ${type}`;
    if (typeof value !== 'bigint') return value;
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  };
  return Object.fromEntries([...metadata].map(([name, metadatum]) => [name, plain(metadatum)]));
}

function boundsOf(
  mapping: Mapping,
  { min, max }: IndexBox,
): Pick<GridSummary, 'indexMin' | 'indexMax' | 'min' | 'max'> {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
    worldFromIndex(
      mapping,
      min.map((low, axis) => (corner & (1 << axis) ? max[axis] + 0.5 : low - 0.5)) as Vector3,
    ),
  );
  const extreme = (pick: (...values: number[]) => number): Vector3 =>
    [0, 1, 2].map((axis) => pick(...corners.map((corner) => corner[axis]))) as Vector3;
  return { indexMin: min, indexMax: max, min: extreme(Math.min), max: extreme(Math.max) };
}

function summarizeGrid(grid: FileGrid): GridSummary {
  const { name, gridClass, mapping, stored, metadata } = grid;
  const { active, box } = isVolume(grid)
    ? { active: countActive(grid.tree), box: activeBox(grid.tree) }
    : surveyPoints(grid.points);
  const own = isVolume(grid)
    ? { background: grid.tree.background.map(Number) }
    : {
        points: grid.points.count,
        attributes: grid.points.attributes
          .filter(({ codec }) => codec !== 'grp')
          .map(({ name, type, codec }) => ({ name, type, codec })),
        groups: [...grid.points.groups.keys()],
      };
  return {
    name,
    type: isVolume(grid) ? grid.tree.type : 'points',
    half: stored?.halving !== undefined,
    class: gridClass,
    map: stored?.map,
    voxelSize: voxelSizeOf(mapping),
    activeVoxels: active,
    ...(box && boundsOf(mapping, box)),
    ...own,
    metadata: plainMetadata(metadata),
  };
}

/** It reads one grid at a time, so a file that has a summary is sound. */
export function summarizeVolumes(file: VolumeFile, machine: Machine): VolumeSummary {
  const grids = file.grids.map((entry) => {
    const [grid] = file.read(machine, [entry]);
    const summary = summarizeGrid(grid);
    if (isVolume(grid)) grid.tree.free();
    return summary;
  });
  return { kind: 'volume', grids, metadata: plainMetadata(file.metadata) };
}
