import { describe, expect, test } from 'vitest';

import { distance, each, expectNear, mean, place, rows, simulate } from '../testing/simulate.ts';

/** Both modes give 8,000 particles to a cubic metre at this speed. */
const modes = (speed) => ({
  raster: { type: 'raster', rasterSize: 0.05 },
  ratePerArea: { type: 'ratePerArea', ratePerSecond: 80 * speed, rateArea: 0.1 },
});

function pour(frames, inputs, { settings = {}, nozzle = {}, prepare = () => {} } = {}) {
  return simulate(
    frames,
    (set) => {
      prepare(set, place(set, 'a', { size: 0.5, ...nozzle }));
      set.add('FlowEmitter', {
        particle: each(set, 'a'),
        group: 'b',
        shape: 'square',
        type: 'raster',
        speed: 2,
        ...inputs,
      });
    },
    settings,
  );
}

const positions = (simulation) => rows(simulation, 'b', 'position');

/** Counts in slabs whose faces lie between the raster's layers. */
function slabCounts(simulation, thickness, slabs) {
  const counts = new Array(slabs).fill(0);
  for (const [, , z] of positions(simulation)) {
    const slab = Math.floor((z - 0.0137) / thickness);
    if (slab in counts) counts[slab]++;
  }
  return counts;
}

describe.each(['raster', 'ratePerArea'])('%s', (mode) => {
  const cases = [0.5, 1.3, 2, 7.7, 30].flatMap((speed) => [1, 2, 3, 4].map((substeps) => [speed, substeps]));

  test.each(cases)('equal slabs hold equal counts at speed %d with %d substeps', async (speed, substeps) => {
    const frames = Math.ceil((2.1 * 30) / speed);
    const simulation = await pour(frames, { ...modes(speed)[mode], speed }, { settings: { substeps } });
    expectNear(slabCounts(simulation, 0.1, 20), new Array(20).fill(200), mode === 'raster' ? 0 : 1);
  });

  test.each([
    ['square', 'xGate', 0.25],
    ['square', 'yGate', 0.25],
    ['circular', 'xGate', Math.PI / 16],
    ['circular', 'yGate', Math.PI / 16],
  ])(
    'closing a %s opening by a third with %s cuts the rate by a third, not the density',
    async (shape, gate, area) => {
      const [open, closed] = await Promise.all(
        [0, 1 / 3].map((share) => pour(150, { ...modes(2)[mode], shape, [gate]: share })),
      );
      expectNear(open.group('b').count, area * 10 * 8000, 2);
      expectNear(closed.group('b').count, (2 / 3) * area * 10 * 8000, 2);
      const axis = gate === 'xGate' ? 0 : 1;
      // Weights that fade over two cells count a grid the same wherever its points fall.
      const tent = (offset) => Math.max(0, 1 - Math.abs(offset) / 0.1);
      const densityOf = (simulation) =>
        positions(simulation).reduce(
          (sum, point) => sum + tent(point[axis] + 0.05) * tent(point[1 - axis]),
          0,
        ) /
        (0.1 * 0.1 * 10);
      expectNear([densityOf(open), densityOf(closed)], [8000, 8000], mode === 'raster' ? 160 : 500);
      expect(Math.max(...positions(closed).map((point) => point[axis]))).toBeLessThanOrEqual(0.25 / 3);
    },
  );

  test('a gate that closes steadily thins the stream steadily', async () => {
    const simulation = await pour(
      60,
      {
        ...modes(2)[mode],
        xGate: {
          keys: [
            [0, 0],
            [60, 1],
          ],
        },
      },
      { settings: { substeps: 2 } },
    );
    // The slab at z left the opening z / 4 of the way back from shut.
    const expected = Array.from({ length: 19 }, (_, slab) => 400 * ((0.2 * slab + 0.1) / 4));
    expectNear(slabCounts(simulation, 0.2, 19), expected, 2.5);
  });

  test('an emitter that moves sideways leaves a straight sheet, with no steps', async () => {
    const simulation = await pour(20, modes(2)[mode], { nozzle: { speed: 9, direction: [1, 0, 0] } });
    const births = rows(simulation, 'b', 'birthTime');
    const offsets = positions(simulation).map(([x], index) => x - 9 * births[index]);
    expect(Math.max(...offsets.map(Math.abs))).toBeLessThan(0.252);
    expect(births.length).toBeGreaterThan(2500);
  });

  test('the limit holds for each substep, and leaves no gaps', async () => {
    const simulation = await pour(10, { ...modes(2)[mode], limitCount: 20 }, { settings: { substeps: 2 } });
    expect(simulation.group('b').count).toBe(400);
    expectNear(slabCounts(simulation, 0.1, 6), new Array(6).fill(60), 1);
    const loose = await pour(10, { ...modes(2)[mode], limitCount: 80 }, { settings: { substeps: 2 } });
    expectNear(slabCounts(loose, 0.1, 6), new Array(6).fill(200), 1);
  });
});

test('a raster is a cubic grid inside the opening', async () => {
  const points = positions(await pour(6, {}));
  const distinct = (axis) =>
    [...new Set(points.map((point) => Math.round(point[axis] * 1e4)))].sort((a, b) => a - b);
  const across = Array.from({ length: 10 }, (_, index) => -2250 + 500 * index);
  expect([distinct(0), distinct(1)]).toEqual([across, across]);
  expect(distinct(2)).toEqual(Array.from({ length: 8 }, (_, layer) => 250 + 500 * layer));
});

test.each([
  ['circular', 0, 0],
  ['circular', 0.37, 0.61],
  ['circular', 0.8, 0],
  ['square', 0.33, 0.18],
])('a %s raster with gates at %d and %d stays inside and keeps its spacing', async (shape, xGate, yGate) => {
  const points = positions(await pour(8, { shape, xGate, yGate, sizeFactor: 1.13 }));
  const reach = points.map(([x, y]) =>
    shape === 'square' ? Math.max(Math.abs(x), Math.abs(y)) : Math.hypot(x, y),
  );
  expect(Math.max(...reach)).toBeLessThanOrEqual(0.2826);
  const gaps = points.map((point) =>
    Math.min(...points.filter((other) => other !== point).map((other) => distance(point, other))),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(0.043);
  expectNear(mean(gaps), 0.05, 0.005);
});

test('layers stay a raster apart as they leave, while the speed changes', async () => {
  const simulation = await pour(30, {
    speed: {
      keys: [
        [1, 1],
        [31, 7],
      ],
    },
  });
  const births = [...new Set(rows(simulation, 'b', 'birthTime'))];
  const flowed = (time) => time + 3 * Math.max(0, time - 1 / 30) ** 2;
  expectNear(
    births.map(flowed),
    births.map((_, layer) => 0.025 + 0.05 * layer),
  );
});

test('a growing opening follows its area', async () => {
  const simulation = await pour(60, {
    sizeFactor: {
      keys: [
        [0, 1],
        [60, 2],
      ],
    },
  });
  expectNear(simulation.group('b').count / (8000 * 0.25 * 4 * (7 / 3)), 1, 0.002);
});

test("the emitter's scale, size factor and alignment shape and aim the stream", async () => {
  const simulation = await pour(
    15,
    { shape: 'circular', sizeFactor: 2, rasterSize: 0.04 },
    {
      nozzle: { position: [1, 2, 3] },
      prepare(set, particle) {
        set.add('Scale', { particle, scale: [0.5, 1, 1] });
        set.add('Alignment', { particle, type: 'worldX' });
      },
    },
  );
  const points = positions(simulation);
  expectNear(points.length, (Math.PI * 0.25 * 0.5) / 0.04 ** 3, 2);
  const reach = points.map(([, y, z]) => Math.hypot((y - 2) / 0.5, (z - 3) / 0.25));
  expectNear(Math.max(...reach), 0.97, 0.031);
  expectNear(rows(simulation, 'b', 'velocity')[7], [2, 0, 0]);
});

test('motion inheritance adds the velocity of an emitter, however it is moved', async () => {
  const flying = await pour(5, { motionInheritance: 0.5 }, { nozzle: { speed: 4 } });
  expectNear(rows(flying, 'b', 'velocity').at(0), [0, 2, 2], 1e-4);
  const keyed = await pour(
    5,
    { motionInheritance: 1 },
    {
      prepare: (set) =>
        set.add('Position', {
          particle: each(set, 'a'),
          position: {
            keys: [
              [0, [0, 0, 0]],
              [30, [3, 0, 0]],
            ],
          },
        }),
    },
  );
  expectNear(rows(keyed, 'b', 'velocity').at(-1), [3, 0, 2], 1e-4);
});

test('spread fills a cone at the same speed', async () => {
  const velocities = rows(await pour(15, { spreadAngle: 30 }), 'b', 'velocity');
  const cosines = velocities.map((velocity) => velocity[2] / 2);
  expectNear(
    velocities.map((velocity) => Math.hypot(...velocity)),
    velocities.map(() => 2),
  );
  expectNear(Math.min(...cosines), Math.cos(Math.PI / 6), 0.001);
  expectNear(mean(cosines), (1 + Math.cos(Math.PI / 6)) / 2, 0.003);
});

test('variation takes particles off the grid, but keeps their count and the opening', async () => {
  const points = positions(await pour(15, { variation: 1 }));
  expect(points.length).toBe(2000);
  expect(Math.max(...points.flatMap(([x, y]) => [Math.abs(x), Math.abs(y)]))).toBeLessThanOrEqual(0.25);
  expectNear(mean(points.map(([x]) => (x / 0.05 + 100) % 1).map((part) => Math.abs(part - 0.5))), 0.25, 0.02);
});

test('the counters number the newborn, and are totals elsewhere', async () => {
  const simulation = await simulate(
    3,
    (set) => {
      place(set, 'a', { size: 0.1 });
      const flow = set.add('FlowEmitter', {
        particle: each(set, 'a'),
        group: 'b',
        shape: 'square',
        type: 'raster',
        speed: 3,
      });
      for (const channel of ['frameCounter', 'animationCounter']) {
        for (const particle of [flow.birthParticle, each(set, 'a')])
          set.add('SetChannel', { particle, channel, type: 'int', int: flow[channel] });
      }
    },
    { substeps: 2 },
  );
  expect(rows(simulation, 'b', 'animationCounter')).toEqual(
    Array.from({ length: 24 }, (_, index) => index + 1),
  );
  expect(rows(simulation, 'b', 'frameCounter')).toEqual(
    Array.from({ length: 24 }, (_, index) => (index % 8) + 1),
  );
  expect([rows(simulation, 'a', 'frameCounter'), rows(simulation, 'a', 'animationCounter')]).toEqual([
    [8],
    [24],
  ]);
});

test.each([
  ['Compare', (set, count) => set.add('Compare', { a: count, b: 10, operation: 'less' })],
  ['Threshold', (set, count) => set.add('Threshold', { value: count, threshold: 10, mode: 'below' })],
])('a counter shuts its own emitter through a %s', async (_, test) => {
  const build = (set) => {
    place(set, 'a', { size: 0.1 });
    const inputs = { particle: each(set, 'a'), group: 'b', shape: 'square', type: 'raster', speed: 3 };
    const { animationCounter } = set.add('FlowEmitter', inputs, { id: 'flow' });
    set.wire(test(set, animationCounter).result, 'flow.on');
  };
  const simulation = await simulate(1, build, { substeps: 2 });
  // Four are born in each step, so the third takes the count past ten.
  for (const [frame, count] of [
    [5, 12],
    [1, 8],
    [4, 12],
  ]) {
    await simulation.seek(frame);
    expect(simulation.group('b').count).toBe(count);
  }
});

test('each emitter can have its own wired speed, and ON stops the flow', async () => {
  const simulation = await simulate(40, (set) => {
    place(set, 'a', { count: 2, size: 0.1 });
    const particle = each(set, 'a');
    const speed = set.add('Math', { a: set.add('ParticleData', { particle }).id, b: 1 }).value;
    set.add('FlowEmitter', {
      particle,
      group: 'b',
      shape: 'square',
      type: 'raster',
      speed,
      on: {
        keys: [
          [1, true],
          [31, false],
        ],
      },
    });
  });
  const speeds = rows(simulation, 'b', 'velocity').map((velocity) => velocity[2]);
  expect([1, 2].map((speed) => speeds.filter((value) => value === speed).length)).toEqual([80, 160]);
});

test('Show draws the opening and the gates', async () => {
  const { guides } = (await pour(1, { xGate: 0.25 }, { nozzle: { position: [0, 2, 0] } })).displayFrame();
  const linesOf = (style) => guides.find((guide) => guide.style === style).lines;
  expectNear(linesOf('outline').slice(0, 6), [-0.25, 1.75, 0, 0.25, 1.75, 0]);
  expectNear(linesOf('blocked').slice(0, 6), [0.125, 1.75, 0, 0.125, 2.25, 0]);
  expect((await pour(1, { show: false })).displayFrame().guides).toEqual([]);
});

test('a raster that would make billions is refused, unless there is a limit', async () => {
  await expect(pour(1, { rasterSize: 0.0001 })).rejects.toThrow(
    /"FlowEmitter3".*raster size of 0.0001 m.*16,675,0\d\d,\d+ particles each frame/,
  );
  await expect(pour(1, { rasterSize: 1e-9, xGate: 1 })).rejects.toThrow(/raster size/);
  expect((await pour(2, { rasterSize: 1e-7, limitCount: 500 })).group('b').count).toBe(1000);
});

test('a shut gate, no speed and no size each give nothing', async () => {
  for (const inputs of [
    { xGate: 1 },
    { shape: 'circular', xGate: 0.9, yGate: 0.9 },
    { speed: 0 },
    { sizeFactor: 0 },
  ]) {
    expect((await pour(5, inputs)).group('b').count).toBe(0);
  }
});
