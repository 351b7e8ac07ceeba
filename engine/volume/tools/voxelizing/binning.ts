// Which leaves a mesh's band passes through, and which triangles each of them must look at.
import { Triangle } from '../../../geometry/bvh/triangle.ts';
import type { Shell } from '../../../geometry/closing.ts';
import { Bins } from '../../../memory/bins.ts';
import { checkLeafCount } from '../../tree/tree.ts';
import { checkReach, LeafSet } from '../topology.ts';

const UNSCALED = Float64Array.of(1, 1, 1);

/** A box of up to this many leaves is not worth testing. */
const FEW_LEAVES = 12;

/** The mesh is in index space, and `reach` in voxels. */
export function binTriangles(
  { positions, triangles }: Shell,
  reach: number,
): { leaves: LeafSet; starts: Int32Array; items: Int32Array } {
  const leaves = new LeafSet();
  const bins = new Bins();
  const corners = new Float32Array(9);
  const shape = new Triangle();
  const [low, high] = [
    [0, 0, 0],
    [0, 0, 0],
  ];

  const addAll = (triangle: number, from: number[], to: number[]): void => {
    for (let x = from[0]; x <= to[0]; x++) {
      for (let y = from[1]; y <= to[1]; y++)
        for (let z = from[2]; z <= to[2]; z++) bins.add(leaves.add(8 * x, 8 * y, 8 * z), triangle);
    }
  };
  /** Halves a box of leaves until its parts are single ones, dropping those that are too far from the triangle. */
  const addNear = (triangle: number, from: number[], to: number[]): void => {
    const sizes = to.map((part, axis) => part - from[axis] + 1);
    const [x, y, z] = from.map((part, axis) => 8 * part + 4 * sizes[axis] - 0.5);
    const radius =
      reach + Math.sqrt(sizes.reduce((sum, size) => sum + (4 * size - 0.5) * (4 * size - 0.5), 0));
    if (shape.nearest(x, y, z) > radius * radius) return;
    const axis = sizes.indexOf(Math.max(...sizes));
    if (sizes[axis] === 1) return addAll(triangle, from, to);
    const middle = from[axis] + (sizes[axis] >> 1);
    addNear(triangle, from, to.with(axis, middle - 1));
    addNear(triangle, from.with(axis, middle), to);
    checkLeafCount(leaves.count);
  };

  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    for (let at = 0; at < 9; at++)
      corners[at] = positions[3 * triangles[3 * triangle + ((at / 3) | 0)] + (at % 3)];
    let count = 1;
    for (let axis = 0; axis < 3; axis++) {
      const least = Math.min(corners[axis], corners[3 + axis], corners[6 + axis]) - reach;
      const most = Math.max(corners[axis], corners[3 + axis], corners[6 + axis]) + reach;
      checkReach(Math.max(-least, most));
      low[axis] = Math.ceil(least) >> 3;
      high[axis] = Math.floor(most) >> 3;
      count *= high[axis] - low[axis] + 1;
    }
    if (count <= FEW_LEAVES) addAll(triangle, low, high);
    else {
      shape.load(corners, 0, UNSCALED);
      addNear(triangle, low, high);
    }
    checkLeafCount(leaves.count);
  }
  return { leaves, ...bins.sorted(leaves.count) };
}
