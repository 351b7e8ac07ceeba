import { expect, test } from 'vitest';

import { each, expectNear, mean, place, rows, simulate, valueOf } from '../testing/simulate.ts';

test.each([
  ['add', 7, 2, 9],
  ['subtract', 7, 2, 5],
  ['multiply', 7, 2, 14],
  ['divide', 7, 2, 3.5],
  ['divide', 7, 0, 0],
  ['modulo', -7, 2, 1],
  ['power', 7, 2, 49],
  ['power', -7, 0.5, 0],
  ['minimum', 7, 2, 2],
  ['maximum', 7, 2, 7],
  ['arctangent', 1, -1, 135],
  ['multiplyAdd', 7, 2, 17],
  ['clamp', 7, 2, 3],
  ['mix', 7, 2, -8],
  ['negate', 7, 0, -7],
  ['absolute', -7, 0, 7],
  ['sign', -7, 0, -1],
  ['floor', -1.5, 0, -2],
  ['ceiling', -1.5, 0, -1],
  ['round', 2.5, 0, 3],
  ['fraction', -1.25, 0, 0.75],
  ['squareRoot', 49, 0, 7],
  ['squareRoot', -1, 0, 0],
  ['exponential', 1, 0, Math.E],
  ['logarithm', 10, 0, Math.LN10],
  ['logarithm', 0, 0, 0],
  ['sine', 30, 0, 0.5],
  ['cosine', 120, 0, -0.5],
  ['tangent', 45, 0, 1],
  ['arcsine', 0.5, 0, 30],
  ['arccosine', 0.5, 0, 60],
])('Math: %s of %d and %d is %d', async (operation, a, b, expected) => {
  expectNear(await valueOf((set) => set.add('Math', { operation, a, b, c: 3 }).value), expected, 2e-5);
});

test('Time gives the end of the step, or its own time', async () => {
  const read = (port, inputs) =>
    valueOf((set) => set.add('Time', inputs)[port], 12, { fps: 24, substeps: 2 });
  expectNear(
    await Promise.all(['seconds', 'frame', 'step'].map((port) => read(port))),
    [0.5, 12, 1 / 48],
    1e-7,
  );
  expect(await read('frame', { time: 2 })).toBe(48);
});

async function draws(frames, port, inputs, settings) {
  const simulation = await simulate(
    frames,
    (set) => {
      place(set, 'a', { count: 5000 });
      set.add('SetChannel', { particle: each(set, 'a'), scalar: set.add('Random', inputs)[port] });
    },
    settings,
  );
  return rows(simulation, 'a', 'custom');
}

test('Random covers its range evenly', async () => {
  const values = await draws(1, 'value', { min: 2, max: 6 });
  expectNear([Math.min(...values), Math.max(...values)], [2, 6], 0.01);
  expectNear(mean(values), 4, 0.05);
  const integers = await draws(1, 'integer', { min: 1, max: 4 });
  expectNear(
    [1, 2, 3, 4].map((face) => integers.filter((value) => value === face).length),
    [1250, 1250, 1250, 1250],
    100,
  );
});

test('Random changes with the seeds, and with the step only when asked', async () => {
  const first = await draws(1, 'value', {});
  expect(await draws(3, 'value', {})).toEqual(first);
  const others = [
    [first, await draws(1, 'value', { seed: 1 })],
    [first, await draws(1, 'value', {}, { seed: 1 })],
    [await draws(1, 'value', { everyStep: true }), await draws(2, 'value', { everyStep: true })],
  ];
  for (const [one, other] of others)
    expectNear(mean(one.map((value, id) => Math.abs(value - other[id]))), 1 / 3, 0.015);
});

test('ParticleAge is older, younger, or reaches an age on one step', async () => {
  const steps = async (mode, age) => {
    const simulation = await simulate(30, (set) => {
      place(set, 'a');
      const { particle } = set.add('ParticleAge', { particle: each(set, 'a'), mode, age });
      set.add('SetChannel', { particle, mode: 'add', scalar: 1 });
    });
    return rows(simulation, 'a', 'custom')[0];
  };
  expect([await steps('older', 0.3), await steps('younger', 0.3)]).toEqual([22, 8]);
  for (const age of [0, 0.01, 1 / 30, 0.05, 0.3, 0.7, 1])
    expect(await steps('reaches', age), `at ${age}`).toBe(1);
});

test('the setters and ParticleData agree', async () => {
  const through = (type, inputs, port) =>
    valueOf(
      (set, particle) =>
        set.add('ParticleData', { particle: set.add(type, { particle, ...inputs }).particle })[port],
      2,
    );
  expectNear(await through('Color', { color: '#ff8000' }, 'color'), [1, 128 / 255, 0]);
  expectNear(await through('Size', { size: 3 }, 'size'), 3);
  expectNear(await through('Scale', { scale: [1, 2, 3] }, 'scale'), [1, 2, 3]);
  expectNear(await through('Position', { mode: 'add', position: [1, 2, 3] }, 'position'), [2, 4, 6]);
  expectNear(await through('Velocity', { velocity: [3, 4, 0] }, 'speed'), 5);
  expectNear(await through('SetChannel', { channel: 'lifeSpan', scalar: 0.2 }, 'life'), 1 / 3);
  expectNear(
    await through('Alignment', { type: 'user', direction: [1, 0, 1] }, 'alignment'),
    [0, 45, 0],
    1e-4,
  );
});

test('a custom channel can be read back, and a bad name or type is refused', async () => {
  const stored = (name, type) =>
    valueOf((set, each) => {
      const { particle } = set.add('SetChannel', {
        particle: each,
        channel: name,
        type: 'vector',
        vector: [3, 4, 0],
      });
      return set.add('GetChannel', { particle, channel: name, type }).scalar;
    });
  expect(await stored('wind', 'vector')).toBe(5);
  await expect(stored('wind', 'scalar')).rejects.toThrow(/"wind" has type vector elsewhere/);
  await expect(stored('two words', 'vector')).rejects.toThrow(/cannot name a channel/);
  await expect(stored('size', 'vector')).rejects.toThrow(/built-in channel "size" has type scalar/);
});

test('StdShape picks from the shapes of the frame', async () => {
  const simulation = await simulate(1, (set) =>
    set.add('StdShape', { particle: place(set, 'a'), shape: 'cone' }),
  );
  expect(simulation.displayFrame().shapes[rows(simulation, 'a', 'shape')[0]]).toEqual({
    kind: 'standard',
    name: 'cone',
  });
});
