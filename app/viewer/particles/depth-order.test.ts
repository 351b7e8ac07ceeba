import { expect, test } from 'vitest';

import { sortByDepth } from './depth-order.ts';

test('sorts as a comparison sort does, and keeps an item that is nowhere', () => {
  const places = Array.from({ length: 200 }, (_, index) => [7, (index * 37) % 200, 0]).flat();
  const items = Array.from({ length: 100 }, (_, index) => 2 * index);
  const sorted = new Float32Array(101);
  places[4] = NaN;
  sortByDepth([1, ...items], places, 3, [0, -1, 0], sorted);
  expect([...sorted]).toEqual([1, ...items.toSorted((a, b) => places[3 * b + 1] - places[3 * a + 1])]);
});
