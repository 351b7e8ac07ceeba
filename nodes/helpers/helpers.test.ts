import { expect, test } from 'vitest';

import { each, expectNear, mean, place, rows, simulate, valueOf } from '../testing/simulate.ts';

const output = (type, inputs, port, frames, settings) =>
  valueOf((set) => set.add(type, inputs)[port], frames, settings);
const pulses = {
  keys: [
    [1, false],
    [3, true],
    [5, false],
    [8, true],
    [9, false],
  ],
};

test('the constants give their values, and Point3 builds and splits a vector', async () => {
  expect(await output('Bool', { value: true }, 'value')).toBe(1);
  expect(
    await output(
      'Integer',
      {
        value: {
          keys: [
            [0, 0],
            [3, 10],
          ],
        },
      },
      'value',
      2,
    ),
  ).toBe(7);
  expect(await output('Float', { value: 2.5 }, 'value')).toBe(2.5);
  expect(await output('RGB', { value: '#f0f' }, 'value')).toEqual([1, 0, 1]);
  expect(await output('Point3', { vector: [1, 2, 3], y: 9 }, 'vector')).toEqual([1, 9, 3]);
  expect(await output('Point3', { vector: [1, 2, 3] }, 'z')).toBe(3);
});

test.each([
  ['add', [3, 6, 0]],
  ['subtract', [3, 2, 0]],
  ['multiply', [0, 8, 0]],
  ['divide', [0, 2, 0]],
  ['scale', [7.5, 10, 0]],
  ['mix', [-4.5, -1, 0]],
  ['normalize', [0.6, 0.8, 0]],
  ['limit', [1.5, 2, 0]],
  ['cross', [0, 0, 6]],
  ['project', [0, 4, 0]],
  ['reflect', [3, -4, 0]],
  ['rotate', [3 * Math.cos(Math.PI / 72), 4, -3 * Math.sin(Math.PI / 72)]],
  ['minimum', [0, 2, 0]],
  ['maximum', [3, 4, 0]],
  ['absolute', [3, 4, 0]],
  ['dot', 8],
  ['length', 5],
  ['distance', Math.sqrt(13)],
  ['angle', (Math.atan2(3, 4) * 180) / Math.PI],
])('VectorMath: %s', async (operation, expected) => {
  const port = Array.isArray(expected) ? 'vector' : 'value';
  expectNear(
    await output('VectorMath', { operation, a: [3, 4, 0], b: [0, 2, 0], factor: 2.5 }, port),
    expected,
  );
});

test.each([
  ['Compare', 'less', [1, 0, 0]],
  ['Compare', 'lessOrEqual', [1, 1, 0]],
  ['Compare', 'greater', [0, 0, 1]],
  ['Compare', 'greaterOrEqual', [0, 1, 1]],
  ['Compare', 'equal', [0, 1, 0]],
  ['Compare', 'notEqual', [1, 0, 1]],
  ['Logic', 'and', [0, 1, 0]],
  ['Logic', 'or', [1, 1, 1]],
  ['Logic', 'xor', [1, 0, 1]],
  ['Logic', 'andNot', [0, 0, 1]],
  ['Logic', 'not', [1, 0, 0]],
])('%s: %s', async (type, operation, expected) => {
  const pairs = [
    [0, 1],
    [1, 1],
    [1, 0],
  ].map((pair) => pair.map(type === 'Logic' ? Boolean : Number));
  expect(await Promise.all(pairs.map(([a, b]) => output(type, { operation, a, b }, 'result')))).toEqual(
    expected,
  );
});

test('Switch gives one value or the other', async () => {
  expect(await output('Switch', { condition: pulses, scalarOn: 7 }, 'scalar', 3)).toBe(7);
  expect(await output('Switch', { type: 'color', condition: pulses, colorOff: '#00f' }, 'vector', 5)).toEqual(
    [0, 0, 1],
  );
});

test('Curve and Gradient map their ranges, and hold, repeat or fold beyond them', async () => {
  const curve = [
    [0, 0],
    [0.5, 1],
    [1, 0.5],
  ];
  const through = (value, outside) =>
    output('Curve', { curve, value, from: 10, to: 14, min: 1, max: 3, outside }, 'value');
  const results = [
    await through(11),
    await through(15),
    await through(15, 'repeat'),
    await through(15, 'pingPong'),
  ];
  expectNear(results, [2, 2, 2, 2.5]);
  const gradient = [
    [0, '#ff0000'],
    [0.5, '#00ff00', 'step'],
    [0.9, '#0000ff'],
  ];
  expectNear(
    [
      await output('Gradient', { gradient, value: 0.125 }, 'color'),
      await output('Gradient', { gradient, value: 0.8 }, 'color'),
    ],
    [
      [0.75, 0.25, 0],
      [0, 1, 0],
    ],
  );
  const wired = (set) =>
    set.add('Gradient', { value: 0.25, gradient: set.add('Curve', { curve }).curve }).color;
  expectNear(await valueOf(wired), [0.5, 0.5, 0.5]);
});

test('Counter counts steps or changes, and can be reset', async () => {
  const counted = (inputs) => output('Counter', { trigger: pulses, ...inputs }, 'count', 12, { substeps: 1 });
  expect([await counted({}), await counted({ mode: 'changes' })]).toEqual([3, 2]);
  expect(
    await counted({
      reset: {
        keys: [
          [1, false],
          [6, true],
          [7, false],
        ],
      },
    }),
  ).toBe(1);
});

test("Counter counts each particle's own bounces", async () => {
  const simulation = await simulate(40, (set) => {
    for (const speed of [1, 5]) place(set, 'a', { position: [0, 0.5, 0], speed });
    const floor = set.add('Collide', { particle: each(set, 'a'), bounce: 1 });
    const roof = set.add('Collide', {
      particle: floor.particle,
      position: [0, 1, 0],
      normal: [0, -1, 0],
      bounce: 1,
    });
    const { count } = set.add('Counter', {
      trigger: set.add('Logic', { operation: 'or', a: floor.collided, b: roof.collided }).result,
    });
    set.add('SetChannel', { particle: roof.particle, scalar: count });
  });
  expect(rows(simulation, 'a', 'custom')).toEqual([1, 7]);
});

test('Timer runs on from its start, or only while it is on', async () => {
  const timed = (inputs, port, frames = 12) =>
    output('Timer', { start: pulses, duration: 0.3, ...inputs }, port, frames);
  expectNear([await timed({}, 'seconds'), await timed({ mode: 'while' }, 'seconds')], [10 / 30, 3 / 30]);
  expect([await timed({}, 'done', 10), await timed({}, 'done', 11)]).toEqual([0, 1]);
});

test('GroupStatistics agrees with sums over the particles', async () => {
  const simulation = await simulate(2, (set) => {
    place(set, 'b', { count: 5000, position: [1, 2, 3], radius: 2, sizeVariation: 1 });
    const particle = place(set, 'a');
    const [places, sizes] = ['position', 'size'].map((channel) =>
      set.add('GroupStatistics', { group: 'b', channel }),
    );
    for (const channel of ['mean', 'min', 'max'])
      set.add('SetChannel', { particle, channel, type: 'vector', vector: places[channel] });
    for (const channel of ['count', 'sumValue'])
      set.add('SetChannel', { particle, channel, scalar: sizes[channel] });
  });
  const axes = [0, 1, 2].map((axis) => rows(simulation, 'b', 'position').map((position) => position[axis]));
  const expected = [
    axes.map(mean),
    axes.map((parts) => Math.min(...parts)),
    axes.map((parts) => Math.max(...parts)),
  ];
  const [found, sizes] = [(channel) => rows(simulation, 'a', channel)[0], rows(simulation, 'b', 'size')];
  expectNear(
    ['mean', 'min', 'max', 'count', 'sumValue'].map(found),
    [...expected, 5000, 5000 * mean(sizes)],
    1e-4,
  );
  await expect(output('GroupStatistics', { channel: 'sise' }, 'count')).rejects.toThrow(
    /Did you mean "size"/,
  );
});

async function noiseAt(offsets, port, inputs = {}) {
  const simulation = await simulate(1, (set) => {
    place(set, 'a', { count: 3000, radius: 20 });
    const particle = each(set, 'a');
    offsets.forEach((b, index) => {
      const position = set.add('VectorMath', { a: set.add('ParticleData', { particle }).position, b }).vector;
      set.add('SetChannel', {
        particle,
        channel: `at${index}`,
        type: 'vector',
        vector: set.add('Noise', { position, ...inputs })[port],
      });
    });
  });
  return offsets.map((_, index) => rows(simulation, 'a', `at${index}`));
}

test('Noise is smooth, centred and fills its range, and distant places are unrelated', async () => {
  const [here, beside, afar] = await noiseAt(
    [
      [0, 0, 0],
      [0.01, 0, 0],
      [7.3, 0, 0],
    ],
    'vector',
    { min: 2, max: 4, octaves: 1 },
  );
  const values = here.map(([x]) => x - 3);
  expectNear(mean(values), 0, 0.02);
  expect(Math.max(...values.map(Math.abs))).toBeGreaterThan(0.7);
  expect(Math.max(...here.map(([x], index) => Math.abs(x - beside[index][0])))).toBeLessThan(0.04);
  for (const other of [afar.map(([x]) => x - 3), here.map(([, y]) => y - 3)]) {
    expectNear(
      mean(values.map((value, index) => value * other[index])) / mean(values.map((value) => value * value)),
      0,
      0.06,
    );
  }
});

test("Noise's curl is the curl of its vector, by finite differences", async () => {
  const steps = [0, 1, 2].flatMap((axis) => [1, -1].map((side) => [0, 0, 0].with(axis, side * 0.005)));
  const [[curl], samples] = [await noiseAt([[0, 0, 0]], 'curl'), await noiseAt(steps, 'vector')];
  const slope = (row, part, axis) => (samples[2 * axis][row][part] - samples[2 * axis + 1][row][part]) / 0.01;
  const expected = curl.map((_, row) =>
    [
      [2, 1],
      [0, 2],
      [1, 0],
    ].map(([part, axis]) => slope(row, part, axis) - slope(row, axis, part)),
  );
  expectNear(curl, expected, 0.01);
});
