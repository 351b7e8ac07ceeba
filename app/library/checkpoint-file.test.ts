import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { expect, onTestFinished, test } from 'vitest';

import { place, simulate } from '../../nodes/testing/simulate.ts';

test.each([
  ['"inputs":[]', '"inputs":42', 'It is damaged.'],
  ['kits', 'kats', 'It is damaged.'],
  ['\n\xff\x0f', '\n\xff\x7f', 'a later version of Node'],
])('a checkpoint with a sound checksum is refused in words if %j is %j', async (sound, changed, message) => {
  const folder = mkdtempSync(join(tmpdir(), 'checkpoint'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [file, simulation] = [join(folder, 'a'), await simulate(1, (set) => place(set, 'a'))];
  await simulation.saveCheckpoint(file);
  const bytes = Buffer.from(readFileSync(file, 'latin1').replace(sound, changed), 'latin1');
  const content = bytes.subarray(bytes.indexOf('\n') + 1, -32);
  bytes.set(createHash('sha256').update(content).digest(), bytes.length - 32);
  writeFileSync(file, bytes);
  await expect(simulation.loadCheckpoint(file)).rejects.toThrow(message);
});
