// How the thread that runs a simulation hands chunks to the pool's other threads, through atomics alone.
import { Heap, withArena } from '../engine/memory/heap.ts';
import { STOP_FAILED } from '../engine/memory/layout.ts';
import { taskNamed, type Task } from '../engine/memory/tasks.ts';
import { problemsOf } from '../engine/problem.ts';

/** The words of the pool's control block. The one that every thread counts on has its own cache line. */
export const CONTROL = {
  /** Goes up for each job. Idle threads sleep on it. */
  generation: 0,
  /** Whether threads may still join the job. */
  open: 1,
  /** How many have joined and not left. */
  joined: 2,
  chunks: 3,
  /** The address of the job's text. */
  job: 4,
  /** The address of the text of a failure on another thread. */
  failure: 5,
  nextChunk: 32,
  words: 64,
} as const;

/** What a new thread is sent. */
export interface PoolInvitation {
  memory: WebAssembly.Memory;
  control: number;
}

export function storeText(heap: Heap, value: unknown): number {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  const address = heap.allocate(4 + bytes.length);
  heap.i32[address / 4] = bytes.length;
  heap.u8.set(bytes, address + 4);
  return address;
}

export function loadText<T>(heap: Heap, word: number): T {
  const address = word >>> 0;
  return JSON.parse(
    new TextDecoder().decode(heap.u8.slice(address + 4, address + 4 + heap.i32[address / 4])),
  );
}

/** Takes chunks until there are none left. A failure stops every thread. */
export function takeChunks<Job>(heap: Heap, control: Int32Array, task: Task<Job>, job: Job): void {
  try {
    withArena(heap, (arena) => {
      heap.keepStock(arena);
      const runChunk = task.prepare(job, arena);
      while (!heap.stopped) {
        const chunk = Atomics.add(control, CONTROL.nextChunk, 1);
        if (chunk >= control[CONTROL.chunks]) break;
        runChunk(chunk);
      }
    });
  } catch (error) {
    Atomics.or(heap.stopWord, 0, STOP_FAILED);
    throw error;
  }
}

/** The whole life of one of the pool's threads. It ends only when the thread is terminated. */
export function servePool(invitation: PoolInvitation, onReady: () => void): never {
  const heap = new Heap(invitation.memory);
  const control = heap.ints(invitation.control, CONTROL.words);
  onReady();
  for (let seen = 0; ;) {
    Atomics.wait(control, CONTROL.generation, seen);
    seen = Atomics.load(control, CONTROL.generation);
    // Joining before looking means that the job cannot be closed and replaced under this thread.
    Atomics.add(control, CONTROL.joined, 1);
    try {
      if (Atomics.load(control, CONTROL.open) === 0) continue;
      heap.refresh();
      const { name, job } = loadText<{ name: string; job: unknown }>(heap, control[CONTROL.job]);
      takeChunks(heap, control, taskNamed(name), job);
    } catch (error) {
      const text = storeText(heap, problemsOf(error));
      if (Atomics.compareExchange(control, CONTROL.failure, 0, text) !== 0) heap.free(text);
    } finally {
      Atomics.sub(control, CONTROL.joined, 1);
      Atomics.notify(control, CONTROL.joined);
    }
  }
}
