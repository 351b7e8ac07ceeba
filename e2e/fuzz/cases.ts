// The thread that runs one parser's cases. The main thread watches it, and stops it if it hangs.
import { parentPort, workerData } from 'node:worker_threads';

import { mutate, randomFrom } from './mutate.ts';
import { refusalIn } from './refusal.ts';
import { TARGETS } from './targets/index.ts';

/** What any case may cost, and what each of its bytes may add. Compression packs by up to a thousand. */
const MOST_SECONDS = { fixed: 1.5, byte: 5e-6 };
const MOST_BYTES = { fixed: 2 ** 27, byte: 2000 };

const { name, seed, replayed, shared, counters } = workerData;
const { samples, run } = await TARGETS[name]();
const random = randomFrom(seed);

function cost() {
  const { user, system } = process.cpuUsage();
  return { seconds: (user + system) / 1e6, bytes: process.memoryUsage.rss() };
}

/** Gives what became of a file, in words that are the same for like outcomes. Throws for a finding. */
async function attempt(bytes) {
  counters[1] = bytes.copy(shared);
  Atomics.add(counters, 0, 1);
  const before = cost();
  let outcome;
  try {
    outcome = `read ${(await run(bytes)) ?? ''}`;
  } catch (error) {
    outcome = refusalIn(error);
  }
  const after = cost();
  if (after.seconds - before.seconds > MOST_SECONDS.fixed + MOST_SECONDS.byte * bytes.length)
    throw new Error(`It took ${(after.seconds - before.seconds).toFixed(1)} s.`);
  if (after.bytes - before.bytes > MOST_BYTES.fixed + MOST_BYTES.byte * bytes.length)
    throw new Error(`It took ${Math.round((after.bytes - before.bytes) / 2 ** 20)} MiB.`);
  return outcome;
}

const kindOf = (words) => words.split('\n')[0].replace(/".*"|[-\d][-+.,e\d]*/g, '');

function report(error, bytes) {
  const { message = String(error), stack = '' } = error;
  const kind = kindOf(message) + (/^ +at .*\/(app|engine|nodes)\/.*/m.exec(stack)?.[0] ?? '');
  parentPort.postMessage({ kind, words: stack || message, bytes });
}

if (replayed) await attempt(Buffer.from(replayed)).then(console.log, (error) => report(error, replayed));
else {
  // The first sample must be sound. They all load and compile code, which is no cost of a later case.
  await run(Buffer.from(samples[0].join(samples[0].parts)));
  for (const { parts, join } of samples) await attempt(join(parts)).catch(() => undefined);
  parentPort.postMessage('ready');

  // In place of coverage, a case that ends in a new way becomes a sample.
  const outcomes = new Set();
  const found = [];
  for (;;) {
    const sample = random.pick(found.length > 0 && random.below(3) === 0 ? found : samples);
    const parts = [...sample.parts];
    for (let left = random.pick([1, 1, 1, 2, 2, 3, 6]); left > 0; left--) {
      const index = random.below(parts.length);
      parts[index] = mutate(parts[index], random, random.pick(samples).parts[index] ?? parts[index]);
    }
    const bytes = Buffer.from(sample.join(parts));
    try {
      const outcome = kindOf(await attempt(bytes));
      if (!outcomes.has(outcome) && bytes.length < 2 * sample.join(sample.parts).length)
        found.push({ ...sample, parts });
      outcomes.add(outcome);
    } catch (error) {
      report(error, bytes);
    }
  }
}
