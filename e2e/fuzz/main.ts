// `npm run fuzz`. CONTRIBUTING.md describes it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';

import { TARGETS } from './targets/index.ts';

const FOLDER = join('out', 'fuzz');
const HANG_SECONDS = 12;
const MOST_MEMORY = 3 * 2 ** 30;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '60' },
    seed: { type: 'string', default: '1' },
    replay: { type: 'string' },
  },
});
const [seconds, firstSeed] = [Number(options.seconds), Number(options.seed)];
const names = positionals.length > 0 ? positionals : Object.keys(TARGETS);
if (!(seconds > 0 && Number.isInteger(firstSeed)) || !names.every((name) => Object.hasOwn(TARGETS, name))) {
  console.error('Usage: npm run fuzz -- [parser…] [--seconds N] [--seed N] [--replay FILE]');
  console.error(`The parsers are ${Object.keys(TARGETS).join(', ')}.`);
  process.exit(2);
}

/** Processor time, so that a busy machine neither shortens a run nor makes a case look hung. */
function now() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs cases until the time is up, or one of them stops the thread. Gives their count and their seconds. */
async function runThread(name, seed, allowed, note) {
  const shared = new Uint8Array(new SharedArrayBuffer(2 ** 24));
  // The count of cases begun, and the length of the last, whose bytes are in `shared`.
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const replayed = options.replay && readFileSync(options.replay);
  const thread = new Worker(new URL('thread.js', import.meta.url), {
    workerData: { name, seed, replayed, shared, counters },
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: 2048, stackSizeMb: 1 },
  });
  let started;
  let watch;
  await new Promise((resolve, reject) => {
    const stop = (words) =>
      resolve(note({ kind: `${words} ${seed}`, words, bytes: shared.slice(0, counters[1]) }));
    let last = { count: 0, time: now() };
    watch = setInterval(() => {
      if (counters[0] === 0 || counters[0] !== last.count) last = { count: counters[0], time: now() };
      if (now() - last.time > HANG_SECONDS) stop('It hangs.');
      else if (process.memoryUsage.rss() > MOST_MEMORY) stop('It fills the memory.');
      else if (now() - started > allowed && now() - last.time < 1) resolve();
    }, 200);
    thread.on('message', (message) => (message === 'ready' ? (started = now()) : note(message)));
    thread.on('error', (error) => (started === undefined && !replayed ? reject(error) : stop(error.stack)));
    thread.on('exit', resolve);
  });
  clearInterval(watch);
  await thread.terminate();
  return { cases: counters[0], spent: started === undefined ? allowed : now() - started };
}

async function fuzz(name) {
  const findings = new Map();
  const note = ({ kind, words, bytes }) => {
    process.exitCode = 1;
    if (options.replay) return console.log(words);
    const known = findings.get(kind);
    if (known?.length <= bytes.length) return;
    const file = known?.file ?? join(FOLDER, `${name}-${firstSeed}-${findings.size + 1}`);
    if (!known) console.log(`${file}: ${words.split('\n', 3).join('\n').slice(0, 600)}`);
    findings.set(kind, { file, length: bytes.length });
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, bytes);
  };
  let total = 0;
  for (let left = seconds, seed = 1000 * firstSeed; left > 0; seed++) {
    const { cases, spent } = await runThread(name, seed, left, note);
    total += cases;
    left -= spent;
  }
  if (!options.replay) console.log(`${name}: ${total} cases, ${findings.size} findings`);
}

for (const name of names) await fuzz(name);
