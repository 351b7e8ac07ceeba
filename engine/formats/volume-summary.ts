// What `spindrift info` says of a file of grids.
import type { Vector3 } from '../math/vector.ts';
import type { Machine } from '../memory/tasks.ts';
import type { GridClass, Metadatum } from '../volume/grid.ts';
import { voxelSizeOf, worldBoundsOf, type Mapping, type Slices } from '../volume/mapping.ts';
import { Pager } from '../volume/tree/pager.ts';
import { surveyTree, type IndexBox } from '../volume/tree/survey.ts';
import { surveyPoints } from './vdb/points/point-grid.ts';
import { isVolume, type FileGrid, type GridEntry, type VolumeFile } from './volume-file.ts';

const CAP_BYTES = 2 ** 20;

type PlainMetadata = Record<string, string | number | boolean | readonly number[]>;

export interface GridSummary {
  name: string;
  type: NonNullable<GridEntry['type']>;
  half: boolean;
  class: GridClass;
  map?: string;
  slices?: Slices;
  /** Of the samples of a mapping that moves. All else is for time 0. */
  times?: number[];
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
  const outer = { min: min.map((part) => part - 0.5), max: max.map((part) => part + 0.5) };
  return { indexMin: min, indexMax: max, ...worldBoundsOf(mapping, outer) };
}

function summarizeGrid(grid: FileGrid): GridSummary {
  const { name, gridClass, mapping, stored, metadata } = grid;
  const { active, box } = isVolume(grid) ? surveyTree(grid.tree) : surveyPoints(grid.points);
  const own = isVolume(grid)
    ? { background: grid.tree.type === 'string' ? undefined : grid.tree.background.map(Number) }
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
    slices: mapping.frustum?.slices,
    times: mapping.motion?.samples.map(({ time }) => time),
    voxelSize: voxelSizeOf(mapping),
    activeVoxels: active,
    ...(box && boundsOf(mapping, box)),
    ...own,
    metadata: plainMetadata(metadata),
  };
}

/** It reads every leaf, so a file that has a summary is sound. They are paged, so it may be of any size. */
export function summarizeVolumes(file: VolumeFile, machine: Machine): VolumeSummary {
  const pager = new Pager(CAP_BYTES);
  const grids = file.grids.map((entry) => {
    const [grid] = file.read(machine, [entry], pager);
    const summary = summarizeGrid(grid);
    if (isVolume(grid)) grid.tree.free();
    return summary;
  });
  return { kind: 'volume', grids, metadata: plainMetadata(file.metadata) };
}
