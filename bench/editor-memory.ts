// Opens every example in turn, round after round, and weighs the editor on an empty graph after each round.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

import { chromium, type Browser, type CDPSession, type Page } from '@playwright/test';

import { emptyGraph } from '../engine/graph/document/types.ts';
import { launchOptions } from '../scripts/browser.js';
import { countWebGlObjects } from '../scripts/webgl-objects.ts';
import { ROOT, withEditor } from './editor/session.ts';
import { figure, type Benchmark, type Row } from './report.ts';

/** The first round loads libraries and compiles code, so growth is counted from the end of it. */
const ROUNDS = Number(process.env.MEMORY_ROUNDS ?? 3);

/** It swings by tens of megabytes with what the allocators have yet to give back, so it has no target. */
const RESIDENT = "all of the browser's processes, resident, in MB";

type Weights = Record<string, number>;

/** Playwright has no session for a worker, so these go through the browser's. */
function askTarget(session: CDPSession, sessionId: string, method: string): Promise<Weights> {
  return new Promise((resolve, reject) => {
    session.on('Target.receivedMessageFromTarget', function listen({ message }) {
      const { id, result, error } = JSON.parse(message);
      // What has no id is an event, and not the answer.
      if (id === undefined) return;
      session.off('Target.receivedMessageFromTarget', listen);
      if (error) reject(new Error(`${method}: ${error.message}`));
      else resolve(result);
    });
    void session.send('Target.sendMessageToTarget', {
      sessionId,
      message: JSON.stringify({ id: 1, method }),
    });
  });
}

async function scriptBytes(
  browser: Browser,
  isWanted: (target: { type: string; title: string; url: string }) => boolean,
): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { targetId } = (await session.send('Target.getTargets')).targetInfos.find(isWanted)!;
  const { sessionId } = await session.send('Target.attachToTarget', { targetId, flatten: false });
  for (let pass = 0; pass < 3; pass++) await askTarget(session, sessionId, 'HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize, embedderHeapUsedSize } = await askTarget(
    session,
    sessionId,
    'Runtime.getHeapUsage',
  );
  await session.detach();
  return usedSize + backingStorageSize + embedderHeapUsedSize;
}

/** It takes in what no heap counts: WebAssembly's memories and code, and the software renderer's. */
async function residentBytes(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const sizes = execFileSync('ps', ['-o', 'rss=', '-p', processInfo.map(({ id }) => id).join()]);
  return String(sizes)
    .split('\n')
    .reduce((sum, kibibytes) => sum + 1024 * Number(kibibytes), 0);
}

async function chooseFromFileMenu(page: Page, item: string): Promise<void> {
  await page.getByRole('menubar').getByRole('menuitem', { name: 'File', exact: true }).click();
  await page.getByRole('menu').getByText(item, { exact: true }).click();
}

async function weigh(browser: Browser, page: Page): Promise<Weights> {
  await chooseFromFileMenu(page, 'New');
  await page.getByText('This graph is empty').waitFor();
  await page.locator('.status-bar[data-frame]').waitFor();
  await page.locator('[data-panel=viewport] canvas[aria-busy=false]').waitFor();
  return {
    "the page's heap, in MB": (await scriptBytes(browser, ({ type }) => type === 'page')) / 1e6,
    "the engine worker's heap, in MB":
      (await scriptBytes(browser, ({ url }) => url.includes('engine-worker'))) / 1e6,
    "the engine's shared heap in use, in MB":
      Number(await page.locator('.status-bar').getAttribute('data-heap-bytes')) / 1e6,
    'WebGL objects': await page.evaluate(() =>
      Object.values(webGlObjects).reduce((sum, count) => sum + count),
    ),
    workers: page.workers().length,
    [RESIDENT]: (await residentBytes(browser)) / 1e6,
  };
}

async function openAll(page: Page, count: number): Promise<void> {
  for (let at = 0; at < count; at++) {
    await chooseFromFileMenu(page, 'Examples…');
    await page.locator('.start-example').nth(at).click();
    await page.locator('.start').waitFor({ state: 'detached' });
    await page.locator('.status-bar[data-frame]').waitFor();
    const drawn = await page.evaluate(() => webGlPictures);
    await page.waitForFunction(
      (before) =>
        webGlPictures > before || document.querySelector('[data-panel=viewport] canvas[aria-busy=false]'),
      drawn,
    );
  }
}

async function run(): Promise<Row[]> {
  const count = readdirSync(join(ROOT, 'examples')).filter((file) => file.endsWith('.drift.json')).length;
  const browser = await chromium.launch(launchOptions());
  try {
    const graph = {
      ...emptyGraph(),
      sets: [{ id: 'main', nodes: [{ id: 'time', type: 'Time' }], wires: [] }],
    };
    const rounds = await withEditor(browser, graph, countWebGlObjects, async (page) => {
      page.setDefaultTimeout(120_000);
      await page.setViewportSize({ width: 900, height: 600 });
      const weights: Weights[] = [];
      for (let round = 0; round < ROUNDS; round++) {
        await openAll(page, count);
        weights.push(await weigh(browser, page));
      }
      return weights;
    });
    return Object.keys(rounds[0]).map((name) => ({
      measure: `Editor, growth for each round of all ${count} examples: ${name}`,
      value: (rounds.at(-1)![name] - rounds[0][name]) / (ROUNDS - 1),
      unit: '',
      target: name === RESIDENT ? undefined : { atMost: name.endsWith('MB') ? 1 : 0 },
      detail: `after each of ${ROUNDS} rounds: ${rounds.map((weights) => figure(weights[name])).join(', ')}`,
    }));
  } finally {
    await browser.close();
  }
}

export const editorMemory: Benchmark = { name: 'editor-memory', run };
