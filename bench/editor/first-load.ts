// The bytes that the server sends to a browser with an empty cache, for the page and its workers together.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

import type { Browser, Page } from '@playwright/test';

import { ProjectFolder } from '../../app/cli/server/folder.ts';
import { startServer } from '../../app/cli/server/server.ts';
import type { Row } from '../report.ts';
import { ROOT } from './session.ts';

const SITE = join(ROOT, 'dist/editor');

/** All that the page names itself, which is what must come before the menus and the dock can show. */
function beforeLazyParts(): Row {
  const page = readFileSync(join(SITE, 'index.html'), 'utf8');
  const files = [...page.matchAll(/"\.\/(assets\/[^"]+)"/g)].map(([, path]) =>
    readFileSync(join(SITE, path)),
  );
  return {
    measure: 'Editor: its first load, before lazy parts',
    value: files.reduce((sum, bytes) => sum + gzipSync(bytes).length, 0) / 1000,
    unit: ' kB',
    target: { atMost: 1000 },
    detail: `gzip of the ${files.length} scripts and style sheets that the page names`,
  };
}

async function load(
  browser: Browser,
  until: string,
  visit: (page: Page, url: string) => Promise<void>,
): Promise<Row> {
  const project = new ProjectFolder(realpathSync(join(ROOT, 'examples')));
  const { url, server } = await startServer({ project, site: SITE, port: 0 });
  const sockets: Socket[] = [];
  const paths: string[] = [];
  server.on('connection', (socket) => sockets.push(socket));
  server.on('request', (request) => paths.push(request.url!));
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  try {
    await visit(page, url);
    await page.locator('.status-bar[data-frame]').waitFor();
    await page.locator('[data-panel=viewport] canvas[aria-busy=false]').waitFor();
    await page.waitForLoadState('networkidle');
    const pictures = paths.filter((path) => path.endsWith('.webp'));
    const pictureBytes = pictures.reduce((sum, path) => sum + statSync(join(SITE, path)).size, 0);
    return {
      measure: `Editor: fetched up to ${until}`,
      value: sockets.reduce((sum, { bytesWritten }) => sum + bytesWritten, -pictureBytes) / 1000,
      unit: ' kB',
      target: { atMost: 1000 },
      detail:
        `Brotli, with headers and the font, in ${paths.length} requests` +
        (pictures.length > 0
          ? `; thumbnails, which load as they near the view, add ${Math.round(pictureBytes / 1000)} kB`
          : ''),
    };
  } finally {
    await page.close();
    server.close();
  }
}

export async function measureFirstLoad(browser: Browser): Promise<Row[]> {
  return [
    beforeLazyParts(),
    await load(
      browser,
      "a first visit's picture of tap, with every panel and the engine",
      async (page, url) => {
        await page.goto(url);
        await page.locator('[data-card]').first().waitFor();
        await page.getByRole('button', { name: 'Pause' }).click();
      },
    ),
    await load(browser, 'the start screen, with all of the editor behind it', async (page, url) => {
      await page.addInitScript("localStorage.setItem('spindrift:visited', 'true');");
      await page.goto(url);
      await page.locator('.start-example').first().waitFor();
    }),
  ];
}
