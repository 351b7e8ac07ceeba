import { expect, test } from 'vitest';

import { distance, each, expectNear, mean, place, rows, simulate } from '../testing/simulate.ts';

function under(frames, born, type, inputs, settings) {
  return simulate(
    frames,
    (set) => {
      place(set, 'a', born);
      set.add(type, { particle: each(set, 'a'), ...inputs });
    },
    settings,
  );
}

const first = (simulation, channel) => rows(simulation, 'a', channel)[0];
const speeds = (simulation) => rows(simulation, 'a', 'velocity').map((velocity) => Math.hypot(...velocity));
const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value * value)));
const CLOUD = { count: 4000, radius: 30 };

test("Wind brings particles to the air's velocity, and gusts average out", async () => {
  expectNear(first(await under(30, {}, 'Wind', { velocity: [4, 0, 0], drag: 2 }), 'velocity'), [
    4 * (1 - Math.exp(-2)),
    0,
    0,
  ]);
  const gusty = rows(
    await under(1, CLOUD, 'Wind', { velocity: [4, 0, 0], drag: 1e4, gusts: 1 }),
    'a',
    'velocity',
  );
  expectNear(mean(gusty.map(([x]) => x)), 4, 0.1);
  expect(rootMeanSquare(gusty.map(([, y]) => y))).toBeGreaterThan(0.5);
});

test.each(['curl', 'noise'])(
  'Turbulence of the type %s has about its strength, as a force and as a flow',
  async (type) => {
    const pushed = await under(1, CLOUD, 'Turbulence', { type, strength: 90 });
    const carried = await under(1, CLOUD, 'Turbulence', { type, mode: 'flow', strength: 3, drag: 1e4 });
    expectNear(rootMeanSquare(speeds(carried)), 3, 0.2);
    expectNear(rows(pushed, 'a', 'velocity'), rows(carried, 'a', 'velocity'), 1e-4);
  },
);

test("Vortex keeps particles on their circles, at Rankine's speeds", async () => {
  for (const [radius, speed] of [
    [0.5, 1],
    [2, 4],
    [8, 1],
  ]) {
    const simulation = await under(30, { position: [radius, 0, 0] }, 'Vortex', {
      radius: 2,
      speed: 4,
      lift: 1,
      drag: 1e4,
    });
    const angle = speed / radius;
    expectNear(
      first(simulation, 'position'),
      [radius * Math.cos(angle), Math.min(1, 2 / radius), -radius * Math.sin(angle)],
      1e-4,
    );
  }
  const drawn = await under(
    30,
    { position: [5, 0, 0] },
    'Vortex',
    { speed: 0, inflow: 4.5, drag: 1e4 },
    { substeps: 20 },
  );
  expectNear(first(drawn, 'position'), [4, 0, 0], 1e-3);
});

test.each([1, 4])(
  'Orbit reaches its circle and goes round at its speed, with %d substeps',
  async (substeps) => {
    const [x, y, z] = first(
      await under(15, { position: [5, 2, 0] }, 'Orbit', { radius: 1, laziness: 0.5 }, { substeps }),
      'position',
    );
    expectNear([Math.hypot(x, z), y], [1 + 4 / Math.E, 2 / Math.E], 1e-4);
    const kept = await under(30, { position: [0, 1, 2] }, 'Orbit', { speed: Math.PI }, { substeps });
    expectNear(first(kept, 'position'), [2, 1, 0], 1e-4);
  },
);

test.each([1, 5])(
  'BrownianMotion has the spread of an Ornstein-Uhlenbeck process, with %d substeps',
  async (substeps) => {
    const simulation = await under(
      90,
      { count: 4000 },
      'BrownianMotion',
      { speed: 2, frequency: 3 },
      { substeps },
    );
    expectNear(rootMeanSquare(speeds(simulation)), 2, 0.05);
    const spread = rootMeanSquare(
      rows(simulation, 'a', 'position').map((position) => Math.hypot(...position)),
    );
    expectNear(spread, Math.sqrt((4 / 9) * (2 * 9 - 3)), 0.08);
  },
);

/** The particles as they are before the node, and their velocities after one step of it. */
async function beforeAndAfter(type, inputs) {
  const born = { count: 300, radius: 1.5, speed: 2, spreadAngle: 180 };
  const [idle, acted] = await Promise.all(
    [false, true].map((on) => under(1, born, type, { group: 'a', limit: 0, on, ...inputs })),
  );
  const velocities = rows(idle, 'a', 'velocity');
  const positions = rows(idle, 'a', 'position').map((end, index) =>
    end.map((part, axis) => part - velocities[index][axis] / 30),
  );
  return { positions, velocities, after: rows(acted, 'a', 'velocity') };
}

const sumOver = (list, measure) =>
  [0, 1, 2].map((axis) => list.reduce((sum, item) => sum + measure(item, axis), 0));
const pushOn = (from, others, reach) =>
  sumOver(
    others,
    (to, axis) =>
      ((from[axis] - to[axis]) / distance(from, to)) * Math.max(0, 1 - distance(from, to) / reach),
  );

test('Repulsion agrees with a plain loop', async () => {
  const { positions, velocities, after } = await beforeAndAfter('Repulsion', { radius: 0.6, strength: 12 });
  const expected = positions.map((from, index) =>
    pushOn(from, positions.toSpliced(index, 1), 0.6).map(
      (push, axis) => velocities[index][axis] + (12 * push) / 30,
    ),
  );
  expectNear(after, expected, 1e-4);
});

test('Repulsion parts particles at the very same place, and keeps their momentum', async () => {
  const velocities = rows(await under(1, { count: 5 }, 'Repulsion', {}), 'a', 'velocity');
  expect(new Set(velocities.map(String)).size).toBe(5);
  expectNear(
    sumOver(velocities, (velocity, axis) => velocity[axis]),
    [0, 0, 0],
  );
});

test("Flock agrees with Reynolds's rules in a plain loop", async () => {
  const inputs = {
    radius: 0.7,
    spacing: 0.3,
    separation: 20,
    alignment: 6,
    cohesion: 9,
    minSpeed: 1.6,
    maxSpeed: 1.8,
  };
  const { positions, velocities, after } = await beforeAndAfter('Flock', inputs);
  const expected = positions.map((from, index) => {
    const seen = [...positions.keys()].filter(
      (other) => other !== index && distance(from, positions[other]) < 0.7,
    );
    const matched = sumOver(
      seen,
      (other, axis) => (velocities[other][axis] - velocities[index][axis]) / seen.length,
    );
    const middle = sumOver(seen, (other, axis) => (positions[other][axis] - from[axis]) / seen.length);
    const push = pushOn(
      from,
      seen.map((other) => positions[other]),
      0.3,
    );
    const free = velocities[index].map(
      (part, axis) => part + matched[axis] * (1 - Math.exp(-0.2)) + (9 * middle[axis] + 20 * push[axis]) / 30,
    );
    const speed = Math.hypot(...free);
    return free.map((part) => (part * Math.min(1.8, Math.max(1.6, speed))) / speed);
  });
  expectNear(after, expected, 1e-4);
});
