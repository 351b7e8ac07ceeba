// The built editor on a graph, in Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import type { Browser, Locator, Page } from '@playwright/test';

import type { Graph, Point } from '../../engine/graph/document/types.ts';

export const ROOT = join(import.meta.dirname, '../..');

export function example(name: string): Graph {
  return JSON.parse(readFileSync(join(ROOT, `examples/${name}.drift.json`), 'utf8'));
}

export async function centerOf(locator: Locator): Promise<Point> {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return [x + width / 2, y + height / 2];
}

/** `instrument` runs in the page before the editor does. */
export async function withEditor<Result>(
  browser: Browser,
  graph: Graph,
  instrument: () => void,
  measure: (page: Page) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  writeFileSync(join(folder, 'bench.drift.json'), JSON.stringify(graph));
  const words = [join(ROOT, 'dist/cli.js'), 'edit', 'bench.drift.json', '--port', '0', '--no-open'];
  const server = spawn(process.execPath, words, { cwd: folder });
  const printed = Promise.race([once(server.stdout, 'data'), server.stderr.toArray()]).then(String);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  try {
    // tsx wraps each named function in a call of this, which the page would lack.
    await page.addInitScript('globalThis.__name = (value) => value;');
    await page.addInitScript(instrument);
    const url = (await printed).trim();
    if (!url.startsWith('http')) throw new Error(`spindrift edit did not start:\n${url}`);
    await page.goto(url);
    await page.locator('.status-bar[data-frame]').waitFor();
    await page.locator('[data-card]').first().waitFor();
    return await measure(page);
  } finally {
    await page.close();
    server.kill();
    rmSync(folder, { recursive: true, force: true });
  }
}
