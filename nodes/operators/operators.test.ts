import { expect, test } from 'vitest';

import { rotate } from '../../engine/math/quaternion.ts';
import { each, expectNear, mean, place, rows, simulate, valueOf } from '../testing/simulate.ts';

function under(frames, born, build, settings) {
  return simulate(
    frames,
    (set, graph) => {
      place(set, 'a', born);
      build((type, inputs) => set.add(type, { particle: each(set, 'a'), ...inputs }), set, graph);
    },
    settings,
  );
}

const first = (simulation, channel) => rows(simulation, 'a', channel)[0];
const between = (start, end) => ({
  keys: [
    [start - 1, false],
    [start, true],
    [end + 1, false],
  ],
});

test.each([
  [{ mode: 'world', axis: [0, 2, 0] }, [0, 0, -1]],
  [{ mode: 'travel' }, [0, 1, 0]],
  [{ mode: 'local', axis: [0, 0, -1] }, [0, -1, 0]],
])('Spin %j turns X to %j in a quarter turn', async (inputs, expected) => {
  const simulation = await under(15, { direction: [0, 0, 1], speed: 1 }, (add) => add('Spin', inputs), {
    substeps: 2,
  });
  expectNear(rotate(first(simulation, 'alignment'), [1, 0, 0]), expected);
});

test('Spin about random axes keeps its speed', async () => {
  const spins = rows(await under(1, { count: 3000 }, (add) => add('Spin', { speed: 90 })), 'a', 'spin');
  expectNear(
    spins.map((spin) => Math.hypot(...spin)),
    spins.map(() => 90),
    1e-3,
  );
  expectNear(mean(spins.map(([x]) => Math.abs(x))), 45, 1.5);
});

test('Mass is given, or is that of a ball', async () => {
  expect(first(await under(1, {}, (add) => add('Mass', { mass: 3 })), 'mass')).toBe(3);
  expectNear(
    first(await under(1, { size: 0.2 }, (add) => add('Mass', { mode: 'density' })), 'mass'),
    (4 / 3) * Math.PI,
  );
});

test('LifeSpan counts from birth, or from the first step that it is on', async () => {
  const alive = (frames, inputs) =>
    Promise.all(
      frames.map(
        async (frame) => (await under(frame, {}, (add) => add('LifeSpan', inputs))).group('a').count,
      ),
    );
  expect(await alive([14, 15], { lifeSpan: 0.5 })).toEqual([1, 0]);
  expect(await alive([24, 25], { mode: 'fromNow', lifeSpan: 0.5, on: between(10, 99) })).toEqual([1, 0]);
});

test('colour and size follow the share of life, and do not compound', async () => {
  const aged = (born) =>
    under(15, { size: 4, ...born }, (add) => {
      add('Color', { color: [1, 0.5, 1], on: between(1, 1) });
      add('ColorOverLife', {
        mode: 'multiply',
        gradient: [
          [0, [1, 1, 1]],
          [1, [0, 0, 1]],
        ],
        duration: 1,
      });
      add('SizeOverLife', {
        curve: [
          [0, 1],
          [1, 3],
        ],
        duration: 1,
      });
    });
  const [mortal, immortal] = [await aged({ lifeSpan: 2 }), await aged({})];
  expectNear([first(mortal, 'color'), first(mortal, 'size')], [[0.75, 0.375, 1], 6]);
  expectNear([first(immortal, 'color'), first(immortal, 'size')], [[0.5, 0.25, 1], 8]);
});

test.each([true, false])(
  'Memory keeps the first, latest or previous value, with a particle: %s',
  async (perParticle) => {
    const kept = (mode, store) =>
      valueOf(
        (set, particle) =>
          set.add('Memory', { ...(perParticle && { particle }), mode, store, scalar: set.add('Time').frame })
            .scalar,
        9,
      );
    const results = [
      await kept('first', between(3, 6)),
      await kept('latest', between(3, 6)),
      await kept('previous', true),
    ];
    expect([...results, await kept('first', false)]).toEqual([3, 6, 8, 0]);
  },
);

test('Freeze stops a particle for good, or slows its time and lets it go on', async () => {
  const thrown = (frames, inputs) =>
    under(
      frames,
      { direction: [1, 0, 0], speed: 3 },
      (add) => (add('Freeze', inputs), add('Force', { acceleration: [0, -6, 0] })),
    );
  const free = await thrown(10, { on: false });
  const paused = await thrown(25, { mode: 'slow', on: between(4, 18) });
  expectNear(
    ['position', 'velocity'].map((name) => first(paused, name)),
    ['position', 'velocity'].map((name) => first(free, name)),
  );
  expectNear(first(await thrown(20, { mode: 'slow', amount: 0.5 }), 'velocity'), first(free, 'velocity'));
  expectNear(first(await thrown(25, { on: between(11, 99) }), 'position'), first(free, 'position'));
});

test('PAttach rides on an object, and flies on when it is let go', async () => {
  const riding = (frames) =>
    under(frames, { position: [2, 0, 0] }, (add, _, graph) => {
      graph.object('lift', 'Helper', {
        position: {
          keys: [
            [0, [0, 0, 0]],
            [60, [0, 6, 0]],
          ],
        },
      });
      const object = graph.object(
        'arm',
        'Helper',
        {
          rotation: {
            keys: [
              [0, [0, 0, 0]],
              [30, [0, 90, 0]],
            ],
          },
        },
        'lift',
      );
      add('PAttach', { object, on: between(1, 40) });
    });
  const turned = await riding(30);
  expectNear(
    [first(turned, 'position'), rotate(first(turned, 'alignment'), [1, 0, 0])],
    [
      [0, 3, -2],
      [0, 0, -1],
    ],
  );
  expectNear(first(await riding(90), 'position'), [0, 9, -2], 1e-3);
});

test('PAttach stays with its first carrier, though another comes nearer', async () => {
  const simulation = await under(30, { position: [1, 0, 0] }, (add, set) => {
    set.add('Spin', {
      particle: place(set, 'b', { direction: [0, 1, 0], speed: 2 }),
      mode: 'world',
      speed: 90,
    });
    place(set, 'b', { position: [0, 2, -1] });
    place(set, 'a', { position: [50, 0, 0] });
    add('PAttach', { mode: 'particle', group: 'b', distance: 1.5 });
  });
  expectNear(
    rows(simulation, 'a', 'position'),
    [
      [0, 2, -1],
      [50, 0, 0],
    ],
    1e-4,
  );
});

test('PositionFollow is a critically damped spring, or flies at a speed and stops', async () => {
  const follow = (frames, inputs, substeps) =>
    under(frames, {}, (add) => add('PositionFollow', { position: [0, 0, 2], ...inputs }), { substeps });
  expectNear(
    first(await follow(15, { laziness: 0.25 }, 100), 'position'),
    [0, 0, 2 * (1 - 3 * Math.exp(-2))],
    2e-3,
  );
  expectNear(first(await follow(5, { laziness: 0.0001 }, 1), 'position'), [0, 0, 2]);
  expectNear(first(await follow(15, { mode: 'speed', speed: 3 }, 1), 'position'), [0, 0, 1.5]);
  expectNear(first(await follow(40, { mode: 'speed', speed: 3 }, 1), 'position'), [0, 0, 2]);
});
