import { expect, test } from 'vitest';

import { Sampler } from '../../engine/volume/sample.ts';
import { activeVoxels, worst } from '../../engine/volume/testing/grids.ts';
import { countActive } from '../../engine/volume/tree/survey.ts';
import { each, expectNear, place, rows } from '../testing/simulate.ts';
import { withFields } from './testing/fields.ts';

const RAMP = [6, ([x, y]) => (y >= 0 ? x : undefined), { name: 'ramp', background: [9] }];
const FLOW = [6, ([x, y, z]) => [y, -x, z], { name: 'flow', type: 'vec3d' }];

test('ordinary nodes run on the active voxels, and the field wired in is left as it was', async () => {
  const { kept } = await withFields(1, ({ set, source, keep }) => {
    const field = source(FLOW, RAMP);
    const pass = set.add('VoxelPass', { field, grid: 'ramp' });
    const { y, z } = set.add('Point3', { vector: pass.position });
    const scalar = set.add('Math', { operation: 'multiplyAdd', a: pass.value, b: 3, c: y }).value;
    set.add('SetVoxel', { voxel: pass.voxel, scalar, active: set.add('Compare', { a: z, b: 0.25 }).result });
    [field, pass.field].forEach(keep);
  });
  const [[flowBefore, before], [flowAfter, after]] = kept;
  expect([flowAfter === flowBefore, countActive(before.tree), countActive(after.tree)]).toEqual([
    true,
    13 * 7 * 13,
    13 * 7 * 9,
  ]);
  expect(worst(activeVoxels(before), ({ position: [x], value }) => Math.abs(value - x))).toBeLessThan(1e-6);
  expect(
    worst(activeVoxels(after), ({ position: [x, y], value }) => Math.abs(value - 3 * x - y)),
  ).toBeLessThan(1e-6);
  expect(
    [
      [0, -0.1, 0],
      [0, 0, 0.5],
    ].map((point) => new Sampler(after, 'nearest').at(point)),
  ).toEqual([9, 9]);
});

test('a voxel rule is skipped while nothing that it reads changes, and passes its field on while off', async () => {
  const runs = async (scalar, on = true) => {
    const { kept } = await withFields(8, ({ set, source, keep }) => {
      const pass = set.add('VoxelPass', { field: source(RAMP), on });
      set.add('SetVoxel', { voxel: pass.voxel, scalar: typeof scalar === 'function' ? scalar(set) : scalar });
      keep(pass.field);
    });
    return kept;
  };
  expect(
    (
      await runs({
        keys: [
          [1, 1, 'step'],
          [5, 2],
        ],
      })
    ).length,
  ).toBe(2);
  expect((await runs((set) => set.add('Curve', { value: 0.5 }).value)).length).toBe(1);
  expect((await runs((set) => set.add('Time').frame)).length).toBe(8);
  for (const on of [
    false,
    {
      keys: [
        [1, true],
        [3, false],
      ],
    },
  ])
    expectNear(new Sampler((await runs(5, on)).at(-1)[0]).at([0.3, 0.1, 0]), 0.3);
});

test('voxels give birth, each with its own random numbers', async () => {
  const { simulation } = await withFields(2, ({ set, source }) => {
    const { position } = set.add('VoxelPass', { field: source(RAMP) });
    place(set, 'a', {
      mode: 'everyStep',
      position,
      on: set.add('Probability', { mode: 'perStep', probability: 0.25 }).result,
    });
  });
  expectNear(simulation.group('a').count, (2 * 13 * 7 * 13) / 4, 60);
  expect(Math.min(...rows(simulation, 'a', 'position').map(([, y]) => y))).toBe(0);
});

test('FieldSample gives values, vectors and gradients of any type of grid', async () => {
  const { simulation } = await withFields(1, ({ set, source }) => {
    const particle = place(set, 'a', { position: [0.13, 0.27, -0.31] });
    const [ramp, flow] = ['ramp', 'flow'].map((grid) =>
      set.add('FieldSample', { field: source(RAMP, FLOW), grid }),
    );
    const outputs = {
      a: ramp.value,
      b: ramp.gradient,
      c: flow.vector,
      d: set.add('Math', { a: ramp.active }).value,
    };
    for (const [channel, vector] of Object.entries(outputs))
      set.add('SetChannel', { particle, channel, type: 'vector', vector });
  });
  expectNear(
    [...'abcd'].map((channel) => rows(simulation, 'a', channel)),
    [
      [0.13, 0.13, 0.13],
      [1, 0, 0],
      [0.27, -0.13, -0.31],
      [1, 1, 1],
    ],
  );
  const misnamed = ({ set, source }) =>
    set.add('Size', {
      particle: place(set, 'a'),
      size: set.add('FieldSample', { field: source(RAMP), grid: 'rmap' }).value,
    });
  await expect(withFields(1, misnamed)).rejects.toThrow(/no grid "rmap". Did you mean "ramp"/);
});

function accumulating({ set, source, keep }) {
  place(set, 'a', { direction: [1, 0, 0], speed: 3 });
  const pass = set.add('VoxelPass', {
    field: set.add('Field', { initial: source(RAMP), rides: true, group: 'a' }).field,
  });
  set.add('SetVoxel', { voxel: pass.voxel, mode: 'add' });
  const { field } = set.add('FieldUpdate', { field: pass.field });
  set.add('SetChannel', { particle: each(set, 'a'), scalar: set.add('FieldSample', { field }).value });
  keep(field);
}

test('a Field lives across frames, rides on its particle, and holds the heap steady', async () => {
  const { simulation, last } = await withFields(10, accumulating);
  expectNear(new Sampler(last[0]).at([1.2, 0.1, 0]), 10.2);
  const { heap } = last[0].tree;
  const used = heap.use.usedBytes;
  await simulation.seek(60);
  expect(heap.use.usedBytes).toBe(used);
});

test('scrubbing brings a Field back as it was', async () => {
  const { simulation, kept } = await withFields(12, accumulating, {}, { cacheBytes: 1e8 });
  for (const frame of [5, 9, 1, 14]) {
    const runs = kept.length;
    await simulation.seek(frame);
    expectNear(
      [new Sampler(kept.at(-1)[0]).at([frame / 10, 0.1, 0]), rows(simulation, 'a', 'custom')],
      [frame, frame - 0.1],
    );
    expect(kept.length - runs).toBeLessThanOrEqual(2);
  }
});
