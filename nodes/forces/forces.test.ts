import { expect, test } from 'vitest';

import { each, expectNear, place, rows, simulate } from '../testing/simulate.ts';

function under(frames, born, nodes, settings) {
  return simulate(
    frames,
    (set) => {
      place(set, 'a', born);
      const particle = each(set, 'a');
      for (const [type, inputs] of nodes) set.add(type, { particle, ...inputs });
    },
    settings,
  );
}

const stateOf = (simulation) => ['position', 'velocity'].map((channel) => rows(simulation, 'a', channel)[0]);

test.each([1, 4])('Force gives the sum of semi-implicit steps, with %d substeps', async (substeps) => {
  const simulation = await under(30, {}, [['Force', { acceleration: [2, -10, 0] }]], { substeps });
  const fallen = 0.5 * (1 + 1 / (30 * substeps));
  expectNear(
    stateOf(simulation),
    [
      [2 * fallen, -10 * fallen, 0],
      [2, -10, 0],
    ],
    1e-4,
  );
});

test('a newborn feels a force only from its birth on', async () => {
  const simulation = await under(5, { mode: 'rate', rate: 170 }, [
    ['Force', { acceleration: [3, 0, 0] }],
    ['Drag', { drag: 0 }],
  ]);
  expectNear(
    rows(simulation, 'a', 'velocity').map(([x]) => x),
    rows(simulation, 'a', 'birthTime').map((time) => 3 * (5 / 30 - time)),
  );
});

test('Force can divide by the mass', async () => {
  const nodes = [
    ['SetChannel', { channel: 'mass', scalar: 4 }],
    ['Force', { acceleration: [8, 0, 0], useMass: true }],
  ];
  expectNear(stateOf(await under(30, {}, nodes))[1], [2, 0, 0]);
});

test('Drag is exponential for any step and for a newborn, and ends at exactly zero', async () => {
  const simulation = await under(10, { mode: 'rate', rate: 100, speed: 5 }, [['Drag', { drag: 40 }]]);
  const expected = rows(simulation, 'a', 'birthTime').map((time) => 5 * Math.exp(-40 * (1 / 3 - time)));
  expectNear(
    rows(simulation, 'a', 'velocity').map(([, y]) => y),
    expected,
    2e-5,
  );
  expect(stateOf(await under(60, { speed: 5 }, [['Drag', { drag: 40 }]]))[1]).toEqual([0, 0, 0]);
});

test.each([
  ['none', 6],
  ['inverse', 6 / 5],
  ['inverseSquare', 6 / 25],
])('Attractor with the falloff %s', async (falloff, pull) => {
  const attract = (position) =>
    under(1, { position }, [['Attractor', { position: [3, 4, 1], strength: 6, falloff }]]);
  expectNear(stateOf(await attract([0, 0, 1]))[1], [(0.6 * pull) / 30, (0.8 * pull) / 30, 0], 1e-7);
  expect(stateOf(await attract([3, 4, 1]))[1]).toEqual([0, 0, 0]);
});

test.each([1, 3])('Collide bounces at the very moment of the hit, with %d substeps', async (substeps) => {
  const born = { position: [0, 1, 0], direction: [3, -4, 0], speed: 500 };
  const simulation = await under(1, born, [['Collide', { bounce: 0.5, friction: 0.1 }]], { substeps });
  // The push of 1.5 × 400 takes a tenth of itself off the sliding speed.
  const after = 1 / 30 - 1 / 400;
  expectNear(
    stateOf(simulation),
    [
      [0.75 + 240 * after, 200 * after, 0],
      [240, 200, 0],
    ],
    1e-3,
  );
});

test('a particle comes to rest on the floor, and slides to a stop as Coulomb says', async () => {
  const nodes = [
    ['Force', { acceleration: [0, -10, 0] }],
    ['Collide', { friction: 0.5, useSize: true }],
  ];
  expectNear(stateOf(await under(120, { position: [0, 2, 0], size: 0.2 }, nodes)), [
    [0, 0.1, 0],
    [0, 0, 0],
  ]);
  const slid = await under(60, { position: [0, 0.1, 0], size: 0.2, direction: [1, 0, 0], speed: 5 }, nodes, {
    substeps: 8,
  });
  expectNear(
    stateOf(slid),
    [
      [2.5, 0.1, 0],
      [0, 0, 0],
    ],
    0.015,
  );
});

test('no particle ends a frame behind a tilted plane', async () => {
  const born = { count: 3000, position: [0, 1, 0], radius: 2, speed: 60, spreadAngle: 180 };
  const simulation = await under(4, born, [
    ['Force', {}],
    ['Collide', { position: [1, 0, 0], normal: [3, 4, 0] }],
  ]);
  expect(
    Math.min(...rows(simulation, 'a', 'position').map(([x, y]) => 0.6 * (x - 1) + 0.8 * y)),
  ).toBeGreaterThan(-1e-5);
});

test('the hit output runs its nodes once, at the place of the hit', async () => {
  const simulation = await simulate(20, (set) => {
    place(set, 'a', { position: [0, 1, 0], direction: [1, -1, 0], speed: Math.sqrt(32) });
    const { hit, hitPosition, impactSpeed } = set.add('Collide', { particle: each(set, 'a') });
    set.add('SetChannel', { particle: hit, channel: 'impacts', mode: 'add', scalar: impactSpeed });
    set.add('SetChannel', { particle: hit, channel: 'where', type: 'vector', vector: hitPosition });
  });
  expectNear([rows(simulation, 'a', 'impacts'), rows(simulation, 'a', 'where')], [[4], [[1, 0, 0]]]);
});
