import { expect, test } from 'vitest';

import { advance } from './pacing.ts';

test('cached frames are skipped to keep real time, as far as the cache and the range go', () => {
  expect(advance(10, 3.25, [1, 100], [[1, 50]])).toEqual({ frame: 13, owed: 0.25 });
  expect(advance(10, 30, [1, 100], [[1, 12]]).frame).toBe(12);
  expect(advance(98, 5, [1, 100], [[1, 200]]).frame).toBe(100);
});

test('frames that must be simulated are all shown, and no debt builds up', () => {
  expect(advance(10, 7.5, [1, 100], [[1, 10]])).toEqual({ frame: 11, owed: 0.5 });
});

test('the first frame follows the last', () => {
  expect(advance(100, 4, [-5, 100], [[-5, 100]]).frame).toBe(-5);
});
