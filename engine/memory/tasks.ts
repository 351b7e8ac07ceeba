// Work that is split into chunks, which any thread may take in any order.
import { withArena, type Arena, type Heap } from './heap.ts';

/** Elements in a chunk. Results are merged in chunk order, so this number is part of a graph's bits. */
export const CHUNK_SIZE = 4096;

export interface Task<Job> {
  name: string;
  /**
   * Called once on each thread that joins in; gives the function that does one chunk. `job` crosses
   * threads as JSON, so data goes by heap address. The arena lasts for this thread's part of the job.
   */
  prepare(job: Job, arena: Arena): (chunk: number) => void;
}

const tasks = new Map<string, Task<never>>();

/** Call it at the top of a module that the nodes import, so that every thread knows the task by name. */
export function defineTask<Job>(name: string, prepare: Task<Job>['prepare']): Task<Job> {
  const task = { name, prepare };
  tasks.set(name, task);
  return task;
}

export function taskNamed(name: string): Task<unknown> {
  const task = tasks.get(name);
  if (!task) throw new Error(`This thread does not know the task "${name}".`);
  return task as Task<unknown>;
}

/** A heap and the threads that work on it. The host hands this to the engine. */
export interface Machine {
  readonly heap: Heap;
  readonly threads: number;
  /**
   * Returns when every chunk is done. Throws `Cancelled`, or what a failing chunk threw. Jobs of one `kind`
   * cost alike for each chunk, which tells the pool when one is too small to share.
   */
  run<Job>(task: Task<Job>, job: Job, chunks: number, kind?: object): void;
}

/** Does all the work on the calling thread. */
export function serialMachine(heap: Heap): Machine {
  return {
    heap,
    threads: 1,
    run(task, job, chunks) {
      withArena(heap, (arena) => {
        const runChunk = task.prepare(job, arena);
        for (let chunk = 0; chunk < chunks && !heap.stopped; chunk++) runChunk(chunk);
      });
      heap.throwIfCancelled();
    },
  };
}
