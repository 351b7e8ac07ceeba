import { LEAF, NODE, originOf } from './layout.ts';
import { Tree } from './tree.ts';
import { VALUE_TYPES, type ValueType, type VoxelValue } from './values.ts';

/**
 * A tree of another type with the same voxels, tiles and states. Its components are those of the source, or
 * its first again. With a `fill`, it has that value everywhere instead.
 */
export function convertTree(source: Tree, type: ValueType, fill?: VoxelValue): Tree {
  const { heap } = source;
  const isSwitch = type === 'bool' || type === 'mask';
  const converted = (value: VoxelValue): VoxelValue =>
    fill ?? (isSwitch ? [Number(Number(value[0]) !== 0)] : value);
  const tree = Tree.create(heap, type, converted(source.background));
  for (const tile of source.tiles())
    if (tile.active || !fill) tree.setTile({ ...tile, value: converted(tile.value) });
  for (const from of source.leaves()) {
    const leaf = tree.attach(LEAF, tree.makeNode(LEAF, ...originOf(heap, from), fill));
    heap.u8.copyWithin(leaf + NODE.mask, from + NODE.mask, from + LEAF.children);
    if (fill) continue;
    const [values, given] = [tree.valuesOf(leaf), source.valuesOf(from)];
    for (let at = 0; at < values.length; at++) {
      const value = Number(given[at % given.length]);
      if (VALUE_TYPES[type].storage === 'i64')
        values[at] = Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
      else values[at] = isSwitch ? Number(value !== 0) : value;
    }
  }
  return tree;
}
