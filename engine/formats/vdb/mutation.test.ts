// Damaged copies of small files from our own writer.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { Heap } from '../../memory/heap.ts';
import { serialMachine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import { freeAllBut } from '../../volume/grid.ts';
import { sourceOf } from '../particle-table.ts';
import { read, sampleParticles } from '../testing/files.ts';
import { isVolume } from '../volume-file.ts';
import { pointGridOf } from './points/from-particles.ts';
import { particlesOf } from './points/particles.ts';
import { bytesOf, open, sampleGrid } from './testing/samples.ts';

const small = (type, description?) => sampleGrid(type, description, { far: false });
const source = sourceOf(sampleParticles(60).particles);
const points = pointGridOf([source], source.channels);
const float = small('float');
const asStream = (bytes) => bytes.fill(0, 20, 21);

const SAMPLES = Object.entries({
  blosc: bytesOf([float, { ...float, name: 'instance' }]),
  zip: bytesOf([small('vec3d')], { codec: 'zip', half: true }),
  none: bytesOf([small('int64')], { codec: 'none' }),
  points: bytesOf([points]),
  stream: asStream(bytesOf([small('bool'), points, float], { codec: 'none' })),
});

/** Far more than a file of some tens of kilobytes could fill, and far less than a damaged count asks for. */
const MOST_GROWTH = 32 * 2 ** 20;

const machine = serialMachine(new Heap());

/** Gives whether it was refused. A refusal must be one that the reader meant, and leave nothing in the heap. */
function attempt(bytes) {
  const before = process.memoryUsage().arrayBuffers;
  let grids;
  try {
    grids = open(bytes).read(machine);
    for (const grid of grids) if (!isVolume(grid)) particlesOf([grid], { warn: () => undefined });
    bytesOf(grids, {}, machine);
  } catch (error) {
    if (!(error instanceof SpindriftError)) throw error;
  }
  if (grids) freeAllBut(machine.heap, []);
  expect(machine.heap.use.usedBytes).toBe(0);
  expect(machine.heap.use.peakBytes + process.memoryUsage().arrayBuffers - before).toBeLessThan(MOST_GROWTH);
  return !grids;
}

const patches = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
  fc
    .constantFrom('ffffffff', 'ffffff7f', '00000080', '00000002', '02000000', '00000000')
    .map((hex) => Buffer.from(hex, 'hex')),
);

describe.each(SAMPLES)('%s', (_, whole) => {
  test('with bytes changed, is read or refused', () => {
    // Most of a small file is the zeros of its masks.
    const telling = [...whole.keys()].filter((at) => whole[at] !== 0);
    const place = fc.oneof(
      fc.nat(600),
      fc.nat(whole.length),
      fc.nat(telling.length - 1).map((index) => telling[index]),
    );
    const property = fc.property(
      fc.array(fc.tuple(place, patches), { minLength: 1, maxLength: 3 }),
      (edits) => {
        const bytes = Buffer.from(whole);
        for (const [at, patch] of edits) Buffer.from(patch).copy(bytes, at);
        attempt(bytes);
      },
    );
    fc.assert(property, { seed: 11, numRuns: Number(process.env.MUTATIONS ?? 150), unbiased: true });
  });

  test('cut short, is refused', () => {
    expect(attempt(whole)).toBe(false);
    for (let length = whole.length - 1; length >= 0; length -= 1 + Math.floor(whole.length / 150))
      expect(attempt(whole.subarray(0, length)), `at ${length} bytes`).toBe(true);
  });
});

test('a refusal names the file, the grid and the cause', async () => {
  const whole = bytesOf([small('float', { name: 'smoke' }), small('int32', { name: 'flags' })]);
  const changed = (at, text) => Buffer.from(whole).fill(text, at, at + text.length, 'latin1');
  const attempt = async (bytes) => (await read(bytes, 'a.vdb')).volumes.read(machine);
  await expect(attempt(whole.subarray(0, -9))).rejects.toThrow('a.vdb: grid "flags": The file is cut short');
  await expect(attempt(changed(8, '\xdd'))).rejects.toThrow(/^a.vdb: It is in version 221 .* Save it again/);
  await expect(attempt(changed(8, '\xe2'))).rejects.toThrow('a.vdb: It is in version 226');
  await expect(attempt(changed(1, 'X'))).rejects.toThrow(
    'a.vdb: It is named as OpenVDB, but does not begin like it',
  );
  const foreign = changed(whole.indexOf('int32_5_4_3'), 'int32_6');
  await expect(attempt(foreign)).rejects.toThrow(
    'a.vdb: grid "flags": Its type, "Tree_int32_6_4_3", is not one',
  );
  expect(machine.heap.use.usedBytes).toBe(0);
  const file = open(foreign);
  expect(file.read(machine, [file.grids[0]])[0].name).toBe('smoke');
  freeAllBut(machine.heap, []);
});
