import { expect, test } from 'vitest';

import { ROW_HEIGHT, rowsInSight, scrollHeightOf } from './rows.ts';

test.each([0, 3, 100, 181_818, 181_819, 1_000_000, 50_000_000])(
  'both ends of %i rows can be reached',
  (count) => {
    const height = 300;
    expect(rowsInSight(count, height, 0)).toEqual({ first: 0, end: Math.min(count, 14), hidden: 0 });
    const { first, end, hidden } = rowsInSight(count, height, Math.max(0, scrollHeightOf(count) - height));
    expect(end).toBe(count);
    expect((end - first) * ROW_HEIGHT - hidden).toBeCloseTo(Math.min(height, count * ROW_HEIGHT), 3);
  },
);
