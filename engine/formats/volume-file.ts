// A file of grids, whatever its format.
import type { Machine } from '../memory/tasks.ts';
import type { Grid, GridDescription, Metadatum } from '../volume/grid.ts';
import type { ValueType } from '../volume/tree/values.ts';
import type { PointGrid } from './vdb/points/point-grid.ts';

export type FileGrid = Grid | PointGrid;

export const isVolume = (grid: FileGrid): grid is Grid => 'tree' in grid;

/** What is known of a grid before its voxels are read. */
export interface GridEntry extends GridDescription {
  /** `undefined` for a type that we cannot read. */
  readonly type: ValueType | 'points' | undefined;
  /** The file's own name for the type. */
  readonly typeName: string;
}

export interface VolumeFile {
  readonly metadata: ReadonlyMap<string, Metadatum>;
  readonly grids: readonly GridEntry[];
  /**
   * Decodes some of `grids`, or all, into new trees. Instances of one grid share a tree. After a failure, which
   * names the grid, the heap is as it was.
   */
  read(machine: Machine, wanted?: readonly GridEntry[]): FileGrid[];
  /** All its grids of points, which need no heap. */
  readPoints(): PointGrid[];
}

export const CODECS = ['blosc', 'zip', 'none'] as const;

export interface VolumeWriting {
  codec?: (typeof CODECS)[number];
  /** Whether floats are saved in 16 bits. Left out, each grid is saved as it was in its own file. */
  half?: boolean;
  /** Of the file itself. */
  metadata?: ReadonlyMap<string, Metadatum>;
  /**
   * For a host that can go back in a file. A grid begins by saying where it ends, so it is otherwise kept until it
   * is all encoded. With this, each piece lasts only until the next is asked for.
   */
  amend?(at: number, bytes: Uint8Array): void;
}
