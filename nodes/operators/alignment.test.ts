import { describe, expect, test } from 'vitest';

import { rotate } from '../../engine/math/quaternion.ts';
import { each, expectNear, mean, place, rows, simulate } from '../testing/simulate.ts';

const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
const unit = (vector) => vector.map((part) => part / Math.hypot(...vector));
const degrees = (radians) => (radians * 180) / Math.PI;
const heading = (angle) => [Math.sin((angle * Math.PI) / 180), 0, Math.cos((angle * Math.PI) / 180)];

function align(frames, inputs, { settings = {}, born = {} } = {}) {
  return simulate(
    frames,
    (set) => {
      place(set, 'a', born);
      const aim = set.add('Alignment', {
        particle: each(set, 'a'),
        ...(typeof inputs === 'function' ? inputs(set) : inputs),
      });
      set.add('SetChannel', { particle: aim.particle, channel: 'focus', scalar: aim.inFocus });
      set.add('SetChannel', {
        particle: aim.particle,
        channel: 'direction',
        type: 'vector',
        vector: aim.direction,
      });
    },
    settings,
  );
}

const axesOf = (simulation, axis = 'z') =>
  rows(simulation, 'a', 'alignment').map((turn) => rotate(turn, AXES[axis]));
const swivelOf = (simulation) => (([[x, , z]]) => degrees(Math.atan2(x, z)))(axesOf(simulation));

describe.each(['x', 'y', 'z'])('the primary axis %s', (source) => {
  test.each([false, true])('faces what each type names, with invert %s', async (invert) => {
    const towards = [
      [{ type: 'travel' }, unit([1, 2, -3])],
      [{ type: 'worldX' }, AXES.x],
      [{ type: 'worldY' }, AXES.y],
      [{ type: 'worldZ' }, AXES.z],
      [{ type: 'user', direction: [-2, -1, 0.5] }, unit([-2, -1, 0.5])],
    ];
    for (const [inputs, expected] of towards) {
      const simulation = await align(
        1,
        { ...inputs, source, invert },
        { born: { speed: 1, direction: [1, 2, -3] } },
      );
      expectNear(
        axesOf(simulation, source)[0],
        expected.map((part) => (invert ? -part : part)),
      );
      expectNear(rows(simulation, 'a', 'direction')[0], expected);
      expectNear(rows(simulation, 'a', 'focus')[0], 1);
    }
  });

  test.each(['x', 'y', 'z'])('keeps a limit about %s, by the right-hand rule', async (axis) => {
    const inputs = { type: 'user', direction: AXES[source], source, [`${axis}Rotation`]: 70 };
    const simulation = await align(1, {
      ...inputs,
      [`${axis}Limits`]: true,
      [`${axis}From`]: -10,
      [`${axis}To`]: 40,
    });
    const half = (20 * Math.PI) / 180;
    expectNear(rows(simulation, 'a', 'alignment')[0], [
      ...AXES[axis].map((part) => part * Math.sin(half)),
      Math.cos(half),
    ]);
  });
});

test('it stays level', async () => {
  expectNear(axesOf(await align(1, { type: 'user', direction: [1, 2, -3] }), 'x')[0][1], 0);
});

test('none, a particle at rest and a missing target leave it as it is', async () => {
  const cases = [
    { type: 'none', xRotation: 30 },
    { type: 'travel' },
    (set) => ({ type: 'toParticle', toParticle: each(set, 'b') }),
  ];
  for (const inputs of cases) {
    const simulation = await align(3, inputs);
    expectNear([rows(simulation, 'a', 'alignment'), rows(simulation, 'a', 'focus')], [[[0, 0, 0, 1]], [0]]);
  }
});

test('random is even, and the same on every frame', async () => {
  const [early, late] = await Promise.all(
    [1, 4].map((frame) => align(frame, { type: 'random' }, { born: { count: 4000 } })),
  );
  expectNear(axesOf(late, 'x'), axesOf(early, 'x'));
  for (const axis of ['x', 'z']) expectNear(mean(axesOf(early, axis).map(([, y]) => y * y)), 1 / 3, 0.02);
});

test('toParticle faces the nearest of a group, and toPosition a point', async () => {
  const born = { count: 200, radius: 5 };
  const simulation = await align(
    2,
    (set) => {
      place(set, 'b', { count: 50, radius: 5 });
      return { type: 'toParticle', toParticle: each(set, 'b') };
    },
    { born },
  );
  const targets = rows(simulation, 'b', 'position');
  const expected = rows(simulation, 'a', 'position').map((from) => {
    const offsets = targets.map((to) => to.map((part, axis) => part - from[axis]));
    return unit(offsets.sort((a, b) => Math.hypot(...a) - Math.hypot(...b))[0]);
  });
  expectNear(axesOf(simulation), expected, 1e-4);
  const pointed = await align(1, { type: 'user', toPosition: [4, 1, 0] }, { born: { position: [1, 1, 4] } });
  expectNear(axesOf(pointed)[0], [0.6, 0, -0.8]);
});

describe.each([1, 2, 5])('with %d substeps', (substeps) => {
  const settings = { substeps };

  test.each([false, true])('laziness is a time constant, with limits %s', async (yLimits) => {
    const simulation = await align(
      15,
      { type: 'worldX', laziness: 0.5, yLimits, yFrom: -170, yTo: 170 },
      { settings },
    );
    expectNear(swivelOf(simulation), 90 * (1 - Math.exp(-1)), 0.01);
    expectNear(rows(simulation, 'a', 'focus')[0], 1 - Math.exp(-1) / 2, 1e-4);
  });

  test('a goal that turns steadily is trailed by its speed times the laziness', async () => {
    const keys = Array.from({ length: 601 }, (_, tenth) => [tenth / 10, heading(tenth / 5)]);
    const simulation = await align(60, { type: 'user', direction: { keys }, laziness: 0.2 }, { settings });
    expectNear(swivelOf(simulation), 120 - 60 * 0.2, 0.01);
  });

  test('a slide factor that fades towards the goal gives the closed-form approach', async () => {
    const fading = [
      [0.5, '#ffffff'],
      [1, '#000000'],
    ];
    const inputs = {
      type: 'worldX',
      laziness: 0.25,
      yLimits: true,
      yFrom: -90,
      yTo: 90,
      ySlideFactor: fading,
    };
    // What is left, e, obeys de/dt = -e² / (90 × laziness).
    expectNear(swivelOf(await align(15, inputs, { settings })), 90 - 90 / (1 + 0.5 / 0.25), 0.01);
  });
});

test('a black slide factor stops the axis, even with no laziness', async () => {
  expectNear(swivelOf(await align(9, { type: 'worldX', yLimits: true, ySlideFactor: [[0, '#000000']] })), 0);
});

test('limits send it the long way round when the short way is barred', async () => {
  const direction = {
    keys: [
      [1, heading(150), 'step'],
      [61, heading(-150)],
    ],
  };
  const simulation = await align(64, {
    type: 'user',
    direction,
    laziness: 0.15,
    yLimits: true,
    yFrom: -160,
    yTo: 160,
  });
  expect(Math.abs(swivelOf(simulation))).toBeLessThan(60);
});

test('variation spreads over a cone, and added rotations are about its own axes', async () => {
  const spread = axesOf(await align(1, { type: 'worldY', variation: 25 }, { born: { count: 2000 } }));
  expectNear(Math.max(...spread.map(([, y]) => degrees(Math.acos(y)))), 24.95, 0.06);
  const rolled = await align(3, { type: 'worldX', zRotation: 90 });
  expectNear([axesOf(rolled)[0], axesOf(rolled, 'x')[0]], [AXES.x, AXES.y]);
});

test('the type, the axis and the limits take wires', async () => {
  const simulation = await align(1, (set) => {
    const number = (a) => set.add('Math', { a }).value;
    return { type: number(5), source: number(0), yLimits: number(1), yFrom: number(-30) };
  });
  expectNear(axesOf(simulation, 'x')[0], heading(60));
});
