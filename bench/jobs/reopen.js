// Opens, steps and closes every example, round after round, and notes the memory that is left after each round.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

import { Simulation } from 'spindrift';

const [ROUNDS, FRAMES] = [Number(process.argv[2]), 2];

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

const folder = join(import.meta.dirname, '../../examples');
const examples = readdirSync(folder).filter((name) => name.endsWith('.drift.json'));

/** @param {string} name */
async function play(name) {
  const simulation = await Simulation.create(join(folder, name));
  for (let frame = 0; frame < FRAMES; frame++) await simulation.step();
  simulation.displayFrame();
  simulation.dispose();
}

const left = [];
for (let round = 0; round < ROUNDS; round++) {
  for (const name of examples) await play(name);
  // Threads end, and what the collector has found is freed, only between turns of the event loop.
  for (let pass = 0; pass < 2; pass++) await setTimeout(50).then(collect);
  left.push(process.memoryUsage.rss());
}
console.log('RESULT', JSON.stringify({ left, examples: examples.length }));
