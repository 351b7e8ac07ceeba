import { expect, test } from 'vitest';
import { worst } from '../../engine/volume/testing/grids.ts';
import { distance, each, expectNear, mean, place, rows } from '../testing/simulate.ts';
import { withFields } from './testing/fields.ts';
import { gridFrom, integral, valueAt } from './testing/measure.ts';

const VECTORS = { type: 'vec3f', background: [0, 0, 0] };
const ball = (set, more) => set.add('FieldShape', { position: [0, 0, 0], voxelSize: 0.1, ...more }).field;

/** One particle, and one node that takes it and a field. */
async function moved(frames, position, type, inputs, grid) {
  const { simulation } = await withFields(
    frames,
    ({ set, source }) => {
      place(set, 'a', { position });
      set.add(type, { particle: each(set, 'a'), field: source(grid), ...inputs });
    },
    { fps: 25 },
  );
  return Object.fromEntries(['position', 'velocity'].map((name) => [name, rows(simulation, 'a', name)[0]]));
}

test('FieldForce accelerates by vectors, and up the slope of numbers', async () => {
  const byVectors = await moved(10, [0, 0, 0], 'FieldForce', { strength: 2 }, [
    12,
    () => [1, 0, -2],
    VECTORS,
  ]);
  expectNear(byVectors.velocity, [0.8, 0, -1.6]);
  const bySlope = await moved(10, [0, 0, 0], 'FieldForce', {}, [12, ([x, y]) => [3 * x - y]]);
  expectNear(bySlope.velocity, [1.2, -0.4, 0], 1e-4);
});

test('FieldFlow keeps a particle on its circle, or drags it along', async () => {
  const whirl = [14, ([x, , z]) => [z, 0, -x], VECTORS];
  expectNear(
    (await moved(50, [1, 0, 0], 'FieldFlow', { speed: Math.PI / 2 }, whirl)).position,
    [-1, 0, 0],
    2e-3,
  );
  const dragged = await moved(10, [0, 0, 0], 'FieldFlow', { mode: 'drag', drag: 2 }, [
    12,
    () => [1, 0, 0],
    VECTORS,
  ]);
  expectNear(dragged.velocity, [1 - Math.exp(-0.8), 0, 0]);
  await expect(moved(1, [0, 0, 0], 'FieldFlow', {}, [1, () => [1]])).rejects.toThrow('needs vectors');
});

test('no particle enters a level set at any speed, and one that hits head on comes straight back', async () => {
  const { simulation } = await withFields(
    12,
    ({ set }) => {
      const field = ball(set, { voxelSize: 0.05 });
      place(set, 'a', { position: [0, 3, 0], direction: [0, -1, 0], speed: 200, spreadAngle: 0 });
      place(set, 'b', {
        position: [0, 1.5, 0],
        count: 500,
        direction: [0, -1, 0],
        speed: 3,
        spreadAngle: 60,
      });
      set.add('Collide', { particle: each(set, 'a'), shape: 'field', field, bounce: 1 });
      const particle = each(set, 'b');
      set.add('Force', { particle });
      set.add('Collide', { particle, shape: 'field', field, bounce: 0 });
    },
    { fps: 24 },
  );
  const [velocity] = rows(simulation, 'a', 'velocity');
  expect(velocity[1]).toBeCloseTo(200, -0.5);
  expect(rows(simulation, 'a', 'position')[0][1]).toBeCloseTo(99, -0.5);
  const radii = rows(simulation, 'b', 'position').map((point) => distance(point));
  expect(Math.min(...radii)).toBeGreaterThan(0.995);
  expect(Math.min(...radii)).toBeLessThan(1.01);
});

async function born(makeField, count = 20000) {
  const { simulation } = await withFields(1, (kit) =>
    kit.set.add('FieldBorn', { group: 'a', field: makeField(kit), mode: 'once', count }),
  );
  return simulation.group('a').count === 0 ? [] : rows(simulation, 'a', 'position');
}

test('FieldBorn fills a level set evenly, a fog by its density, and an empty grid not at all', async () => {
  const radii = (await born(({ set }) => ball(set, { radius: 2 }))).map((point) => distance(point));
  expect(radii).toHaveLength(20000);
  expect(worst(radii, (radius) => radius)).toBeLessThan(2.001);
  expect(mean(radii)).toBeCloseTo(1.5, 1.7);
  // A density that rises evenly across 21 voxels has its mean a sixth of the way past the middle.
  const points = await born(({ source }) => source([10, ([x]) => [x + 1.05]]));
  expectNear(
    [0, 1].map((axis) => mean(points.map((point) => point[axis]))),
    [0.35, 0],
    0.015,
  );
  expect(await born(({ source }) => source([1, () => undefined]), 10)).toEqual([]);
});

test('ParticlesToField keeps the total of an amount, and averages a channel', async () => {
  const splatted = (inputs) =>
    gridFrom(({ set }) => {
      place(set, 'a', { position: [0.01, 0, 0], count: 3, direction: [0, 1, 0], speed: 0.3, spreadAngle: 0 });
      place(set, 'a', { position: [0.01, 0, 0], direction: [0, 1, 0], speed: -0.1, spreadAngle: 0 });
      return set.add('ParticlesToField', { group: 'a', radius: 0.5, ...inputs }).field;
    });
  expect(integral(await splatted({ mode: 'amount', factor: 2 }))).toBeCloseTo(8, 2);
  expect(valueAt(await splatted({}), [0, 0, 0])).toBeCloseTo(4, 1);
  const velocities = await splatted({ channel: 'velocity', mode: 'average' });
  expect([velocities.name, valueAt(velocities, [0.2, 0, 0], 1)]).toEqual([
    'velocity',
    expect.closeTo(0.2, 3),
  ]);
  await expect(splatted({ channel: 'velocty' })).rejects.toThrow('"velocity"');
});
