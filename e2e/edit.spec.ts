// `spindrift edit` as a command: what it refuses, and a machine with no browser to open.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

import { expect, FILE, test } from './fixtures.ts';

const CLI = resolve('dist/cli.js');

test('bad input is refused with its cause, and a missing opener is no failure', async ({ editor, page }) => {
  editor.write('broken.drift.json', '{ "spindrift": 1,, }');
  const refusals = [
    [['broken.drift.json'], 1, 'line 1, column 18'],
    [['missing.txt'], 1, 'no such file'],
    [['nowhere/a.drift.json'], 1, 'no folder "nowhere"'],
    [['--port', '70000'], 2, 'from 0 to 65535'],
  ];
  for (const [words, status, cause] of refusals) {
    const result = spawnSync(process.execPath, [CLI, 'edit', ...words], {
      cwd: editor.folder,
      encoding: 'utf8',
      timeout: 30_000,
    });
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(cause) });
  }

  const server = spawn(process.execPath, [CLI, 'edit', FILE, '--port', '0'], {
    cwd: editor.folder,
    env: { PATH: editor.folder },
  });
  try {
    let messages = '';
    server.stderr.on('data', (text) => (messages += text));
    const [url] = await once(server.stdout, 'data');
    await expect.poll(() => messages).toContain('No browser could be started');
    await page.goto(String(url));
    await expect(page).toHaveTitle(`${FILE} – Spindrift`);
    expect(await editor.save()).toMatchObject({ spindrift: 1, sets: [{ id: 'main' }] });
    await page.close();
  } finally {
    server.kill();
  }
});
