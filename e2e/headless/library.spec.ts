import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

import { samplesIn } from '../../scripts/testing/samples.ts';
import { expect, ROOT, test } from './command.ts';

function link(folder): void {
  mkdirSync(join(folder.path, 'node_modules'));
  symlinkSync(ROOT, join(folder.path, 'node_modules/spindrift'), 'junction');
}

for (const page of ['api.md', 'volume-api.md', 'large-volumes.md', 'ax.md']) {
  const samples = samplesIn(`docs/${page}`, 'js');

  test(`the samples in docs/${page} print what they say`, ({ folder }) => {
    link(folder);
    symlinkSync(join(ROOT, 'examples'), join(folder.path, 'examples'), 'junction');
    expect(samples.length).toBeGreaterThan(0);
    for (const code of samples) {
      folder.write('sample.mjs', code);
      const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`).join('');
      expect(
        execFileSync(process.execPath, ['sample.mjs'], { cwd: folder.path, encoding: 'utf8', env: {} }),
      ).toBe(promised);
    }
  });
}

test("the package's types catch a wrong node, port, value and wire", ({ folder }) => {
  link(folder);
  const lines = [
    "import { GraphBuilder } from 'spindrift';",
    "const set = new GraphBuilder().set('main');",
    "const { particle } = set.add('PPass');",
    "set.add('Force', { particle, acceleration: { keys: [[1, [0, 1, 0], 'smooth']] }, on: false });",
    "set.add('Forse');",
    "set.add('Force', { acceleratoin: [0, 1, 0] });",
    "set.add('Alignment', { type: 'travle' });",
    "set.add('Force', { acceleration: particle });",
  ];
  folder.write('sample.mts', lines.join('\n'));
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--pretty', 'false'];
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, ...flags, 'sample.mts'], {
    cwd: folder.path,
    encoding: 'utf8',
  });
  expect([...stdout.matchAll(/^sample.mts\((\d+)/gm)].map(([, line]) => Number(line))).toEqual([5, 6, 7, 8]);
});
