import { Heap } from '../../memory/heap.ts';
import { serialMachine } from '../../memory/tasks.ts';
import { uniformMapping, worldFromIndex } from '../mapping.ts';
import { Accessor } from '../tree/accessor.ts';
import { isActiveEntry, LEAF, originOfEntry } from '../tree/layout.ts';
import { Tree } from '../tree/tree.ts';

export const machine = serialMachine(new Heap());

export function forEachIn(min, max, visit) {
  for (let x = min[0]; x <= max[0]; x++)
    for (let y = min[1]; y <= max[1]; y++) for (let z = min[2]; z <= max[2]; z++) visit(x, y, z);
}

/** A grid with a function of the world position in a cube of voxels. Where that gives nothing, it is background. */
export function gridOf(reach, valueAt, { type = 'float', background = [0], ...description } = {}) {
  const grid = {
    name: 'test',
    gridClass: 'unknown',
    mapping: uniformMapping(0.1),
    ...description,
    tree: Tree.create(machine.heap, type, background),
  };
  const accessor = new Accessor(grid.tree);
  forEachIn([-reach, -reach, -reach], [reach, reach, reach], (x, y, z) => {
    const value = valueAt(worldFromIndex(grid.mapping, [x, y, z]), [x, y, z]);
    if (value !== undefined) accessor.set(x, y, z, value);
  });
  return grid;
}

/** The active voxels of a grid's leaves. */
export function activeVoxels({ tree, mapping }) {
  const voxels = [];
  for (const leaf of tree.leaves()) {
    for (let entry = 0; entry < LEAF.entries; entry++) {
      if (!isActiveEntry(tree.heap, leaf, entry)) continue;
      const index = originOfEntry(tree.heap, leaf, LEAF, entry);
      const vector = tree.read(tree.addressOf(leaf, LEAF, entry), tree.strideOf(LEAF));
      voxels.push({ index, position: worldFromIndex(mapping, index), value: vector[0], vector });
    }
  }
  return voxels;
}

/** The largest of a measure over a list, which must not be empty. NaN wins. */
export function worst(list, measure) {
  if (list.length === 0) throw new Error('There is nothing to measure.');
  return list.reduce((most, item) => Math.max(most, measure(item)), -Infinity);
}
