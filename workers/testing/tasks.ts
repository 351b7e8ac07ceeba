import { threadId } from 'node:worker_threads';

import { defineTask } from '../../engine/memory/tasks.ts';
import { SpindriftError } from '../../engine/problem.ts';

/** No chunk ends until `threads` of them have begun, so the job can finish only if that many take part. */
export const meet = defineTask(
  'test.meet',
  ({ table, threads, failOffMain, caller, bytes }, arena) =>
    (chunk) => {
      const { heap } = arena;
      const arrived = heap.ints(table, 1);
      Atomics.add(arrived, 0, 1);
      while (Atomics.load(arrived, 0) < threads && !heap.stopped)
        Atomics.wait(arrived, 0, Atomics.load(arrived, 0), 1);
      if (failOffMain && threadId !== caller)
        throw new SpindriftError('It broke.', { set: 'main', node: 'culprit' });
      const block = heap.allocate(bytes);
      heap.i32[(block + bytes) / 4 - 1] = chunk;
      heap.i32[table / 4 + 1 + chunk] += block;
    },
);
