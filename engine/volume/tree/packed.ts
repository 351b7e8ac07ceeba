// A tree as plain arrays outside the heap: for checkpoints, and for the viewer.
import type { Heap } from '../../memory/heap.ts';
import { LEAF, NODE, originOf, type TileLevel } from './layout.ts';
import { numberedTree, treeOfTexts } from './texts.ts';
import { Tree, type Tile } from './tree.ts';
import { STORAGE_ARRAYS, VALUE_TYPES, type ValueArray, type ValueType, type VoxelValue } from './values.ts';

export const MASK_BYTES = LEAF.entries / 8;

/** A large level set has so many tiles that, as objects, they would take seconds to pass to another thread. */
export interface PackedTiles {
  levels: Uint8Array;
  actives: Uint8Array;
  /** Three numbers for each tile, and all of its components. */
  origins: Int32Array;
  values: ValueArray;
}

export interface PackedTree {
  type: ValueType;
  background: VoxelValue;
  /** For each leaf: its first voxel's X, Y and Z; a bit for each voxel that is active; and its values. */
  origins: Int32Array;
  masks: Uint8Array;
  /** 512 for each component in turn, with Z running fastest and X slowest. */
  values: ValueArray;
  /** Those that are active or differ from the background. */
  tiles: PackedTiles;
  /** What the values of a tree of strings stand for. */
  texts?: string[];
}

export function packTiles(type: ValueType, tiles: readonly Tile[]): PackedTiles {
  const { storage, components } = VALUE_TYPES[type];
  const packed = {
    levels: new Uint8Array(tiles.length),
    actives: new Uint8Array(tiles.length),
    origins: new Int32Array(3 * tiles.length),
    values: new STORAGE_ARRAYS[storage](components * tiles.length),
  };
  tiles.forEach(({ level, active, origin, value }, index) => {
    packed.levels[index] = level;
    packed.actives[index] = Number(active);
    packed.origins.set(origin, 3 * index);
    value.forEach((part, component) => (packed.values[components * index + component] = part));
  });
  return packed;
}

export function* tilesOf({ tiles, background }: PackedTree, onlyActive = false): Generator<Tile> {
  const { levels, actives, origins, values } = tiles;
  for (let index = 0; index < levels.length; index++) {
    if (onlyActive && actives[index] === 0) continue;
    yield {
      level: levels[index] as TileLevel,
      origin: [origins[3 * index], origins[3 * index + 1], origins[3 * index + 2]],
      value: background.map((_, component) => values[background.length * index + component]),
      active: actives[index] === 1,
    };
  }
}

/** All of its arrays, of which no two share a buffer. */
export function arraysOf({ origins, masks, values, tiles }: PackedTree): ValueArray[] {
  return [origins, masks, values, ...Object.values(tiles)];
}

const bytesOf = (values: ValueArray): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

export function packTree(tree: Tree): PackedTree {
  if (tree.type === 'string') {
    const { tree: numbered, texts } = numberedTree(tree);
    const packed = packTree(numbered);
    numbered.free();
    return { ...packed, type: 'string', texts };
  }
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
  return { type, background, origins, masks, values, tiles: packTiles(type, [...tree.tiles()]) };
}

export function unpackTree(heap: Heap, packed: PackedTree): Tree {
  const { type, background, origins, masks, values, texts } = packed;
  if (type === 'string')
    return treeOfTexts(unpackTree(heap, { ...packed, type: 'int32' }), (index) => texts![index]);
  const tree = Tree.create(heap, type, background);
  const [bytes, size] = [bytesOf(values), tree.bytesOf(LEAF) - LEAF.values];
  for (const tile of tilesOf(packed)) tree.setTile(tile);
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

export function packedBytes(packed: PackedTree): number {
  return arraysOf(packed).reduce((sum, { byteLength }) => sum + byteLength, 0);
}
