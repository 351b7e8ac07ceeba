import { Accessor } from './accessor.ts';
import { LEAF, type Coordinates, type TileLevel } from './layout.ts';
import type { IndexBox } from './survey.ts';
import { checkLeafCount, spanOf, type Tree } from './tree.ts';
import type { VoxelValue } from './values.ts';

/** Calls `visit` with the part of a box that is in each cube of a size. */
function forEachCube({ min, max }: IndexBox, size: number, visit: (part: IndexBox) => void): void {
  for (let x = min[0] & -size; x <= max[0]; x += size) {
    for (let y = min[1] & -size; y <= max[1]; y += size) {
      for (let z = min[2] & -size; z <= max[2]; z += size) {
        visit({
          min: [x, y, z].map((first, axis) => Math.max(first, min[axis])) as Coordinates,
          max: [x, y, z].map((first, axis) => Math.min(first + size - 1, max[axis])) as Coordinates,
        });
      }
    }
  }
}

/** How many leaves a box's faces cut through. */
function cutLeaves({ min, max }: IndexBox): number {
  const product = (count: (low: number, end: number) => number): number =>
    min.reduce((all, low, axis) => all * Math.max(0, count(low / LEAF.span, (max[axis] + 1) / LEAF.span)), 1);
  return (
    product((low, end) => Math.ceil(end) - Math.floor(low)) -
    product((low, end) => Math.floor(end) - Math.ceil(low))
  );
}

/** Sets every voxel of a box, with the largest tiles that fit in it. */
export function fillBox(tree: Tree, box: IndexBox, value: VoxelValue, active: boolean): void {
  checkLeafCount(cutLeaves(box));
  const accessor = new Accessor(tree);
  const fill = (whole: IndexBox, level: TileLevel): void =>
    forEachCube(whole, spanOf(level), (part) => {
      const { min, max } = part;
      if (min.every((first, axis) => max[axis] - first + 1 === spanOf(level)))
        tree.setTile({ level, origin: min, value, active });
      else if (level > 1) fill(part, (level - 1) as TileLevel);
      else forEachCube(part, 1, (voxel) => accessor.set(...voxel.min, value, active));
    });
  fill(box, 3);
}
