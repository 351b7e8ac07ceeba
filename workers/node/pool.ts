import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';

import { defaultThreads, ThreadPool, type SpawnThread } from '../pool.ts';

/** The build puts this file beside every other. */
const THREAD_FILE = 'pool-thread.js';

const spawn: SpawnThread = (invitation) => {
  // Flags such as --input-type or --import are meant for the user's own script.
  const worker = new Worker(new URL(THREAD_FILE, import.meta.url), { workerData: invitation, execArgv: [] });
  const ready = new Promise<void>((resolve, reject) => {
    worker.once('error', reject);
    worker.once('message', () => {
      // A script that forgets to dispose of its simulation must still end.
      worker.unref();
      resolve();
    });
  });
  return { ready, terminate: () => void worker.terminate() };
};

export function createNodePool(threads = defaultThreads(availableParallelism())): ThreadPool {
  return new ThreadPool(threads, spawn);
}
