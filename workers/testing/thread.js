// A pool thread that runs from the sources, and knows the tests' tasks.
import { parentPort, workerData } from 'node:worker_threads';

import { register } from 'tsx/esm/api';

register();
await import('./tasks.ts');
const { servePool } = await import('../pool-protocol.ts');
servePool(workerData, () => parentPort.postMessage('ready'));
