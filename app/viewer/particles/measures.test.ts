import { expect, test } from 'vitest';

import { measureNames, measureReader, readMeasure } from './measures.ts';
import { channelsToDraw } from './particle-view.ts';

const channel = (type, ...values) => ({ type, values: Float32Array.from(values) });
const group = {
  count: 2,
  channels: {
    velocity: channel('vector', 3, 4, 0, 0, -2, 0),
    birthTime: channel('scalar', 1, 2.5),
    lifeSpan: channel('scalar', 4, Infinity),
    heat: channel('scalar', NaN, 7),
  },
};

test.each([
  ['speed', [5, 2], [2, 5]],
  ['velocity', [5, 2], [2, 5]],
  ['velocity.y', [4, -2], [-2, 4]],
  ['age', [2, 0.5], [0.5, 2]],
  ['life', [0.5, 0], [0, 0.5]],
  ['mass', [1, 1], [1, 1]],
  ['heat', [0, 7], [7, 7]],
])('%s is measured', (measure, values, range) => {
  const into = new Float32Array(2);
  expect(readMeasure(measureReader(group, measure, 3), 2, into)).toEqual(range);
  expect([...into]).toEqual(values);
});

test.each(['cold', 'velocity.q', 'heat.x', 'constructor'])('%s is no measure', (measure) => {
  expect(measureReader(group, measure, 3)).toBeUndefined();
});

test('hidden channels are not offered', () => {
  const names = measureNames({ _travel: 'scalar', heat: 'scalar', tint: 'color' });
  expect(names.slice(-3)).toEqual(['position.z', 'heat', 'tint']);
});

test('only the channels that are drawn are asked for', () => {
  const extra = (display) => {
    const always = channelsToDraw({ groups: [] });
    return channelsToDraw({ groups: [{ id: 'a', display }] }).filter((name) => !always.includes(name));
  };
  expect(channelsToDraw({ groups: [] })).not.toContain('velocity');
  expect(extra({ mode: 'streaks' })).toEqual(['birthTime', 'velocity']);
  expect(extra({ colorBy: 'spin.x' })).toEqual(['spin']);
  expect(extra({ mode: 'streaks', visible: false })).toEqual([]);
});
