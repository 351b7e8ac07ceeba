import { expect, test } from 'vitest';

import { inverse, quaternionFromEuler, rotate } from '../../engine/math/quaternion.ts';
import { distance, each, expectNear, place, rows, simulate } from '../testing/simulate.ts';

function against(frames, objects, born, inputs = {}, { gravity = false, settings = {} } = {}) {
  return simulate(
    frames,
    (set, graph) => {
      const ids = objects.map(([type, params], index) => graph.object(`o${index}`, type, params));
      place(set, 'a', born);
      const particle = each(set, 'a');
      set.add('Force', { particle, on: gravity });
      const collide = set.add('Collide', { particle, shape: 'objects', objects: ids, ...inputs });
      set.add('SetChannel', { particle: collide.hit, channel: 'hits', mode: 'add', scalar: 1 });
    },
    settings,
  );
}

const stateOf = (simulation) => ['position', 'velocity'].map((channel) => rows(simulation, 'a', channel)[0]);
const positions = (simulation) => rows(simulation, 'a', 'position');
const hitShare = (simulation) =>
  rows(simulation, 'a', 'hits').filter(Boolean).length / simulation.group('a').count;
const moving = (from, to, frames = 30) => ({
  keys: [
    [0, from],
    [frames, to],
  ],
});

test('a sphere reflects about its normal at the moment of the hit', async () => {
  const born = { position: [0.6, 5, 0], direction: [0, -1, 0], speed: 300 };
  const simulation = await against(1, [], born, { shape: 'sphere', bounce: 1 });
  const velocity = [300 * 0.96, 300 * 0.28, 0];
  expectNear(stateOf(simulation), [[0.6 + 5.8 * 0.96, 0.8 + 5.8 * 0.28, 0], velocity], 2e-3);
});

test.each([false, true])('no particle crosses a sphere, with inside %s', async (inside) => {
  const born = {
    count: 2000,
    position: [0, inside ? 0 : 2, 0],
    radius: 0.5,
    speed: 80,
    speedVariation: 1,
    spreadAngle: 180,
    size: 0.2,
  };
  const simulation = await against(
    10,
    [],
    born,
    { shape: 'sphere', inside, useSize: true, bounce: 0.9 },
    { gravity: true },
  );
  const radii = positions(simulation).map((position) => Math.hypot(...position));
  expect(inside ? Math.max(...radii) <= 0.9001 : Math.min(...radii) >= 1.0999).toBe(true);
  expect(hitShare(simulation)).toBeGreaterThan(0.03);
});

test('a stretched, turned mesh bounces like the plane of its face, at the size of the particle', async () => {
  const born = { position: [0, 3, 0], direction: [0.2, -1, 0.1], speed: 40, size: 0.5 };
  const material = { useSize: true, friction: 0.2, bounce: 0.7 };
  const mesh = await against(4, [['Plane', { rotation: [0, 0, 30], scale: [3, 1, 0.7] }]], born, material);
  const plane = await against(4, [], born, {
    ...material,
    shape: 'plane',
    normal: [-0.5, Math.sqrt(0.75), 0],
  });
  expectNear(stateOf(mesh), stateOf(plane), 1e-3);
});

test('a thin wall that sweeps through particles at rest hits them, and gives them twice its speed', async () => {
  const wall = ['Plane', { position: moving([0, -5, 0], [0, 295, 0]) }];
  expectNear(
    stateOf(await against(1, [wall], {}, { bounce: 1 })),
    [
      [0, 10, 0],
      [0, 600, 0],
    ],
    2e-2,
  );
});

test('the nearer of two objects is hit, whichever is listed first', async () => {
  const walls = [0, 1].map((height) => ['Plane', { position: [0, height, 0] }]);
  const born = { position: [0, 2, 0], direction: [0, -1, 0], speed: 90 };
  expectNear(stateOf(await against(1, walls, born, { bounce: 1 }))[0], [0, 3, 0], 1e-3);
});

test('particles rest on a mesh, and slide over its edges as Coulomb says', async () => {
  const born = { position: [-1.5, 0.05, 0.3], direction: [1, 0, 0], speed: 4 };
  const simulation = await against(
    60,
    [['Plane', { segments: 16 }]],
    born,
    { friction: 0.4, useSize: true },
    { gravity: true, settings: { substeps: 4 } },
  );
  expectNear(
    stateOf(simulation),
    [
      [-1.5 + 16 / (2 * 0.4 * 9.81), 0.05, 0.3],
      [0, 0, 0],
    ],
    0.03,
  );
});

test('nothing escapes from a box that tumbles, flies and is far from the origin', async () => {
  const box = [
    'Box',
    {
      size: [2, 2, 2],
      position: moving([500, 0, 0], [520, 9, 0]),
      rotation: moving([0, 0, 0], [360, 720, 0]),
    },
  ];
  const born = {
    count: 1500,
    position: [500, 0, 0],
    radius: 0.9,
    speed: 300,
    speedVariation: 1,
    spreadAngle: 180,
  };
  for (const inputs of [{ bounce: 1 }, { bounce: 0, friction: 0.3 }, { useSize: true }]) {
    const ends = positions(await against(30, [box], born, inputs, { gravity: true }));
    expect(Math.max(...ends.flatMap(([x, y, z]) => [x - 520, y - 9, z].map(Math.abs)))).toBeLessThan(1);
  }
});

test('nothing leaks from the point of a narrow funnel', async () => {
  const funnel = ['Cone', { radius: 0.5, height: 4, rotation: [180, 0, 0] }];
  const simulation = await against(
    60,
    [funnel],
    { count: 300, position: [0, 1, 0], radius: 0.25 },
    { bounce: 0, friction: 0.05 },
    { gravity: true },
  );
  const heights = positions(simulation).map(([, y]) => y);
  expect(Math.min(...heights)).toBeGreaterThan(-2);
  expect(Math.max(...heights)).toBeLessThan(-1.9);
});

test('nothing gets into a spinning torus, and particles born on it start outside', async () => {
  const simulation = await simulate(20, (set, graph) => {
    const object = graph.object('ring', 'Torus', {
      radius: 1,
      tubeRadius: 0.4,
      segments: 48,
      rotation: moving([0, 0, 0], [500, 0, 100]),
    });
    place(set, 'a', {
      count: 1500,
      position: [0, 2.5, 0],
      radius: 1,
      direction: [0, -1, 0],
      speed: 30,
      speedVariation: 1,
      spreadAngle: 30,
    });
    set.add('SurfaceBorn', { object, group: 'a', mode: 'once', count: 500, speed: 0 });
    const particle = each(set, 'a');
    set.add('Attractor', { particle, strength: 60 });
    set.add('Collide', { particle, shape: 'objects', objects: [object] });
  });

  const back = inverse(quaternionFromEuler([(500 * 2) / 3, 0, (100 * 2) / 3]));
  const gaps = positions(simulation)
    .map((position) => rotate(back, position))
    .map(([x, y, z]) => Math.hypot(Math.hypot(x, z) - 1, y));
  expect(Math.min(...gaps)).toBeGreaterThan(0.39);
  expect(gaps.filter((gap) => gap < 0.42).length).toBeGreaterThan(5);
});

test('a mesh that swells pushes particles ahead of it, if it is marked as deforming', async () => {
  const swelling = (deforming) =>
    against(30, [['Sphere', { radius: moving(0.5, 3) }]], { position: [0, 1, 0] }, { deforming, bounce: 0 });
  expectNear(
    stateOf(await swelling(true)),
    [
      [0, 3, 0],
      [0, 2.5, 0],
    ],
    0.15,
  );
  expect(distance(stateOf(await swelling(false))[0], [0, 1, 0])).toBeLessThan(0.01);
});

test('with no objects chosen, or one that has no surface, it says so', async () => {
  await expect(against(1, [], {})).rejects.toThrow(/Choose the objects to collide with/);
  await expect(against(1, [['Helper', {}]], {})).rejects.toThrow(
    /"o0", a Helper, but it needs one of these types: Box/,
  );
});
