import fc from 'fast-check';
import { expect, test } from 'vitest';

import { Arena, Heap } from './heap.ts';

test('blocks never overlap, and freeing them all gives the space back', () => {
  const heap = new Heap();
  const start = heap.allocate(1);
  heap.free(start);
  const size = fc.oneof(fc.nat(100), fc.nat(300_000), fc.constantFrom(2100, 70_000, 140_000));
  const action = fc.record({ bytes: size, victim: fc.option(fc.nat(), { freq: 2 }) });
  const run = (actions) => {
    const live = [];
    const job = new Arena(heap);
    heap.keepStock(job);
    const release = (index) => {
      const [{ address, bytes, mark }] = live.splice(index % live.length, 1);
      expect(heap.u8.subarray(address, address + bytes).every((byte) => byte === mark)).toBe(true);
      heap.free(address);
    };
    actions.forEach(({ bytes, victim }, index) => {
      if (victim !== null && live.length > 0) return release(victim);
      const address = bytes > 100 && index % 3 > 0 ? heap.allocateOneOfMany(bytes) : heap.allocate(bytes);
      expect(address % 16).toBe(0);
      heap.u8.fill(1 + (index % 250), address, address + bytes);
      live.push({ address, bytes, mark: 1 + (index % 250) });
    });
    job.release();
    while (live.length > 0) release(7);
    expect(heap.use.usedBytes).toBe(0);
    const whole = heap.allocate(heap.use.peakBytes - 2048);
    expect(whole).toBe(start);
    heap.free(whole);
  };
  fc.assert(fc.property(fc.array(action, { minLength: 20, maxLength: 200, size: 'max' }), run), {
    seed: 3,
    numRuns: 30,
  });
});

test('a block counts the same in a hole of any size', () => {
  for (const spare of [0, 16, 32, 48]) {
    const heap = new Heap();
    const hole = heap.allocate(160 + spare);
    heap.allocate(16);
    heap.free(hole);
    expect([heap.allocate(160), heap.use.usedBytes]).toEqual([hole, 176 + 32]);
  }
});

test('one of many blocks fills a hole before the heap grows', () => {
  const heap = new Heap();
  const blocks = Array.from({ length: 5 }, () => heap.allocate(2048));
  for (const at of [1, 2]) heap.free(blocks[at]);
  heap.keepStock(new Arena(heap));
  const taken = [0, 1, 2, 3].map(() => heap.allocateOneOfMany(2048));
  expect(taken).toEqual([blocks[1], blocks[2], blocks[4] + 2064, blocks[4] + 2 * 2064]);
});

test('a steady churn does not grow the heap', () => {
  const heap = new Heap();
  const live = Array.from({ length: 50 }, () => heap.allocate(10_000));
  for (let turn = 0; turn < 20_000; turn++) {
    heap.free(live[(turn * 7) % 50]);
    live[(turn * 7) % 50] = heap.allocate(5000 + ((turn * 131) % 10_000));
  }
  expect(heap.use.peakBytes).toBeLessThan(1_000_000);
});

test('addresses above 2 GiB work, and more than 4 GiB is refused', () => {
  const heap = new Heap();
  heap.allocate(2.5 * 2 ** 30);
  const high = heap.store(new Float32Array([1.5, 2.5]));
  expect(high).toBeGreaterThan(2 ** 31);
  expect([...heap.floats(high, 2)]).toEqual([1.5, 2.5]);
  expect(() => heap.allocate(2 * 2 ** 30)).toThrow(/Out of memory: this needs 4.5 GiB/);
  expect(heap.allocate(100)).toBeGreaterThan(high);
});

test('a second handle on the memory shares its blocks', () => {
  const first = new Heap();
  const second = new Heap(first.memory);
  const address = first.store(new Int32Array(5_000_000).fill(7));
  second.refresh();
  expect(second.ints(address, 5_000_000).at(-1)).toBe(7);
  second.free(address);
  expect(first.use.usedBytes).toBe(0);
  expect(() => first.free(address)).toThrow(/No block/);
});
