// Grids as a format can hold them.
import { pow } from '../math/elementary.ts';
import type { Machine } from '../memory/tasks.ts';
import { wholeGrid, type Grid } from '../volume/grid.ts';
import { uniformMapping, voxelSizeAt, voxelSizeOf, worldBoundsOf, type Mapping } from '../volume/mapping.ts';
import { resample } from '../volume/tools/resample.ts';
import { activeBox } from '../volume/tree/survey.ts';
import { numberedTree } from '../volume/tree/texts.ts';
import { treesIn } from '../volume/tree/tree.ts';
import { metadataOfTexts, STRINGS_KEY, withoutTexts } from './vdb/strings.ts';
import { isVolume, type FileGrid } from './volume-file.ts';

export interface Destination {
  format: string;
  /** With evenly spaced slices. No format that we write has any others, nor mappings that move. */
  holdsFrustums: boolean;
  holdsStrings?: boolean;
  warn?(message: string): void;
}

/** How many times as many voxels a resampled grid may have, to keep the detail near the camera. */
const MOST_GROWTH = 8;

/** The same frustum, with even slices that are as thin as its own first ones. */
function evenlySliced(mapping: Mapping): Mapping {
  const { min, max, taper, depth } = mapping.frustum!;
  const slices = Math.ceil((max[2] - min[2]) * Math.min(MOST_GROWTH, Math.max(taper, 1 / taper)));
  const { localBox: _localBox, motion: _motion, ...rest } = mapping;
  return { ...rest, frustum: { min, max: [max[0], max[1], min[2] + slices], taper, depth } };
}

/** Cubes as small as the grid's own nearest active voxels, unless that would be too many. */
function cubesFor({ mapping, tree }: Grid): Mapping {
  const box = activeBox(tree);
  if (!box) return uniformMapping(Math.min(...voxelSizeOf(mapping)));
  const { min, max } = worldBoundsOf(mapping, {
    min: box.min.map((part) => part - 0.5),
    max: box.max.map((part) => part + 0.5),
  });
  const share = [0, 1, 2].reduce(
    (product, axis) => (product * (max[axis] - min[axis])) / (box.max[axis] - box.min[axis] + 1),
    1,
  );
  const finest = Math.min(...voxelSizeAt(mapping, box.min), ...voxelSizeAt(mapping, box.max));
  return uniformMapping(Math.max(finest, pow(share / MOST_GROWTH, 1 / 3)));
}

function asNumbered(grid: Grid): Grid {
  const { tree, texts } = numberedTree(grid.tree);
  const metadata = new Map([...withoutTexts(grid.metadata), ...metadataOfTexts(texts)]);
  return { ...grid, tree, metadata: metadata.set(STRINGS_KEY, { type: 'bool', value: true }) };
}

function writable(
  machine: Machine,
  given: FileGrid,
  { format, holdsFrustums, holdsStrings, warn }: Destination,
): FileGrid {
  if (!isVolume(given)) return given;
  const grid = given.tree.type === 'string' && holdsStrings ? asNumbered(given) : wholeGrid(given);
  const { frustum, motion } = grid.mapping;
  const name = `The grid ${JSON.stringify(grid.name)}`;
  if (motion) warn?.(`${name} moves, which ${format} cannot hold. It is written where it is at time 0.`);
  if (!frustum || (holdsFrustums && frustum.slices !== 'perspective')) return grid;
  warn?.(
    holdsFrustums
      ? `${name} has perspective slices, which ${format} cannot hold. It is resampled to even ones.`
      : `${name} is a frustum, which ${format} cannot hold. It is resampled to cubes.`,
  );
  return resample(machine, grid, holdsFrustums ? evenlySliced(grid.mapping) : cubesFor(grid));
}

/** The trees that it makes are freed when the pieces end. */
export function* withWritableGrids(
  machine: Machine,
  grids: readonly FileGrid[],
  destination: Destination,
  write: (grids: readonly FileGrid[]) => Iterable<Uint8Array>,
): Generator<Uint8Array> {
  const before = new Set(treesIn(machine.heap));
  const made = () => [...treesIn(machine.heap)].filter((tree) => !before.has(tree));
  let scratch: ReturnType<typeof made> | undefined;
  try {
    const fitted = grids.map((grid) => writable(machine, grid, destination));
    scratch = made();
    yield* write(fitted);
  } finally {
    for (const tree of scratch ?? made()) tree.free();
  }
}
