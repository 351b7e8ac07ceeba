import { expect, test } from 'vitest';

import { uniformMapping } from '../../../engine/volume/mapping.ts';
import { activeVoxels, forEachIn, worst } from '../../../engine/volume/testing/grids.ts';
import { Accessor } from '../../../engine/volume/tree/accessor.ts';
import { withFields } from '../../fields/testing/fields.ts';
import { distance, each, expectNear, place, rows } from '../../testing/simulate.ts';
import { expectValues, mel, mistakeIn } from './testing/scripts.ts';

const RAMP = [5, ([x, y, z]) => (y >= 0 ? x + 2 * y + 3 * z : undefined), { name: 'ramp', background: [9] }];

const BLENDS = {
  'set_rep set_replace': (_, value) => value,
  set_add: (there, value) => there + value,
  'set_sub set_subtract': (there, value) => there - value,
  'set_mul set_multiply set_muliply': (there, value) => there * value,
  'set_dev set_divide': (there, value) => (value === 0 ? there : there / value),
  set_min: Math.min,
  set_max: Math.max,
};

/** What each voxel that a call reaches is given, by the manual's words. */
function reached({ shape, center, inner, outer = [0, 0, 0], radius, bias = 1 }, index) {
  const between = (weight) => inner.map((part, axis) => outer[axis] + (part - outer[axis]) * weight);
  if (shape === 'set') return center.every((part, axis) => Math.round(part) === index[axis]) && inner;
  if (shape === 'raster')
    return distance(center, index) <= radius && between((1 - distance(center, index) / radius) ** bias);
  const weight = center.reduce(
    (product, part, axis) => product * Math.max(0, 1 - Math.abs(part - index[axis])),
    1,
  );
  return weight > 0 && between(weight);
}

/** Every form of the six calls, and each set type under each of its names. */
function allWrites(isVector) {
  const spellings = Object.entries(BLENDS).flatMap(([names, blend]) =>
    names.split(' ').map((name) => ({ name, blend })),
  );
  const writes = [];
  const add = (letter, shape, extras, twoValues = false) => {
    const turn = writes.length;
    const { name, blend } = spellings[turn % spellings.length];
    const side = letter === 'w' ? 0.25 : 1;
    const center = [(turn % 9) - 4.25, (turn % 5) - 1.875, (turn % 3) + 0.125];
    const [inner, outer] = [1.5 - (turn % 4), 0.75].map((first) =>
      isVector ? [first, 2, -first] : [first, first, first],
    );
    const show = (value) => (isVector ? `{${value}}` : value[0]);
    const [asked, bias, creates] = [[3.3, 0.4, 9.1][turn % 3], [0.5, 2, 3][turn % 3], turn % 4 !== 0];
    const rest =
      shape === 'raster'
        ? [asked * side, bias, name, creates, 1.5, 4].slice(0, 1 + extras)
        : [name, creates].slice(0, extras);
    const args = [
      show(inner),
      ...(twoValues ? [show(outer)] : []),
      `{${center.map((part) => part * side)}}`,
      ...rest,
    ];
    writes.push({
      code: `field_out_${letter}${shape}(${args.join(', ')});`,
      ...{ shape, center, inner, outer: twoValues ? outer : undefined, bias: extras > 0 ? bias : 1 },
      radius: extras === 5 ? Math.min(4, Math.max(1.5, asked)) : Math.max(1, asked),
      blend: rest.includes(name) ? blend : Math.max,
      creates: !rest.includes(false),
    });
  };
  for (const letter of 'iw') {
    for (const shape of ['set', 'extrapolate'])
      for (const extras of [0, 1, 2, 1, 2, 2]) add(letter, shape, extras);
    for (const extras of [0, 1, 2, 3, 5, 5, 5]) add(letter, 'raster', extras);
    for (const extras of [0, 3]) add(letter, 'raster', extras, true);
  }
  return writes;
}

test.each(['float', 'vec3f'])(
  'each scattered write into a %s grid does what a plain loop does',
  async (type) => {
    const writes = allWrites(type === 'vec3f');
    const start = [
      3,
      (_, [x]) => (x > 0 ? 2 : undefined),
      { type, background: [0.5], mapping: uniformMapping(0.25) },
    ];
    const { last } = await withFields(1, ({ set, source, keep }) =>
      keep(
        mel(
          set,
          writes.map(({ code }) => code),
          { inputs: ['scalar unused', 'field field'], outputs: ['field field'], field: source(start) },
        ).field,
      ),
    );
    const accessor = new Accessor(last[0].tree);
    const wrong = [];
    forEachIn([-14, -12, -10], [14, 12, 12], (...index) => {
      let isActive = index[0] > 0 && index.every((part) => Math.abs(part) <= 3);
      let expected = new Array(3).fill(isActive ? 2 : 0.5);
      for (const write of writes) {
        const given = (isActive || write.creates) && reached(write, index);
        if (given)
          [isActive, expected] = [true, expected.map((there, axis) => write.blend(there, given[axis]))];
      }
      const isNear = accessor
        .value(...index)
        .every((part, axis) => Math.abs(part - expected[axis]) <= 1e-4 * (1 + Math.abs(part)));
      if (!isNear || accessor.isActive(...index) !== isActive)
        wrong.push([index, accessor.value(...index), expected]);
    });
    expect(wrong.slice(0, 3)).toEqual([]);
  },
);

test('a write says whether it could be made', () =>
  expectValues(
    [
      [
        '{field_out_iset(1, {0, 1, 0}, set_add, false), field_out_iset(1, {0, -1, 0}, set_add, false), field_out_wset(1, {9, 9, 9})}',
        [1, 0, 1],
      ],
      [
        '{field_out_iset(1, {1e20, 0, 0}), field_out_wextrapolate(0 / 0, {0, 0, 0}), field_out_iset(1, {0, 0, 0}, 99)}',
        [0, 0, 0],
      ],
      [
        '{field_out_iraster(1, {0, 0, 0}, 2), field_out_iraster(1, {0, 0, 1 / 0}, 2), field_out_iraster(1, {0, 0, 0}, -1, 1, set_max, true, 0, 5)}',
        [1, 0, 0],
      ],
    ],
    { ports: ['field field'], outputs: ['field field'], build: ({ source }) => ({ field: source(RAMP) }) },
  ));

const painting = (script, frames, { count = 3, ...values } = {}, first = 'group group') =>
  withFields(frames, ({ set, keep }) => {
    place(set, 'a', { count, position: [0.5, 0, 0] });
    const source = first === 'group group' ? { group: 'a' } : { particle: each(set, 'a') };
    const { field } = set.add('Field', { name: 'kept' });
    const painted = mel(set, script, {
      inputs: [first, 'field fog'],
      outputs: ['field fog'],
      ...source,
      fog: field,
      fogVoxelSize: 0.1,
      ...values,
    }).fog;
    set.add('FieldUpdate', { name: 'kept', field: painted });
    keep(painted);
  });

test.each(['group group', 'particle particle'])(
  'with the first input "%s", particles paint a field that lives on',
  async (first) => {
    const { last } = await painting('fog_out_wraster(1, wp, 0.2, 1, set_add)', 4, {}, first);
    expectNear(
      [4, 5, 6, 7].map((x) => new Accessor(last[0].tree).get(x, 0, 0)),
      [6, 12, 6, 0],
    );
    expect([last[0].name, last[0].gridClass]).toEqual(['fog', 'fog volume']);
    const { last: empty } = await painting('fog_out_wset(1, wp)', 1, { count: 0 }, first);
    expect(empty.flatMap(activeVoxels)).toEqual([]);
  },
);

test('two values raster a level set', async () => {
  const { last } = await painting('fog_out_wraster(-0.5, 0.3, wp, 0.8, 1, set_min)', 1, {
    fogGridKind: 'level set',
  });
  expect(last[0].gridClass).toBe('level set');
  expect(
    worst(activeVoxels(last[0]), ({ position, value }) =>
      Math.abs(value - distance(position, [0.5, 0, 0]) + 0.5),
    ),
  ).toBeLessThan(1e-5);
});

test('a huge radius is cut to its limit, or refused', async () => {
  const { last } = await painting('fog_out_wraster(1, wp, 1 / 0, 1, set_max, true, 1, 20)', 1, { count: 1 });
  expectNear(
    [15, 25, 26].map((x) => new Accessor(last[0].tree).get(x, 0, 0)),
    [0.5, 0, 0],
  );
  const refusal = /node "ExpressionME-L\d".*cover more than 2,147,483,648 voxels/;
  await expect(painting('fog_out_wraster(1, wp, 1e30)', 1, { count: 1000 })).rejects.toThrow(refusal);
  await expect(painting('fog_out_iraster(1, wp, 1e30, 1, set_max, true, 1, inf)', 1)).rejects.toThrow(
    refusal,
  );
});

test('a voxel script is skipped while nothing changes, reduces its outputs, and can give birth', async () => {
  const run = (script) =>
    withFields(3, ({ set, source, keep }) => {
      const given = mel(set, script, {
        inputs: ['field field', 'group group'],
        outputs: ['field field', 'scalar most'],
        field: source(RAMP),
        group: 'a',
      });
      set.add('Size', { particle: place(set, 'b'), size: 1 });
      set.add('Size', { particle: each(set, 'b'), size: given.most });
      keep(given.field);
    });
  const still = await run('field_out *= 2; most_out := field_in; most_out_evaltype := evaltype_max');
  expectNear([still.kept.length, rows(still.simulation, 'b', 'size')], [1, 3]);
  expect((await run('field_out := t')).kept).toHaveLength(3);
  const { simulation } = await run('if (field_in > 2.95) group_in_create(wp)');
  expectNear(rows(simulation, 'a', 'position'), new Array(3).fill([0.5, 0.5, 0.5]));
  await expect(run('most_out := field_in_distance(wp)')).rejects.toThrow('"field" is no level set');
});

test('a voxel of an output is there only where the first input gives one', () => {
  expect(mistakeIn('fog_out := 1', ['group group'], ['field fog'])).toContain(
    'The first input is not a field',
  );
  expect(mistakeIn('b_out := a_in + b_in', ['field a', 'field b'], ['field b'])).toContain(
    'that of a later input',
  );
  expect(mistakeIn('a_out_iset(1, vp, valueon)', ['field a'], ['field a'])).toContain('must be a set type');
  expect(mistakeIn('var v[3]; a_in_transform(world2voxel, transform_point, v)', ['field a'])).toContain(
    'one of these constants: transform_point',
  );
});

test('a vector that is written to a grid of numbers is warned of', async () => {
  const warningsOf = async (script) => {
    const { simulation } = await withFields(1, ({ set, source, keep }) =>
      keep(
        mel(set, script, { inputs: ['field field'], outputs: ['field field'], field: source(RAMP) }).field,
      ),
    );
    return simulation.warnings.map(({ message }) => message).join();
  };
  for (const script of ['field_out := wp', 'field_out_iset(wp, vp)'])
    expect(await warningsOf(script)).toContain('"ramp" holds numbers');
  expect(await warningsOf('field_out := 2 * field_in')).toBe('');
});
