// Reads a .vdb file with the npm package `openvdb`, which takes only a URL. Its `fetch` is given the bytes at once.
import { readFileSync } from 'node:fs';

import { loadVDB } from 'openvdb';

import { timeFirstAndLater } from '../jobs/repeat.js';

const { buffer } = new Uint8Array(readFileSync(process.argv[2]));
globalThis.fetch = async () => /** @type {Response} */ ({ arrayBuffer: async () => buffer });
await timeFirstAndLater(() => loadVDB(''));
