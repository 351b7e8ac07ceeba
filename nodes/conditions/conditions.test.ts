import { expect, test } from 'vitest';

import { each, expectNear, place, rows, simulate, valueOf } from '../testing/simulate.ts';

test('Distance holds within its range, and fades across it', async () => {
  const at = (x, port) =>
    valueOf((set, particle) => set.add('Distance', { particle, position: [x, 0, 0], min: 1, max: 3 })[port]);
  expect(await Promise.all([0.5, 1, 3, 4].map((x) => at(x, 'result')))).toEqual([0, 1, 1, 0]);
  expect(await Promise.all([0.5, 2.5, 4].map((x) => at(x, 'falloff')))).toEqual([1, 0.25, 0]);
});

test.each([
  ['above', [3, 4]],
  ['below', [0, 1]],
  ['inside', [2, 3]],
  ['outside', [0, 1, 4]],
])('Threshold %s sends each particle one way or the other', async (mode, expected) => {
  const simulation = await simulate(1, (set) => {
    const particle = place(set, 'a', { count: 5 });
    const test = set.add('Threshold', {
      particle,
      mode,
      value: set.add('ParticleData', { particle }).id,
      threshold: 2,
      threshold2: 3,
    });
    set.add('Group', { particle: test.particle, group: 'b' });
    set.add('Group', { particle: test.otherwise, group: 'c' });
  });
  expect([rows(simulation, 'b', 'id'), simulation.group('c').count]).toEqual([expected, 5 - expected.length]);
});

test('TimeInterval holds on every step of its frames, and again after its period', async () => {
  const simulation = await simulate(
    14,
    (set) => {
      place(set, 'a', {
        mode: 'everyStep',
        on: set.add('TimeInterval', { start: 3, end: 4, period: 5 }).result,
      });
    },
    { substeps: 2 },
  );
  const frames = rows(simulation, 'a', 'birthTime').map((time) => Math.floor(time * 30 + 1.01));
  expect(frames).toEqual([3, 4, 8, 9, 13, 14].flatMap((frame) => [frame, frame]));
  expect(await valueOf((set) => set.add('TimeInterval', { start: 3, end: 6 }).progress, 5)).toBe(0.75);
});

test.each([
  ['perParticle', 1, 0.7],
  ['perSecond', 1, 0.7],
  ['perSecond', 4, 0.7],
  ['perStep', 1, 0.7 ** 30],
])('Probability %s with %d substeps leaves its share after a second', async (mode, substeps, share) => {
  const simulation = await simulate(
    30,
    (set) => {
      place(set, 'a', { count: 20_000 });
      set.add('Die', {
        particle: set.add('Probability', { particle: each(set, 'a'), mode, probability: 0.3 }).particle,
      });
    },
    { substeps },
  );
  expectNear(simulation.group('a').count / 20_000, share, 0.01);
});

test('passing on a particle that was never wired in says so', async () => {
  const build = (set) => set.add('Die', { particle: set.add('Probability').particle });
  await expect(simulate(1, build)).rejects.toThrow(/"Probability1" has no particle wired into it/);
});
