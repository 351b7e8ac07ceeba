import { once } from 'node:events';
import { threadId, Worker } from 'node:worker_threads';

import { afterAll, beforeAll, expect, test } from 'vitest';

import { STOP_CANCELLED } from '../engine/memory/layout.ts';
import { Cancelled } from '../engine/problem.ts';
import { ThreadPool } from './pool.ts';
import { meet } from './testing/tasks.ts';

const pool = new ThreadPool(3, (workerData) => {
  const worker = new Worker(new URL('./testing/thread.js', import.meta.url), { workerData, execArgv: [] });
  return { ready: once(worker, 'message'), terminate: () => worker.terminate() };
});
const { heap } = pool;

beforeAll(() => pool.start(), 60_000);
afterAll(() => pool.dispose());

function run(chunks, options) {
  const table = heap.store(new Int32Array(1 + chunks));
  const job = { table, threads: 3, bytes: 16, caller: threadId, ...options };
  pool.run(meet, job, chunks);
  return [...heap.ints(table + 4, chunks)].map((block) => heap.i32[(block + job.bytes) / 4 - 1]);
}

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

test('all threads take part, each chunk is done once, and any thread may grow the heap', () => {
  expect(run(60, { bytes: 2 ** 20 })).toEqual(upTo(60));
});

test('jobs in quick succession do not mix', () => {
  for (let job = 0; job < 2000; job++)
    expect(run(2 + (job % 5), { threads: 1 })).toEqual(upTo(2 + (job % 5)));
});

test("another thread's failure keeps its place, and the pool goes on", () => {
  expect(() => run(9, { failOffMain: true })).toThrow('node "culprit" in set "main": It broke.');
  expect(run(9)).toEqual(upTo(9));
});

test('a cancelled job throws', () => {
  heap.stopWord.fill(STOP_CANCELLED);
  expect(() => run(9)).toThrow(Cancelled);
  heap.stopWord.fill(0);
});
