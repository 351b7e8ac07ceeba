import { expect, test } from 'vitest';

import { transformFrom } from '../../../engine/geometry/transform.ts';
import { uniformMapping } from '../../../engine/volume/mapping.ts';
import { activeVoxels, worst } from '../../../engine/volume/testing/grids.ts';
import { Accessor } from '../../../engine/volume/tree/accessor.ts';
import { withFields } from '../../fields/testing/fields.ts';
import { distance, expectNear, place } from '../../testing/simulate.ts';
import { expectValues, mel } from './testing/scripts.ts';

const RAMP = [5, ([x, y, z]) => (y >= 0 ? x + 2 * y + 3 * z : undefined), { name: 'ramp', background: [9] }];
const FLOW = [5, ([x, y, z]) => [y, -x, z], { name: 'flow', type: 'vec3d' }];

/** Voxels of 0.5 from (1, 0, 0), in a space that is stretched by (1, 2, 4), turned 90° about Z and put at (0, 0, 10). */
const S = Math.SQRT1_2;
const PLACED = [
  1,
  () => 1,
  {
    mapping: {
      ...uniformMapping(0.5, [1, 0, 0]),
      worldFromObject: transformFrom([0, 0, 10], [0, 0, S, S], [1, 2, 4]),
    },
  },
];

test("a field's variables, samples and distances", () =>
  expectValues(
    [
      ['{placed_in_voxelsize, placed_in_ovoxelsize, ramp_in_voxelsize}', [0.5, 0.5, 0.1]],
      ['{ramp_in_id, ramp_in_pid, riding_in_pid}', [3, -1, 0]],
      ['{riding_in_voxelsize, riding_in_ovoxelsize, field_in_voxelsize + result_out_id}', [0.3, 0.1, 1.05]],
      [
        '{ramp_in_isample({1.5, 2.25, -1}), ramp_in_wsample({0.15, 0.225, -0.1}), ramp_in_wsample({9, 0, 0})}',
        [0.3, 0.3, 9],
      ],
      ['var v[3]; flow_in_isample({3, 1.5, 0}, v); v', [0.15, -0.3, 0]],
      [
        'var v[3]; {flow_in_wsample({0.3, 0, 0.4}, v), v[1], flow_in_wsample({0.3, 0, 0.4})}',
        [0.5, -0.3, 0.5],
      ],
      [
        '{ball_in_distance({0, 1.02, 0}), distancefield_in_distance({0, 3, 4}), ball_in_distance({0.5, 0, 0})}',
        [0.02, 4, -0.5],
      ],
      ['var d; {ball_in_distance({0, 0, 0.97}, d), d}', [1, -0.03]],
      ['var d; var n[3]; distancefield_in_distance({0.6, 0.8, 0}, d, n); n', [0.6, 0.8, 0]],
      ['var d; var n[3]; ball_in_distance({0, -30, 40}, d, n); n', [0, -0.6, 0.8]],
      ['var d; var n[3]; ball_in_distance({0.9, 0, 0}, d, n); round(n * 10)', [10, 0, 0]],
      ['var d := 7; {ramp_in_distance({0, 0, 0}, d), d}', [0, 7]],
    ],
    {
      ports: ['ball', 'ramp', 'flow', 'placed', 'riding'].map((name) => `field ${name}`),
      outputs: ['scalar first', 'field result'],
      tolerance: 2e-3,
      build({ set, source }) {
        set.add('Scale', { particle: place(set, 'a'), scale: [3, 3, 3] });
        const both = source(RAMP, FLOW);
        return {
          ball: set.add('FieldShape', { position: [0, 0, 0] }).field,
          ramp: both,
          flow: both,
          flowGrid: 'flow',
          placed: source(PLACED),
          riding: set.add('Field', { initial: both, rides: true, group: 'a' }).field,
        };
      },
    },
  ));

test.each(['field_in', 'field_out'])(
  '%s_transform has five kinds and six pairs of spaces, in both forms',
  (prefix) => {
    const unit = (vector) => vector.map((part) => (part * Math.sqrt(3)) / Math.hypot(...vector));
    // What (1, 1, 1) becomes from voxel to object space, from object space to the world, and from voxel space to the world.
    const answers = {
      point: [
        [1.5, 0.5, 0.5],
        [-2, 1, 14],
        [-1, 1.5, 12],
      ],
      vector: [
        [0.5, 0.5, 0.5],
        [-2, 1, 4],
        [-1, 0.5, 2],
      ],
      direction: [
        [1, 1, 1],
        [-1, 1, 1],
        [-1, 1, 1],
      ],
      normal: [[1, 1, 1], unit([-0.5, 1, 0.25]), unit([-0.5, 1, 0.25])],
      transrot: [
        [2, 1, 1],
        [-1, 1, 11],
        [-1, 2, 11],
      ],
    };
    const cases = Object.entries(answers).flatMap(([type, results]) =>
      [
        ['voxel', 'object'],
        ['object', 'world'],
        ['voxel', 'world'],
      ].flatMap(([from, to], pair) => [
        [`var r[3]; ${prefix}_transform(transform_${type}, ${from}2${to}, {1, 1, 1}, r); r`, results[pair]],
        [
          `var r[3] := {${results[pair]}}; ${prefix}_transform(transform_${type}, ${to}2${from}, r) * r`,
          [1, 1, 1],
        ],
      ]),
    );
    return expectValues(cases, {
      ports: ['field field'],
      outputs: ['field field'],
      build: ({ source }) => ({ field: source(PLACED) }),
    });
  },
);

/** Runs a script whose first input is a field. Gives the grids of its outputs, and those that went in. */
async function overVoxels(script, grids, outputs = ['field'], values = {}) {
  const { kept } = await withFields(1, ({ set, source, keep }) => {
    const field = source(...grids);
    const given = mel(set, script, {
      inputs: ['field field'],
      outputs: outputs.map((name) => `field ${name}`),
      field,
      ...values,
    });
    [...outputs.map((name) => given[name]), field].forEach(keep);
  });
  return kept;
}

test('a script runs for each active voxel of numbers or of vectors, and leaves its input as it was', async () => {
  const script = 'field_out := field_in * 2 + wp[0]; field_out += field_in;';
  const [[ramp, passed], before] = await overVoxels(script, [RAMP, FLOW]);
  expect([passed === before[1], activeVoxels(ramp).length, new Accessor(ramp.tree).get(0, -1, 0)]).toEqual([
    true,
    11 * 6 * 11,
    9,
  ]);
  expect(
    worst(activeVoxels(ramp), ({ position: [x, y, z], value }) => Math.abs(value - (4 * x + 6 * y + 9 * z))),
  ).toBeLessThan(1e-5);
  expect(
    worst(activeVoxels(before[0]), ({ position: [x, y, z], value }) => Math.abs(value - (x + 2 * y + 3 * z))),
  ).toBeLessThan(1e-6);
  const [[, flow]] = await overVoxels(script, [RAMP, FLOW], ['field'], { fieldGrid: 'flow' });
  expect(
    worst(activeVoxels(flow), ({ position: [x, y, z], vector }) =>
      distance(vector, [3 * y + x, -2 * x, 3 * z + x]),
    ),
  ).toBeLessThan(1e-5);
});

test('a voxel of numbers counts as one number, and one of vectors as three', async () => {
  const script = 'size_out := length(field_in * 2) + sum(field_in)';
  const sizes = await Promise.all([RAMP, FLOW].map((grid) => overVoxels(script, [grid], ['size'])));
  expectNear(
    sizes.map(([[{ tree }]]) => new Accessor(tree).value(-3, 0, -4)),
    [3 - 1.5, 1 - 0.1],
  );
});

test('outputs of other names are new grids on the same voxels, and show where each voxel is', async () => {
  const names = ['vp', 'op', 'wp', 'bp', 'cbp'];
  const script = `${names.map((name) => `${name}_out := ${name};`).join(' ')} half_out := field_in / 2;`;
  const grids = (await overVoxels(script, [PLACED], [...names, 'half'])).map(([grid]) => grid);
  expectNear(
    grids.slice(0, 6).map(({ tree }) => new Accessor(tree).value(1, 0, -1)),
    [[1, 0, -1], [1.5, 0, -0.5], [0, 1.5, 8], [1, 0.5, 0], [1, 0, -1], 0.5],
  );
  expect([grids[5].name, activeVoxels(grids[5]).length]).toEqual(['half', 27]);
});

test('valuestate turns voxels off, and a forced state holds', async () => {
  const script = `switch {
    case vp[0] == 0 : field_out_valuestate := valueoff;
    case vp[0] == 1 : { field_out_valuestate := valueoff; field_out_valuestate := valueon; }
    case vp[0] == 2 : { field_out_valuestate := forcevalueoff; field_out_valuestate := valueon; }
    case vp[0] == 3 : { field_out_valuestate := forcevalueon; field_out_valuestate := valueoff; }
    case vp[0] == 4 : field_out := valueoff;
  }`;
  const [[{ tree }]] = await overVoxels(script, [RAMP]);
  const accessor = new Accessor(tree);
  expect([0, 1, 2, 3, 4, 5].map((x) => accessor.isActive(x, 0, 0))).toEqual([
    false,
    true,
    false,
    true,
    false,
    true,
  ]);
  expectNear(
    [0, 1].map((x) => accessor.get(x, 0, 0)),
    [9, 0.1],
  );
});
