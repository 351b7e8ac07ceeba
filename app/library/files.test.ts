import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll, expect, test } from 'vitest';

import { writeWholeFile } from './files.ts';

const folder = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('pieces of any size may share one buffer, and be amended; a failure leaves the old file', async () => {
  const [file, sizes] = [join(folder, 'file'), [3, 0, 2 ** 21 - 3, 5_000_000, 1]];
  const buffer = new Uint8Array(5_000_000);
  await writeWholeFile(file, function* (amend) {
    for (const [mark, size] of sizes.entries()) yield buffer.fill(mark).subarray(0, size);
    amend(2, Uint8Array.of(9, 9));
  });
  const expected = Buffer.concat(sizes.map((size, mark) => Buffer.alloc(size, mark))).fill(9, 2, 4);
  expect(readFileSync(file).equals(expected)).toBe(true);

  const failing = writeWholeFile(file, function* () {
    yield buffer;
    throw new Error('No more');
  });
  await expect(failing).rejects.toThrow('No more');
  expect([readdirSync(folder), readFileSync(file).equals(expected)]).toEqual([['file'], true]);
});
