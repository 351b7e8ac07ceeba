import { test } from 'vitest';

import { each, expectNear, place, rows, simulate } from '../testing/simulate.ts';

test.each([
  [0, [1, 0, 0]],
  [0.5, [0.25, 0, 0.75]],
  [7, [0, 0, 1]],
  [-1, [1, 0, 0]],
])('Color with an Amount of %f goes that far in each of two steps', async (share, color) => {
  const simulation = await simulate(2, (set) => {
    set.add('Color', { particle: place(set, 'a'), color: '#ff0000' });
    const amount = set.add('Math', { operation: 'add', a: share, b: 0 }).value;
    set.add('Color', { particle: each(set, 'a'), color: '#0000ff', amount });
  });
  expectNear(rows(simulation, 'a', 'color'), color);
});
