// Reads a .vdb file that is in memory, on one thread.
import { readFileSync } from 'node:fs';

import { readVdb } from 'spindrift/volume';

import { timeFirstAndLater } from './repeat.js';

const bytes = readFileSync(process.argv[2]);
await timeFirstAndLater(() => readVdb(bytes).grids.forEach((grid) => grid.dispose()));
