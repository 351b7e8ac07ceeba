import { expect, test } from 'vitest';

import { distance, expectNear, mean, place, rows, simulate } from '../testing/simulate.ts';

const born = (frames, inputs, settings) =>
  simulate(frames, (set) => set.add('PositionBorn', { group: 'a', ...inputs }), settings);

test.each([1, 3])('each mode gives its count, with %d substeps', async (substeps) => {
  const counts = async (inputs) =>
    Promise.all(
      [1, 15, 16, 90].map(async (frame) => (await born(frame, inputs, { substeps })).group('a').count),
    );
  expect(await counts({ mode: 'rate', rate: 100 })).toEqual([3, 50, 53, 300]);
  expect(await counts({ mode: 'once', count: 7 })).toEqual([7, 7, 7, 7]);
  expect(
    await counts({
      mode: 'once',
      count: 7,
      on: {
        keys: [
          [1, false],
          [16, true],
        ],
      },
    }),
  ).toEqual([0, 0, 7, 7]);
  expect(await counts({ mode: 'burst', count: 5, interval: 0.5 })).toEqual([5, 5, 10, 30]);
  expect(await counts({ mode: 'count', count: 60, duration: 2 })).toEqual([1, 15, 16, 60]);
  expect(await counts({ mode: 'everyStep', count: 2 })).toEqual(
    [2, 30, 32, 180].map((count) => count * substeps),
  );
});

test('a steady stream is evenly spaced, because each particle is placed for its own birth time', async () => {
  const simulation = await born(10, { rate: 250, speed: 5 });
  const births = Array.from({ length: 83 }, (_, index) => (index + 0.5) / 250);
  expectNear(rows(simulation, 'a', 'birthTime'), births);
  expectNear(
    rows(simulation, 'a', 'position'),
    births.map((time) => [0, 5 * (1 / 3 - time), 0]),
  );
});

test('a keyed position is read at the moment of each birth', async () => {
  const simulation = await born(10, {
    rate: 200,
    speed: 0,
    position: {
      keys: [
        [0, [0, 0, 0]],
        [30, [6, 0, 0]],
      ],
    },
  });
  expectNear(
    rows(simulation, 'a', 'position').map(([x]) => x),
    rows(simulation, 'a', 'birthTime').map((time) => 6 * time),
  );
});

test('radius, spread and the variations cover their ranges evenly', async () => {
  const simulation = await born(1, {
    ...{ mode: 'once', count: 20_000, position: [1, 2, 3], radius: 2, speed: 0 },
    ...{ size: 0.4, sizeVariation: 0.5, lifeSpan: 10, lifeVariation: 0.2 },
  });
  expectNear(mean(rows(simulation, 'a', 'position').map((point) => distance(point, [1, 2, 3]))), 1.5, 0.01);
  expectNear(mean(rows(simulation, 'a', 'size')), 0.3, 0.002);
  expectNear(mean(rows(simulation, 'a', 'lifeSpan')), 9, 0.02);
  const sprayed = await born(1, {
    mode: 'once',
    count: 20_000,
    direction: [3, 0, 0],
    speed: 2,
    speedVariation: 1,
    spreadAngle: 90,
  });
  expectNear(mean(rows(sprayed, 'a', 'velocity').map(([x]) => x)), 0.5, 0.01);
});

test('a Random wired into an input gives each newborn its own number', async () => {
  const simulation = await simulate(1, (set) =>
    place(set, 'a', { count: 100, size: set.add('Random', { min: 1, max: 2 }).value }),
  );
  expect(new Set(rows(simulation, 'a', 'size')).size).toBe(100);
});

test('particles die on the frame that they reach their life span, and ids are not reused', async () => {
  const inputs = { mode: 'everyStep', count: 1, lifeSpan: 0.2 };
  for (const frame of [20, 333]) {
    expect(rows(await born(frame, inputs), 'a', 'id')).toEqual([5, 4, 3, 2, 1].map((back) => frame - back));
  }
});

test('too many particles are refused before any memory is taken', async () => {
  await expect(born(1, { mode: 'once', count: 2e9 })).rejects.toThrow(
    /"PositionBorn1".*2,000,000,000 particles.*limit is 50,000,000/,
  );
  await expect(born(1, { rate: 1e30 })).rejects.toThrow(/limit is 50,000,000/);
});
