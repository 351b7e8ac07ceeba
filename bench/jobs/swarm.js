// Runs the swarm example through the built package. Arguments: the count, and optionally the threads.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { Simulation } from 'spindrift';

const [count, threads] = process.argv.slice(2).map(Number);
const file = join(import.meta.dirname, '../../examples/swarm.drift.json');
const simulation = await Simulation.create(file, { parameters: { count }, threads });
const [first, last] = simulation.graph.settings.frames;

await simulation.seek(first + 1);
const started = performance.now();
await simulation.seek(last);
const milliseconds = (performance.now() - started) / (last - first - 1);

// The peak includes writing a frame.
const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
await simulation.writeOutputs(folder);
rmSync(folder, { recursive: true });
const peakBytes = 1024 * process.resourceUsage().maxRSS;
console.log('RESULT', JSON.stringify({ milliseconds, peakBytes, threads: simulation.threads }));
simulation.dispose();
