// From point grids to particles.
import type { Vector3 } from '../../../math/vector.ts';
import { numberTexts } from '../../../memory/texts.ts';
import { SpindriftError } from '../../../problem.ts';
import { worldFromIndex } from '../../../volume/mapping.ts';
import { tableFrom, type Attribute } from '../../attributes.ts';
import type { Numbers } from '../../binary.ts';
import { HOUDINI } from '../../conventions.ts';
import type { Reading } from '../../format.ts';
import { checkTableSize, type ParticleTable } from '../../particle-table.ts';
import { inGrid } from '../layout.ts';
import { textIn } from '../strings.ts';
import { decodeAttribute } from './codecs.ts';
import { voxelAlong, type PointAttribute, type PointGrid, type Points } from './point-grid.ts';

/** Blender's liquid caches have their own word for it. */
const RENAMED = new Map([['particles_velocity', 'v']]);

/** In the world. */
function positionsOf({ points, mapping }: PointGrid): Numbers[] {
  const saved = points.attributes.find(({ name }) => name === 'P');
  const offsets = saved ? decodeAttribute(saved, points.count) : [];
  if (offsets.length !== 3 && points.count > 0) throw new SpindriftError('Its points have no position, P.');
  const columns = [0, 1, 2].map(() => new Float32Array(points.count));
  const index: Vector3 = [0, 0, 0];
  let point = 0;
  points.counts.forEach((count, leaf) => {
    for (const end = point + count; point < end; point++) {
      for (let axis = 0; axis < 3; axis++)
        index[axis] = voxelAlong(points, leaf, points.entries[point], axis) + offsets[axis][point];
      const world = worldFromIndex(mapping, index);
      for (let axis = 0; axis < 3; axis++) columns[axis][point] = world[axis];
    }
  });
  return columns;
}

/** 1 for each point that is in a group, and 0 for the others. */
export function membersOf({ attributes, count }: Points, bit: number): Int32Array {
  const bytes = attributes.filter(({ codec }) => codec === 'grp')[Math.floor(bit / 8)]?.bytes;
  return new Int32Array(count).map((_, point) => ((bytes?.[point] ?? 0) >> (bit & 7)) & 1);
}

/** The attributes that are numbers, under the file's names, with `P` in the world. */
export function numbersOf(grid: PointGrid, isWanted: (name: string) => boolean = () => true): Attribute[] {
  const { attributes, count } = grid.points;
  const others = attributes
    .filter(({ name, codec }) => name !== 'P' && codec !== 'grp' && codec !== 'str' && isWanted(name))
    .map((attribute) => {
      const columns = decodeAttribute(attribute, count);
      return { name: attribute.name, columns, isWhole: !(columns[0] instanceof Float32Array) };
    });
  if (!isWanted('P')) return others;
  return [{ name: 'P', columns: inGrid(grid.name, () => positionsOf(grid)), isWhole: false }, ...others];
}

export function textsOf(
  { count, metadata }: Points,
  attribute: PointAttribute,
): Required<Omit<Attribute, 'isColor'>> {
  const [numbers] = decodeAttribute(attribute, count);
  const { texts, indexOf } = numberTexts([numbers], (number) => textIn(metadata, number));
  return { name: attribute.name, columns: [Int32Array.from(numbers, indexOf)], isWhole: true, texts };
}

function attributesOf(grid: PointGrid, { warn }: Pick<Reading, 'warn'>): Attribute[] {
  const { points } = grid;
  for (const name of points.omitted)
    warn(`The attribute "${name}" has no fixed number of values for a point, and is left out.`);
  checkTableSize(points.count, points.groups.size);
  return [
    ...numbersOf(grid).map((attribute) => ({
      ...attribute,
      name: RENAMED.get(attribute.name) ?? attribute.name,
    })),
    ...points.attributes
      .filter(({ codec }) => codec === 'str')
      .map((attribute) => textsOf(points, attribute)),
    ...[...points.groups].map(([name, bit]) => ({
      name: `group_${name}`,
      columns: [membersOf(points, bit)],
      isWhole: true,
    })),
  ];
}

/** The points of several grids come one after another. What one of them lacks is 0 there. */
export function particlesOf(grids: readonly PointGrid[], reading: Pick<Reading, 'warn'>): ParticleTable {
  const filled = grids.filter(({ points }) => points.count > 0);
  const count = filled.reduce((sum, { points }) => sum + points.count, 0);
  checkTableSize(count, 0);
  if (filled.length <= 1)
    return tableFrom(count, attributesOf(filled[0] ?? grids[0], reading), reading, HOUDINI);
  const joined = new Map<string, Attribute>();
  let first = 0;
  for (const grid of filled) {
    for (const { name, columns, isWhole, texts } of attributesOf(grid, reading)) {
      const key = [name, columns.length, isWhole, texts !== undefined].join();
      if (!joined.has(key))
        joined.set(key, {
          name,
          isWhole,
          texts: texts && [''],
          columns: columns.map(() => new (isWhole ? Float64Array : Float32Array)(count)),
        });
      const whole = joined.get(key)!;
      columns.forEach((column, component) =>
        whole.columns[component].set(
          texts ? column.map((index) => index + whole.texts!.length) : column,
          first,
        ),
      );
      whole.texts = whole.texts?.concat(texts!);
    }
    first += grid.points.count;
  }
  return tableFrom(count, [...joined.values()], reading, HOUDINI);
}
