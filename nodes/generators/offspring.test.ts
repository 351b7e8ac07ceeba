import { expect, test } from 'vitest';

import { each, expectNear, place, rows, simulate } from '../testing/simulate.ts';

test('Spawn gives each parent its own count, and passes on what is asked', async () => {
  const simulation = await simulate(5, (set) => {
    const parent = place(set, 'a', { count: 3, direction: [1, 0, 0], speed: 6, size: 2 });
    set.add('StdShape', { particle: set.add('Color', { particle: parent, color: '#00ff00' }).particle });
    const particle = each(set, 'a');
    const inherited = { inheritVelocity: 0.5, inheritColor: true, inheritSize: true, inheritShape: true };
    const count = set.add('ParticleData', { particle }).id;
    set.add('Spawn', { particle, group: 'b', count, spreadAngle: 0, speed: 1, size: 0.25, ...inherited });
  });
  const first = (channel) => rows(simulation, 'b', channel)[0];
  expect(simulation.group('b').count).toBe(3);
  expectNear(['velocity', 'color', 'size', 'shape'].map(first), [[4, 0, 0], [0, 1, 0], 0.5, 2]);
});

test('Spawn at a hit starts from the place and the moment of the hit', async () => {
  const simulation = await simulate(15, (set) => {
    place(set, 'a', { position: [0, 1, 0], direction: [3, -4, 0], speed: 5 });
    const { hit } = set.add('Collide', { particle: each(set, 'a') });
    set.add('Spawn', {
      particle: hit,
      group: 'b',
      mode: 'everyStep',
      count: 2,
      direction: [0, 0, 1],
      spreadAngle: 0,
      speed: 8,
    });
  });
  expectNear(rows(simulation, 'b', 'birthTime'), [0.25, 0.25]);
  expectNear(rows(simulation, 'b', 'position')[1], [0.75, 0, 2]);
});

test('a newborn can give birth in the same step, and a parent can die as it does', async () => {
  const simulation = await simulate(4, (set) => {
    place(set, 'a');
    const particle = set.add('ParticleAge', { particle: each(set, 'a'), age: 0.1 }).particle;
    set.add('Die', { particle });
    const { birthParticle } = set.add('Spawn', { particle, group: 'b', count: 5 });
    set.add('Spawn', { particle: birthParticle, group: 'c', count: 3 });
  });
  expect(['a', 'b', 'c'].map((group) => simulation.group(group).count)).toEqual([0, 5, 15]);
});

test.each([1, 3])('Trail leaves particles at even distances, with %d substeps', async (substeps) => {
  const simulation = await simulate(
    10,
    (set) => {
      place(set, 'a', { direction: [1, 0, 0], speed: 7 });
      set.add('Trail', { particle: each(set, 'a'), group: 'b', spacing: 0.09 });
    },
    { substeps },
  );
  expectNear(
    rows(simulation, 'b', 'position'),
    Array.from({ length: 26 }, (_, index) => [0.045 + 0.09 * index, 0, 0]),
  );
});
