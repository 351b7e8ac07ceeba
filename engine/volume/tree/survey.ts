// Counts and bounds of what is active in a tree.
import { countActiveEntries, LEAF, NODE, originOf, type Coordinates } from './layout.ts';
import { spanOf, type Tile, type Tree } from './tree.ts';

/** Both corners are voxels of the box. */
export interface IndexBox {
  min: Coordinates;
  max: Coordinates;
}

export function activeTiles(tree: Tree): Tile[] {
  const tiles: Tile[] = [];
  for (const tile of tree.tiles()) if (tile.active) tiles.push(tile);
  return tiles;
}

export function voxelsIn({ level }: Tile): number {
  return spanOf(level) * spanOf(level) * spanOf(level);
}

export function countActive(tree: Tree): number {
  const inLeaves = tree.leaves().reduce((sum, leaf) => sum + countActiveEntries(tree.heap, leaf, LEAF), 0);
  return activeTiles(tree).reduce((sum, tile) => sum + voxelsIn(tile), inLeaves);
}

export function activeBox(tree: Tree): IndexBox | undefined {
  const { heap } = tree;
  const min: Coordinates = [Infinity, Infinity, Infinity];
  const max: Coordinates = [-Infinity, -Infinity, -Infinity];
  const include = (axis: number, low: number, high: number): void => {
    min[axis] = Math.min(min[axis], low);
    max[axis] = Math.max(max[axis], high);
  };
  for (const { origin, level } of activeTiles(tree))
    origin.forEach((low, axis) => include(axis, low, low + spanOf(level) - 1));
  for (const leaf of tree.leaves()) {
    // A byte of the mask is a row along Z. These get a bit for each X, Y and Z that has an active voxel.
    const used = [0, 0, 0];
    for (let row = 0; row < 64; row++) {
      const bits = heap.u8[leaf + NODE.mask + row];
      if (bits === 0) continue;
      used[0] |= 1 << (row >> 3);
      used[1] |= 1 << (row & 7);
      used[2] |= bits;
    }
    if (used[0] === 0) continue;
    originOf(heap, leaf).forEach((origin, axis) => {
      include(axis, origin + 31 - Math.clz32(used[axis] & -used[axis]), origin + 31 - Math.clz32(used[axis]));
    });
  }
  return min[0] <= max[0] ? { min, max } : undefined;
}
