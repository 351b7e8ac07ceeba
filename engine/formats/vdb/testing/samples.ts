// Small grids with everything that a file has to keep.
import { uniformMapping } from '../../../volume/mapping.ts';
import { forEachIn, machine } from '../../../volume/testing/grids.ts';
import { Accessor } from '../../../volume/tree/accessor.ts';
import { Tree } from '../../../volume/tree/tree.ts';
import { VALUE_TYPES } from '../../../volume/tree/values.ts';
import { bytesAsSource } from '../../byte-source.ts';
import { openVdb } from '../read.ts';
import { writeVdb } from '../write.ts';

export const bytesOf = (grids, options?, on = machine) => Buffer.concat([...writeVdb(on, grids, options)]);
export const open = (bytes) => openVdb(bytesAsSource(bytes));

/** A value of a type that a whole number stands for. Halves hold it exactly if it is below 500. */
export function valueFor(type, number) {
  if (type === 'bool' || type === 'mask') return [number & 1];
  if (type === 'int64') return [BigInt(number) * 2n ** 53n + BigInt(Math.sign(number))];
  return [1, 2, -1, -2, 4, 1, 2, -1, -2]
    .slice(0, VALUE_TYPES[type].components)
    .map((factor) => factor * number * (/int|i$/.test(type) ? 1 : 0.25));
}

/** With a background of 3, there is a leaf for each way of saving inactive values, in either order. */
const INACTIVE_VALUES = [[3], [-3], [7], [3, -3], [-3, 3], [3, 7], [7, 3], [7, -3], [7, 8], [7, 8, 9]];

export function sampleGrid(type, description = {}, { far = true } = {}) {
  const tree = Tree.create(machine.heap, type, type === 'mask' ? [0] : valueFor(type, 3));
  const accessor = new Accessor(tree);
  const set = (x, y, z, number, active) =>
    accessor.set(x, y, z, valueFor(type, type === 'mask' ? Number(active) : number), active);
  INACTIVE_VALUES.forEach((inactive, leaf) =>
    forEachIn([0, 0, 0], [7, 7, 7], (x, y, z) => {
      const isActive = leaf !== 2 && (x * x + y + z + leaf) % 3 === 1;
      set(8 * leaf + x, y, z, isActive ? x * y + z : inactive[z % inactive.length], isActive);
    }),
  );
  forEachIn([0, 8, 0], [7, 15, 7], (x, y, z) => set(x, y, z, x + y * z, true));
  for (const level of [1, 2, 3]) {
    for (const active of [true, false])
      tree.setTile({
        level,
        origin: [0, 0, (active ? 1 : 2) * [8, 128, 4096][level - 1]],
        value: valueFor(type, type === 'mask' ? Number(active) : 2 * level),
        active,
      });
  }
  if (far) set(-(2 ** 31), 2 ** 31 - 1, -1, 11, true);
  return { name: type, gridClass: 'unknown', mapping: uniformMapping(0.5, [1, 2, 3]), ...description, tree };
}
