// Counts and bounds of what is active in a tree.
import { lowestBit } from '../../math/bits.ts';
import type { Heap } from '../../memory/heap.ts';
import {
  childOf,
  countActiveEntries,
  isActiveEntry,
  LEAF,
  LEVELS,
  NODE,
  originOf,
  originOfEntry,
  type Coordinates,
} from './layout.ts';
import { COMPONENT_STRIDE, ENTRY } from './root.ts';
import { spanOf, type Tile, type Tree } from './tree.ts';

/** Both corners are voxels of the box. */
export interface IndexBox {
  min: Coordinates;
  max: Coordinates;
}

/** In the order of `Tree.tiles`, but by the masks alone: a level set has very many tiles that are not active. */
export function activeTiles(tree: Tree): Tile[] {
  const { heap, root } = tree;
  const tiles = root
    .entries()
    .filter((entry) => root.isActive(entry) && root.childOf(entry) === 0)
    .map((entry): Tile => ({
      level: 3,
      origin: originOf(heap, entry),
      value: tree.read(entry + ENTRY.value, COMPONENT_STRIDE),
      active: true,
    }));
  for (const level of [2, 1] as const) {
    const holder = LEVELS[level];
    for (const node of tree.nodes(holder)) {
      if (countActiveEntries(heap, node, holder) === 0) continue;
      for (let entry = 0; entry < holder.entries; entry++) {
        if (!isActiveEntry(heap, node, entry) || childOf(heap, node, holder, entry) !== 0) continue;
        const value = tree.read(tree.addressOf(node, holder, entry), tree.strideOf(holder));
        tiles.push({ level, origin: originOfEntry(heap, node, holder, entry), value, active: true });
      }
    }
  }
  return tiles;
}

export function voxelsIn({ level }: Tile): number {
  return spanOf(level) * spanOf(level) * spanOf(level);
}

export function countActive(tree: Tree): number {
  let inLeaves = 0;
  for (const leaf of tree.eachLeaf()) inLeaves += countActiveEntries(tree.heap, leaf, LEAF);
  return activeTiles(tree).reduce((sum, tile) => sum + voxelsIn(tile), inLeaves);
}

export function activeBoxOfLeaf(heap: Heap, leaf: number): IndexBox | undefined {
  // A byte of the mask is a row along Z. These get a bit for each X, Y and Z that has an active voxel.
  const [used, { i32 }] = [[0, 0, 0], heap];
  let [low, high] = [0, 0];
  for (let x = 0, at = (leaf + NODE.mask) / 4; x < LEAF.span; x++, at += 2) {
    used[0] |= Number((i32[at] | i32[at + 1]) !== 0) << x;
    low |= i32[at];
    high |= i32[at + 1];
  }
  for (let y = 0; y < LEAF.span; y++) {
    const row = ((y < 4 ? low : high) >>> (8 * (y & 3))) & 255;
    used[1] |= Number(row !== 0) << y;
    used[2] |= row;
  }
  if (used[0] === 0) return undefined;
  const [min, max] = [originOf(heap, leaf), originOf(heap, leaf)];
  used.forEach((bits, axis) => {
    min[axis] += lowestBit(bits);
    max[axis] += 31 - Math.clz32(bits);
  });
  return { min, max };
}

/** The count and the bounds, in one pass over the leaves. */
export function surveyTree(tree: Tree): { active: number; box?: IndexBox } {
  let active = 0;
  const min: Coordinates = [Infinity, Infinity, Infinity];
  const max: Coordinates = [-Infinity, -Infinity, -Infinity];
  const include = (axis: number, low: number, high: number): void => {
    min[axis] = Math.min(min[axis], low);
    max[axis] = Math.max(max[axis], high);
  };
  const isWithin = (leaf: number, axis: number): boolean => {
    const low = tree.heap.i32[leaf / 4 + axis];
    return low >= min[axis] && low + LEAF.span - 1 <= max[axis];
  };
  for (const tile of activeTiles(tree)) {
    active += voxelsIn(tile);
    tile.origin.forEach((low, axis) => include(axis, low, low + spanOf(tile.level) - 1));
  }
  for (const leaf of tree.eachLeaf()) {
    active += countActiveEntries(tree.heap, leaf, LEAF);
    if (isWithin(leaf, 0) && isWithin(leaf, 1) && isWithin(leaf, 2)) continue;
    const box = activeBoxOfLeaf(tree.heap, leaf);
    box?.min.forEach((low, axis) => include(axis, low, box.max[axis]));
  }
  return { active, box: active > 0 ? { min, max } : undefined };
}

export function activeBox(tree: Tree): IndexBox | undefined {
  return surveyTree(tree).box;
}
