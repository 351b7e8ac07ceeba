// A file of grids, whatever its format.
import type { Machine } from '../memory/tasks.ts';
import type { Grid, GridDescription, Metadatum } from '../volume/grid.ts';
import type { Pager } from '../volume/tree/pager.ts';
import type { Tree } from '../volume/tree/tree.ts';
import type { ValueType } from '../volume/tree/values.ts';
import { inGrid } from './vdb/layout.ts';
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
  /** The later grids of fVDB's batches, which `read` takes too. Finding them unpacks the file. */
  batched?(): readonly GridEntry[];
  /** A sentence for each thing in the file that is left out. */
  readonly warnings?: readonly string[];
  /**
   * Decodes some of `grids`, or all, into new trees. Instances of one grid share a tree. After a failure, which
   * names the grid, the heap is as it was. With a pager, those that can be paged leave their leaves in the file.
   */
  read(machine: Machine, wanted?: readonly GridEntry[], pager?: Pager): FileGrid[];
  /** All its grids of points, which need no heap. */
  readPoints(): PointGrid[];
}

/** A grid of a format that has no points and no instances. */
export interface TreeEntry {
  entry: GridEntry;
  warning?: string;
  /** The rest of the batch that it is the first of. */
  batched?(): TreeEntry[];
  /** After a failure, the heap is as it was. */
  readTree(machine: Machine, pager?: Pager): Tree;
}

/** As in NanoVDB, a batch stands for its first grid, unless names are given. */
export function gridsToChooseFrom(file: VolumeFile, patterns: string): readonly GridEntry[] {
  return patterns.trim() === '' ? file.grids : [...file.grids, ...(file.batched?.() ?? [])];
}

export const descriptionOf = ({
  type: _type,
  typeName: _typeName,
  ...description
}: GridEntry): GridDescription => description;

export function fileOfTrees(
  entries: readonly TreeEntry[],
  metadata: VolumeFile['metadata'] = new Map(),
  leftOut: readonly string[] = [],
): VolumeFile {
  const readers = new Map(entries.map((reader) => [reader.entry, reader]));
  const grids = [...readers.keys()];
  const read: VolumeFile['read'] = (machine, wanted = grids, pager) => {
    const made: Grid[] = [];
    try {
      for (const entry of wanted)
        made.push({
          ...descriptionOf(entry),
          tree: inGrid(entry.name, () => readers.get(entry)!.readTree(machine, pager)),
        });
      return made;
    } catch (error) {
      for (const { tree } of made) tree.free();
      throw error;
    }
  };
  const warnings = [...leftOut, ...entries.flatMap(({ warning }) => warning ?? [])];
  let later: TreeEntry[] | undefined;
  const batched = (): GridEntry[] => {
    later ??= entries.flatMap((first) => inGrid(first.entry.name, () => first.batched?.() ?? []));
    for (const reader of later) readers.set(reader.entry, reader);
    return later.map(({ entry }) => entry);
  };
  return { metadata, grids, batched, warnings, read, readPoints: () => [] };
}

export const CODECS = ['blosc', 'zip', 'none'] as const;

/**
 * From a host that can go back in a file: writes over bytes that it was given before. With it, each piece need last only
 * until the next is asked for.
 */
export type Amend = (at: number, bytes: Uint8Array) => void;

export interface VolumeWriting {
  codec?: (typeof CODECS)[number];
  /** Whether floats are saved in 16 bits. Left out, each grid is saved as it was in its own file. */
  half?: boolean;
  /** Of the file itself. */
  metadata?: ReadonlyMap<string, Metadatum>;
  /** A grid begins by saying where it ends, so without this it is kept until it is all encoded. */
  amend?: Amend;
  /** For a grid that has to be changed to fit the format. */
  warn?(message: string): void;
}
