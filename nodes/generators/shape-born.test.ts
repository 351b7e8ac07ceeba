import { expect, test } from 'vitest';

import { distance, each, expectNear, mean, place, rows, simulate } from '../testing/simulate.ts';

function filled(shape, born, inputs, frames = 1, more = () => {}) {
  return simulate(frames, (set) => {
    const parent = set.add('StdShape', { particle: place(set, 'a', born), shape }).particle;
    more(set, parent);
    set.add('ShapeBorn', { particle: each(set, 'a'), group: 'b', ...inputs });
  });
}

test("ShapeBorn fills a shape evenly, by its volume, and shares out the parent's mass", async () => {
  const simulation = await filled(
    'cube',
    { position: [5, 0, 0], size: 2 },
    { spacing: 0.125 },
    1,
    (set, particle) => set.add('Scale', { particle, scale: [1, 0.5, 1] }),
  );
  const places = rows(simulation, 'b', 'position');
  expect([simulation.group('a').count, places.length]).toEqual([0, 2048]);
  const offsets = [5, 0, 0].map((middle, axis) => places.map((point) => Math.abs(point[axis] - middle)));
  expectNear(
    offsets.map((parts) => Math.max(...parts)),
    [1, 0.5, 1],
    0.01,
  );
  expectNear(offsets.map(mean), [0.5, 0.25, 0.5], 0.02);
  expectNear(2048 * mean(rows(simulation, 'b', 'mass')), 1);
});

test('it leaves the hole of a ring empty, and fills a parent that it keeps only once', async () => {
  const [once, later] = await Promise.all(
    [1, 4].map((frames) => filled('torus', { size: 1 }, { spacing: 0.05, keepParent: true }, frames)),
  );
  expect(Math.min(...rows(once, 'b', 'position').map((point) => distance(point)))).toBeGreaterThan(0.1);
  expect([later.group('a').count, later.group('b').count]).toEqual([1, once.group('b').count]);
});

test('the newborn move as their places in a spinning parent do', async () => {
  const born = { size: 1, direction: [0, 1, 0], speed: 3 };
  const simulation = await filled('cube', born, { spacing: 0.25 }, 1, (set, particle) =>
    set.add('SetChannel', { particle, channel: 'spin', type: 'vector', vector: [0, 180 / Math.PI, 0] }),
  );
  const velocities = rows(simulation, 'b', 'velocity');
  expectNear(
    velocities,
    rows(simulation, 'b', 'position').map(([x, , z]) => [z, 3, -x]),
    0.02,
  );
  expect(velocities).toHaveLength(64);
});

test('it warns of parents with no shape, and refuses more than there may be', async () => {
  const bare = await simulate(1, (set) => set.add('ShapeBorn', { particle: place(set, 'a'), group: 'b' }));
  expect(bare.warnings[0].message).toMatch(/no solid shape/);
  await expect(filled('cube', { size: 100 }, { spacing: 1e-4 })).rejects.toThrow(/limit/);
});
