import '../known-tasks.ts';
import { servePool } from '../pool-protocol.ts';

addEventListener('message', ({ data }) => servePool(data, () => postMessage('ready')), { once: true });
