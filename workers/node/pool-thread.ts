import { parentPort, workerData } from 'node:worker_threads';

import '../known-tasks.ts';
import { servePool } from '../pool-protocol.ts';

servePool(workerData, () => parentPort!.postMessage('ready'));
