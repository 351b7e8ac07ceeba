import fc from 'fast-check';
import { expect, test } from 'vitest';

import { sortedOrder } from './sort.ts';

function plainOrder(numbers, descending) {
  const compare = (a, b) => {
    if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
    return a === b ? 0 : a < b === descending ? 1 : -1;
  };
  return [...numbers.keys()].sort((a, b) => compare(numbers[a], numbers[b]));
}

test('any column sorts as a plain stable sort does', async () => {
  const floats = fc.float32Array({ maxLength: 300, size: 'max' });
  const ties = fc.array(fc.constantFrom(0, -0, 1, -1, NaN, Infinity)).map((list) => Float32Array.from(list));
  const columns = fc.oneof(floats, ties, fc.int32Array({ maxLength: 300, size: 'max' }));
  const property = fc.asyncProperty(columns, fc.nat(2), fc.boolean(), async (values, offset, descending) => {
    const count = Math.floor(values.length / 3);
    const numbers = Array.from({ length: count }, (_, index) => values[index * 3 + offset]);
    const order = await sortedOrder({ values, offset, stride: 3 }, count, descending);
    expect([...order]).toEqual(plainOrder(numbers, descending));
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

test('a long sort lets other tasks run, and can be abandoned', async () => {
  const count = 4_000_000;
  const column = {
    values: new Float32Array(count).map((_, index) => (index * 7919) % count),
    offset: 0,
    stride: 1,
  };
  const stopping = new AbortController();
  setTimeout(() => stopping.abort());
  await expect(sortedOrder(column, count, false, stopping.signal)).rejects.toThrow('aborted');
  const order = await sortedOrder(column, count, false);
  expect(order.every((particle, row) => column.values[particle] === row)).toBe(true);
});
