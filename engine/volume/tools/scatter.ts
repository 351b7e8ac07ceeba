// Drawing points from inside a grid: a leaf or a tile by how much it could hold, and then a place in that.
import { pickByWeight, type RandomSource } from '../../kernel/library/random.ts';
import { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import type { Arena } from '../../memory/heap.ts';
import type { Grid } from '../grid.ts';
import type { GridReader } from '../kernels/reader.ts';
import { LEAF, originOf } from '../tree/layout.ts';
import { spanOf } from '../tree/tree.ts';
import { isLevelSet, sideOf } from './band.ts';

/** A cube is its origin, its side, and the most that any voxel of it weighs. */
const CUBE_BYTES = 20;

/** Byte offsets in the header. */
const HEADER = { count: 0, weights: 4, cubes: 8, isLevelSet: 12 };

/** A fog weighs what it holds, and a level set 1 inside. The grid must hold floats. */
export function storeCubes(grid: Grid, arena: Arena): number {
  const { tree } = grid;
  const solid = isLevelSet(grid);
  const cubes: number[] = [];
  const weights: number[] = [];
  const add = (origin: readonly number[], span: number, values: Iterable<number>): void => {
    let most = 0;
    // A voxel of a level set may be partly inside if its centre is within a voxel of the surface.
    for (const value of values)
      most = Math.max(most, solid ? Number(value < sideOf(grid.mapping)) : value || 0);
    if (!(most > 0 && most < Infinity)) return;
    cubes.push(...origin, span, most);
    weights.push((weights.at(-1) ?? 0) + most * span * span * span);
  };
  for (const { origin, level, value } of tree.tiles()) add(origin, spanOf(level), [Number(value[0])]);
  for (const leaf of tree.leaves())
    add(
      originOf(tree.heap, leaf),
      LEAF.span,
      (tree.valuesOf(leaf) as Float32Array).subarray(0, LEAF.entries),
    );
  const tables = [Float64Array.from(weights), Float32Array.from(cubes)].map((table) => arena.store(table));
  return arena.store(Uint32Array.of(weights.length, ...tables, Number(solid)));
}

export function hasCubes(header: Value): Value {
  return header.kernel.gather('i32', header, HEADER.count).greater(0);
}

/** One try at a point in the world. Those that are `accepted` are spread as the weights are. */
export function drawPoint(
  header: Value,
  reader: GridReader,
  random: RandomSource,
): { point: Vector; accepted: Value } {
  const { kernel } = header;
  const word = (offset: number): Value => kernel.gather('i32', header, offset);
  const cube = word(HEADER.cubes).add(
    pickByWeight(word(HEADER.weights), word(HEADER.count), random()).multiply(CUBE_BYTES),
  );
  const [x, y, z, span, most] = [0, 4, 8, 12, 16].map((offset) => kernel.gather('f32', cube, offset));
  const index = new Vector(x, y, z).map((origin) => origin.subtract(0.5).add(span.multiply(random())));
  const accepted = kernel.cell(kernel.bool(false));
  const chance = random().multiply(most);
  kernel.when(
    word(HEADER.isLevelSet).notEqual(0),
    () => accepted.set(reader.atIndex(index, 'linear').x.less(0)),
    () => accepted.set(chance.less(reader.atIndex(index, 'nearest').x)),
  );
  return { point: reader.worldFromIndex(index), accepted: accepted.get() };
}
