// Keeping a level set in order: a band of active distances, with the inside and the outside marked around it.
import type { Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import type { Grid } from '../grid.ts';
import { voxelProgram } from '../kernels/program.ts';
import { voxelSizeOf, type Mapping } from '../mapping.ts';
import { childOf, countActiveEntries, LEAF, LOWER, originOf, UPPER, type Level } from '../tree/layout.ts';
import { Tree } from '../tree/tree.ts';

export const USUAL_HALF_WIDTH = 3;

export function isLevelSet({ gridClass, tree }: Grid): boolean {
  return gridClass === 'level set' && tree.components === 1 && tree.type !== 'string';
}

export function requireLevelSet(grid: Grid): void {
  if (isLevelSet(grid)) return;
  throw new SpindriftError(`The grid "${grid.name}" is not a level set. FieldConvert makes one from a fog.`);
}

/** The side of a voxel, for a mapping whose voxels are cubes. */
export function sideOf(mapping: Mapping): number {
  return Math.min(...voxelSizeOf(mapping));
}

/** In voxels. */
export function halfWidthOf({ tree, mapping }: Grid): number {
  if (!(tree.background[0] > 0)) return USUAL_HALF_WIDTH;
  return Math.min(64, Math.max(1.5, Math.fround(Number(tree.background[0]) / sideOf(mapping))));
}

export function emptyLevelSet(
  { heap }: Machine,
  mapping: Mapping,
  halfWidth: number,
  name = 'surface',
): Grid {
  return {
    name,
    gridClass: 'level set',
    mapping,
    tree: Tree.create(heap, 'float', [halfWidth * sideOf(mapping)]),
  };
}

const clampToBand = voxelProgram<void>((voxel) => {
  const [distance, limit] = [voxel.value.x, voxel.grid.background.x];
  voxel.set(distance.min(limit).max(limit.negate()));
  voxel.setActive(distance.abs().less(limit));
});

/** Whether the first or the last voxel of a node is inside. */
function endsInside(tree: Tree, node: number, level: Level, entry: number): boolean {
  const child = level === LEAF ? 0 : childOf(tree.heap, node, level, entry);
  if (child === 0) return tree.heap.f32[tree.addressOf(node, level, entry) / 4] < 0;
  const below = level === UPPER ? LOWER : LEAF;
  return endsInside(tree, child, below, entry === 0 ? 0 : below.entries - 1);
}

/**
 * Gives each tile of a node the side of the child before it. The surface passes through no tile, so a side
 * can change only within a child. Rows are entered from the first of the row before.
 */
function fillNode(tree: Tree, node: number, level: Level): void {
  const { heap } = tree;
  const below = level === UPPER ? LOWER : LEAF;
  const [size, outside] = [2 ** level.log2, Number(tree.background[0])];
  const values = tree.valuesOf(node, level);
  const sideAfter = (entry: number, before: boolean, end: number): boolean => {
    const child = childOf(heap, node, level, entry);
    return child === 0 ? before : endsInside(tree, child, below, end);
  };
  let first = 0;
  while (first < level.entries && childOf(heap, node, level, first) === 0) first++;
  if (first === level.entries) return;
  let planeInside = sideAfter(first, false, 0);
  for (let plane = 0; plane < level.entries; plane += size * size) {
    let rowInside = (planeInside = sideAfter(plane, planeInside, below.entries - 1));
    for (let row = plane; row < plane + size * size; row += size) {
      let inside = (rowInside = sideAfter(row, rowInside, below.entries - 1));
      for (let entry = row; entry < row + size; entry++) {
        inside = sideAfter(entry, inside, below.entries - 1);
        values[entry] = inside ? -outside : outside;
      }
    }
  }
}

/** Marks the tiles inside a closed surface, going by its leaves alone. */
export function fillInside(tree: Tree): void {
  for (const level of [LOWER, UPPER]) for (const node of tree.nodes(level)) fillNode(tree, node, level);
  const uppers = tree.nodes(UPPER);
  uppers.slice(1).forEach((node, index) => {
    const [[x, y, z], [nextX, nextY, nextZ]] = [uppers[index], node].map((upper) =>
      originOf(tree.heap, upper),
    );
    if (x !== nextX || y !== nextY || !endsInside(tree, node, UPPER, 0)) return;
    for (let between = z + UPPER.span; between < nextZ; between += UPPER.span) {
      tree.setTile({ level: 3, origin: [x, y, between], value: [-tree.background[0]], active: false });
    }
  });
}

/** Makes active just the voxels within the band, and turns the leaves that have none into tiles. */
export function trimBand(machine: Machine, grid: Grid): Grid {
  const { tree } = grid;
  clampToBand(machine, grid);
  for (const leaf of tree.leaves()) {
    if (countActiveEntries(tree.heap, leaf, LEAF) > 0) continue;
    tree.setTile({
      level: 1,
      origin: originOf(tree.heap, leaf),
      value: [tree.valuesOf(leaf)[0]],
      active: false,
    });
  }
  return grid;
}
