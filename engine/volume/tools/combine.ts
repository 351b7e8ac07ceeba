// Working out one grid from two, voxel by voxel.
import type { Value } from '../../kernel/value.ts';
import type { Machine } from '../../memory/tasks.ts';
import { asFloats, type Grid } from '../grid.ts';
import { voxelPrograms } from '../kernels/program.ts';
import { isSameMapping } from '../mapping.ts';
import { Accessor } from '../tree/accessor.ts';
import { originOf } from '../tree/layout.ts';
import { prune } from '../tree/prune.ts';
import { spanOf, Tree } from '../tree/tree.ts';
import type { VoxelValue } from '../tree/values.ts';
import { halfWidthOf, isLevelSet, trimBand } from './band.ts';
import { levelSetToFog } from './fog.ts';
import { asRegular, rebuild } from './rebuild.ts';
import { resample } from './resample.ts';
import { largestValue, LeafSet } from './topology.ts';

/** Each in two forms: for tiles, and for voxels in a kernel. */
const OPERATIONS = {
  add: [(a, b) => a + b, (a, b) => a.add(b)],
  subtract: [(a, b) => a - b, (a, b) => a.subtract(b)],
  multiply: [(a, b) => a * b, (a, b) => a.multiply(b)],
  divide: [(a, b) => (b === 0 ? 0 : a / b), (a, b) => a.divideOrZero(b)],
  minimum: [Math.min, (a, b) => a.min(b)],
  maximum: [Math.max, (a, b) => a.max(b)],
  holdOut: [(a, b) => a * Math.max(0, 1 - b), (a, b) => a.multiply(b.negate().add(1).max(0))],
} satisfies Record<string, [(a: number, b: number) => number, (a: Value, b: Value) => Value]>;

export type Operation = keyof typeof OPERATIONS;
export const OPERATION_NAMES = Object.keys(OPERATIONS) as Operation[];

interface Job {
  grids: Grid[];
  factors: readonly number[];
}

const apply = voxelPrograms<Operation, Job>((operation, voxel, job) => {
  const readers = [0, 1].map((index) => job.grid(({ grids }) => grids[index]));
  const [a, b] = readers.map((reader, index) =>
    reader.voxel(voxel.coordinates).scale(job.float(({ factors }) => factors[index])),
  );
  voxel.set(a.map((part, axis) => OPERATIONS[operation][1](part, b.parts[axis])));
  voxel.setActive(readers[0].isActive(voxel.coordinates).or(readers[1].isActive(voxel.coordinates)));
});

/** On the first grid's voxels, active wherever either is. Each is multiplied by its factor first. */
export function combine(
  machine: Machine,
  first: Grid,
  second: Grid,
  operation: Operation,
  factors = [1, 1],
): Grid {
  const areStaggered =
    first.gridClass === 'staggered' &&
    second.gridClass === 'staggered' &&
    isSameMapping(first.mapping, second.mapping);
  const grids = [first, second].map((grid) =>
    asFloats(areStaggered ? grid : resample(machine, grid, first.mapping)),
  );
  const components = Math.max(...grids.map(({ tree }) => tree.components));
  const combined = (values: VoxelValue[]): VoxelValue =>
    Array.from({ length: components }, (_, part) => {
      const [a, b] = values.map((value, index) => Number(value[part] ?? value[0]) * factors[index]);
      return OPERATIONS[operation][0](a, b);
    });
  const tree = Tree.create(
    machine.heap,
    components === 3 ? 'vec3f' : 'float',
    combined(grids.map((grid) => grid.tree.background)),
  );

  // Large tiles first. Where the other grid is finer it counts as background, until its own tiles and leaves follow.
  const accessors = grids.map((grid) => new Accessor(grid.tree));
  for (const { level, origin } of grids
    .flatMap((grid) => [...grid.tree.tiles()])
    .sort((a, b) => b.level - a.level)) {
    const covers = accessors.map((accessor) => accessor.seek(...origin).span >= spanOf(level));
    const value = combined(
      accessors.map((accessor, index) =>
        covers[index] ? accessor.value(...origin) : accessor.tree.background,
      ),
    );
    tree.setTile({
      level,
      origin,
      value,
      active: accessors.some((accessor, index) => covers[index] && accessor.active),
    });
  }
  const leaves = LeafSet.of(grids[0].tree);
  for (const leaf of grids[1].tree.leaves()) leaves.add(...originOf(machine.heap, leaf));
  const target: Grid = {
    ...grids[0],
    gridClass: components === first.tree.components ? grids[0].gridClass : 'unknown',
    tree,
  };
  apply(operation)(machine, target, { grids, factors }, leaves.touchIn(tree));
  prune(tree);
  return target;
}

export const BOOLEANS = ['union', 'intersection', 'difference'] as const;

/** The second is first made the same kind as the first: a level set with its band, or a fog. */
export function boolean(machine: Machine, first: Grid, second: Grid, kind: (typeof BOOLEANS)[number]): Grid {
  if (!isLevelSet(first)) {
    const fog = isLevelSet(second) ? levelSetToFog(machine, second) : second;
    return combine(
      machine,
      first,
      fog,
      ({ union: 'maximum', intersection: 'multiply', difference: 'holdOut' } as const)[kind],
    );
  }
  const own = asRegular(machine, first);
  const isAlike =
    isLevelSet(second) &&
    second.tree.background[0] > 0 &&
    isSameMapping(own.mapping, second.mapping) &&
    halfWidthOf(own) === halfWidthOf(second);
  const level = isLevelSet(second) ? 0 : largestValue(second.tree) / 2;
  const other = isAlike
    ? second
    : rebuild(machine, second, { level, mapping: own.mapping, halfWidth: halfWidthOf(own) });
  return trimBand(
    machine,
    combine(machine, own, other, kind === 'union' ? 'minimum' : 'maximum', [
      1,
      kind === 'difference' ? -1 : 1,
    ]),
  );
}
