// A tree as plain arrays outside the heap: for checkpoints, and for the viewer.
import type { Heap } from '../../memory/heap.ts';
import { LEAF, NODE, originOf } from './layout.ts';
import { Tree, type Tile } from './tree.ts';
import { STORAGE_ARRAYS, type ValueArray, type ValueType, type VoxelValue } from './values.ts';

export const MASK_BYTES = LEAF.entries / 8;

export interface PackedTree {
  type: ValueType;
  background: VoxelValue;
  /** For each leaf: its first voxel's X, Y and Z; a bit for each voxel that is active; and its values. */
  origins: Int32Array;
  masks: Uint8Array;
  /** 512 for each component in turn, with Z running fastest and X slowest. */
  values: ValueArray;
  /** Those that are active or differ from the background. */
  tiles: Tile[];
}

const bytesOf = (values: ValueArray): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

export function packTree(tree: Tree): PackedTree {
  const { heap, type, background } = tree;
  const leaves = tree.leaves();
  const origins = new Int32Array(3 * leaves.length);
  const masks = new Uint8Array(MASK_BYTES * leaves.length);
  const values = new STORAGE_ARRAYS[tree.storage](tree.components * LEAF.entries * leaves.length);
  const [bytes, size] = [bytesOf(values), tree.bytesOf(LEAF) - LEAF.values];
  leaves.forEach((leaf, index) => {
    origins.set(originOf(heap, leaf), 3 * index);
    masks.set(heap.u8.subarray(leaf + NODE.mask, leaf + LEAF.children), MASK_BYTES * index);
    bytes.set(heap.u8.subarray(leaf + LEAF.values, leaf + LEAF.values + size), size * index);
  });
  return { type, background, origins, masks, values, tiles: [...tree.tiles()] };
}

export function unpackTree(
  heap: Heap,
  { type, background, origins, masks, values, tiles }: PackedTree,
): Tree {
  const tree = Tree.create(heap, type, background);
  const [bytes, size] = [bytesOf(values), tree.bytesOf(LEAF) - LEAF.values];
  for (const tile of tiles) tree.setTile(tile);
  for (let index = 0; index < origins.length / 3; index++) {
    const leaf = tree.attach(
      LEAF,
      tree.makeNode(LEAF, origins[3 * index], origins[3 * index + 1], origins[3 * index + 2]),
    );
    heap.u8.set(masks.subarray(MASK_BYTES * index, MASK_BYTES * (index + 1)), leaf + NODE.mask);
    heap.u8.set(bytes.subarray(size * index, size * (index + 1)), leaf + LEAF.values);
  }
  return tree;
}

const TILE_BYTES = 200;

export function packedBytes({ origins, masks, values, tiles }: PackedTree): number {
  return origins.byteLength + masks.byteLength + values.byteLength + TILE_BYTES * tiles.length;
}
