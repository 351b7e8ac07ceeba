import { expect, test } from 'vitest';

import { each, expectNear, place, rows, simulate } from '../testing/simulate.ts';

const SIZE = 0.02;
const COUNT = 12_000;
const POUR = { mode: 'count', count: COUNT, duration: 2, position: [0, 1, 0], radius: 0.03, size: SIZE };

test.each([20, 32, 45])("a stream heaps into a round cone at %i°, with its grains' volume", async (angle) => {
  const simulation = await simulate(120, (set) => {
    place(set, 'a', POUR);
    set.add('SandSolver', { group: 'a', angle });
  });
  const places = rows(simulation, 'a', 'position');
  expect(new Set(rows(simulation, 'a', 'resting'))).toEqual(new Set([1]));
  const slope = Math.tan((angle * Math.PI) / 180);
  const radius = Math.cbrt((3 * COUNT * SIZE ** 3) / (Math.PI * slope));
  // A cone's centre of mass is a quarter of the way up, and its mean distance from the axis is half its radius.
  const meanOf = (measure) => places.reduce((sum, point) => sum + measure(point), 0) / COUNT;
  expectNear(meanOf(([, y]) => y - SIZE / 2) / ((radius * slope) / 4), 1, 0.12);
  expectNear(meanOf(([x, , z]) => Math.hypot(x, z)) / (radius / 2), 1, 0.08);
  expectNear(meanOf(([x]) => Math.abs(x)) / meanOf(([x, , z]) => Math.abs(x + z) / Math.SQRT2), 1, 0.04);
});

test('a grain slides as far as friction lets it, and one that meets a wall stops there', async () => {
  const simulation = await simulate(
    40,
    (set, graph) => {
      graph.object('wall', 'Box', { position: [1, 0, 5] });
      for (const z of [0, 5])
        place(set, 'a', { position: [0, SIZE / 2, z], direction: [1, 0, 0], speed: 4, size: SIZE });
      set.add('SandSolver', { group: 'a', angle: 45, obstacles: ['wall'] });
    },
    { substeps: 8 },
  );
  expectNear(
    rows(simulation, 'a', 'position'),
    [
      [16 / (2 * 9.81), SIZE / 2, 0],
      [0.5, SIZE / 2, 5],
    ],
    0.025,
  );
});

test('sand lies on an obstacle and spills over its edge, and wind moves only what a rule has woken', async () => {
  const heights = (isWoken) =>
    simulate(150, (set, graph) => {
      graph.object('table', 'Box', { size: [0.4, 1, 0.4] });
      place(set, 'a', { ...POUR, count: 2000 });
      const particle = set.add('TimeInterval', { particle: each(set, 'a'), start: 100, end: 150 }).particle;
      set.add('Force', { particle, acceleration: [30, 0, 0] });
      if (isWoken) set.add('SetChannel', { particle, channel: 'resting', scalar: 0 });
      set.add('SandSolver', { group: 'a', floor: -1, obstacles: ['table'] });
    }).then((simulation) => rows(simulation, 'a', 'position').map(([, y]) => y));
  const still = await heights(false);
  expect(still.filter((y) => y > 0.5).length).toBeGreaterThan(500);
  expect(still.filter((y) => y < -0.8).length).toBeGreaterThan(500);
  expect(still.filter((y) => y < -1 || (y > -0.8 && y < 0.5))).toEqual([]);
  expect(Math.max(...(await heights(true)))).toBeLessThan(0.5);
});

test('grains that are lost or have no size do no harm', async () => {
  const simulation = await simulate(30, (set) => {
    place(set, 'a', { position: set.add('Math', { operation: 'multiply', a: 1e30, b: 1e30 }).value });
    place(set, 'a', { position: [1e20, 1, 0] });
    place(set, 'b', { size: 0 });
    for (const group of ['a', 'b']) set.add('SandSolver', { group });
  });
  expectNear(rows(simulation, 'a', 'position')[1][1], 0.05);
  expect(simulation.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/no size/)]);
});
