import { expect, test } from 'vitest';

import { DEFAULT_DISPLAY, displayOf } from './look.ts';

const graph = {
  display: { mode: 'sprites', brightness: 3 },
  groups: [
    { id: 'plain' },
    { id: 'heir', display: { inherit: true, brightness: 5, gradient: [[0, '#fff']] } },
    { id: 'child', parent: 'heir', display: { inherit: true, ramp: 'fire' } },
    { id: 'loop', parent: 'loop', display: { inherit: true } },
  ],
};

test('a group inherits its display only if it asks to', () => {
  expect(displayOf(graph, 'All')).toEqual({ ...DEFAULT_DISPLAY, mode: 'sprites', brightness: 3 });
  expect(displayOf(graph, 'plain')).toEqual(DEFAULT_DISPLAY);
  expect(displayOf(graph, 'child')).toEqual({
    ...DEFAULT_DISPLAY,
    inherit: true,
    mode: 'sprites',
    brightness: 5,
    ramp: 'fire',
  });
  expect(displayOf(graph, 'loop').mode).toBe('auto');
});
