// Where a grid has leaves, and which of their voxels are active.
import { formatCount } from '../../count.ts';
import { KeyTable } from '../../memory/key-table.ts';
import { SpindriftError } from '../../problem.ts';
import { countActiveEntries, LEAF, NODE, originOf } from '../tree/layout.ts';
import { MASK_BYTES } from '../tree/packed.ts';
import { voxelize } from '../tree/prune.ts';
import { checkLeafCount, type Tree } from '../tree/tree.ts';

/** Beyond this a 32-bit float cannot tell one voxel from the next. */
export const FARTHEST_INDEX = 2 ** 22;

export function checkReach(index: number): void {
  if (Math.abs(index) <= FARTHEST_INDEX) return;
  throw new SpindriftError(
    `This reaches more than ${formatCount(FARTHEST_INDEX)} voxels from the origin. Use a larger voxel size.`,
  );
}

/** The cost of a move grows with the cube of its length, so a slip in a number would never finish. */
export function checkMove(voxels: number, what: string, most = 64): void {
  if (voxels <= most) return;
  throw new SpindriftError(
    `This would ${what} ${formatCount(Math.ceil(voxels))} voxels, and the limit is ${most}. Use less, or a larger voxel size.`,
  );
}

/** A set of leaves by their origins, numbered in the order that they were added. */
export class LeafSet extends KeyTable {
  static of(tree: Tree, leaves: readonly number[] = tree.leaves()): LeafSet {
    const set = new LeafSet(leaves.length);
    for (const leaf of leaves) set.add(...originOf(tree.heap, leaf));
    return set;
  }

  /** Adds the leaves that hold any voxel of a box in index space. */
  addBox(min: readonly number[], max: readonly number[]): void {
    [...min, ...max].forEach(checkReach);
    const [low, high] = [min.map((part) => Math.ceil(part) & -8), max.map((part) => Math.floor(part) & -8)];
    checkLeafCount(low.reduce((count, part, axis) => count * (1 + (high[axis] - part) / 8), 1));
    for (let x = low[0]; x <= high[0]; x += 8) {
      for (let y = low[1]; y <= high[1]; y += 8) for (let z = low[2]; z <= high[2]; z += 8) this.add(x, y, z);
    }
    checkLeafCount(this.count);
  }

  /** Adds every leaf within some voxels of one that is there, an axis at a time. */
  pad(voxels: number): void {
    const reach = Math.ceil(voxels / 8);
    checkLeafCount(this.count > 0 ? reach * reach * reach : 0);
    for (let axis = 0; axis < 3; axis++) {
      for (let index = 0, count = this.count; index < count; index++) {
        const origin = this.keyAt(index);
        const centre = origin[axis];
        for (origin[axis] = centre - 8 * reach; origin[axis] <= centre + 8 * reach; origin[axis] += 8)
          this.add(...origin);
        checkLeafCount(this.count);
      }
    }
  }

  /** Gives each a writable leaf in a tree, with the values that were there. */
  touchIn(tree: Tree): number[] {
    return Array.from({ length: this.count }, (_, index) => tree.touch(LEAF, ...this.keyAt(index)));
  }
}

/** Makes leaves for all that is active, and for a margin around it. Gives all the leaves, writable. */
export function padLeaves(tree: Tree, voxels: number): number[] {
  voxelize(tree);
  const set = LeafSet.of(tree);
  set.pad(voxels);
  return set.touchIn(tree);
}

/** Gives inactive voxels the background, and drops the leaves that then hold nothing else. */
export function clearInactive(tree: Tree): void {
  const { heap, background } = tree;
  for (const leaf of tree.writableLeaves()) {
    const count = countActiveEntries(heap, leaf, LEAF);
    if (count === 0)
      tree.setTile({ level: 1, origin: originOf(heap, leaf), value: background, active: false });
    if (count % LEAF.entries === 0) continue;
    const values = tree.valuesOf(leaf);
    for (let at = 0; at < values.length; at++) {
      if (!(heap.u8[leaf + NODE.mask + ((at & 511) >> 3)] & (1 << (at & 7))))
        values[at] = background[at >> 9];
    }
  }
}

/** Sets in `into` each bit that is next to a set bit of `from` along an axis. A byte of a mask is a row along Z. */
function spread(
  from: Uint8Array,
  into: Uint8Array,
  neighbors: Int32Array,
  axis: number,
  beyond: number,
): void {
  const step = axis === 0 ? 8 : 1;
  const rowOf = (leaf: number, row: number): number => (leaf < 0 ? beyond : from[MASK_BYTES * leaf + row]);
  for (let leaf = 0; leaf < from.length / MASK_BYTES; leaf++) {
    const [before, after] = [neighbors[6 * leaf + 2 * axis], neighbors[6 * leaf + 2 * axis + 1]];
    for (let row = 0; row < MASK_BYTES; row++) {
      const own = rowOf(leaf, row);
      const place = axis === 0 ? row >> 3 : row & 7;
      if (axis === 2)
        into[MASK_BYTES * leaf + row] |=
          (own << 1) | (own >> 1) | (rowOf(before, row) >> 7) | (rowOf(after, row) << 7);
      else {
        const lower = place === 0 ? rowOf(before, row + 7 * step) : rowOf(leaf, row - step);
        into[MASK_BYTES * leaf + row] |=
          lower | (place === 7 ? rowOf(after, row - 7 * step) : rowOf(leaf, row + step));
      }
    }
  }
}

/** Grows the active voxels by some layers, or below zero shrinks them, across faces or across corners too. Values stay. */
export function dilate(tree: Tree, layers: number, corners = false): void {
  const { heap } = tree;
  const leaves = padLeaves(tree, Math.max(0, layers));
  const set = LeafSet.of(tree, leaves);
  const neighbors = new Int32Array(6 * leaves.length).map((_, at) => {
    const origin = set.keyAt(Math.floor(at / 6));
    origin[(at % 6) >> 1] += at % 2 === 0 ? -8 : 8;
    return set.find(...origin);
  });
  // Shrinking the active voxels is growing the others.
  const flip = layers < 0 ? 255 : 0;
  const masks = new Uint8Array(MASK_BYTES * leaves.length);
  leaves.forEach((leaf, index) =>
    masks.set(
      heap.u8.subarray(leaf + NODE.mask, leaf + LEAF.children).map((row) => row ^ flip),
      MASK_BYTES * index,
    ),
  );
  for (let layer = 0; layer < Math.abs(layers); layer++) {
    heap.throwIfCancelled();
    const before = masks.slice();
    for (let axis = 0; axis < 3; axis++)
      spread(corners ? masks.slice() : before, masks, neighbors, axis, flip);
  }
  leaves.forEach((leaf, index) =>
    heap.u8.set(
      masks.subarray(MASK_BYTES * index, MASK_BYTES * (index + 1)).map((row) => row ^ flip),
      leaf + NODE.mask,
    ),
  );
}

/** The greatest length of any value, active or not. */
export function largestValue(tree: Tree): number {
  const lengthOf = (value: ArrayLike<number | bigint>, at: number, stride: number): number => {
    let sum = 0;
    for (let part = 0; part < tree.components; part++)
      sum += Number(value[at + part * stride]) * Number(value[at + part * stride]);
    return sum;
  };
  let most = lengthOf(tree.background, 0, 1);
  for (const { value } of tree.tiles()) most = Math.max(most, lengthOf(value, 0, 1));
  for (const leaf of tree.leaves()) {
    const values = tree.valuesOf(leaf);
    for (let at = 0; at < LEAF.entries; at++) most = Math.max(most, lengthOf(values, at, LEAF.entries));
  }
  return Math.sqrt(most);
}
