// Renders each example, or those named, for the README's gallery and the start screen, and writes that part of the README.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { chromium, type Page } from '@playwright/test';

import { GRAPH_EXTENSION } from '../app/project.ts';
import { parseGraph } from '../engine/graph/document/parse.ts';
import type { Graph } from '../engine/graph/document/types.ts';
import { launchOptions } from './browser.js';

/** The best moment of each, in the gallery's order. Any other example comes last, at the middle of its range. */
const FRAMES: Record<string, number> = {
  crumble: 76,
  'smoke-trails': 27,
  'dyed-liquid': 80,
  demolition: 66,
  campfire: 60,
  'dam-break': 24,
  fireworks: 100,
  cloud: 60,
  'mel-surface': 60,
  erode: 75,
  'frustum-fog': 1,
  'ax-displace': 40,
  sparks: 90,
  bridge: 54,
  vortex: 120,
  glass: 26,
  'mel-paint': 75,
  faucet: 80,
  flock: 140,
  turrets: 80,
  swarm: 116,
  tap: 50,
  fracture: 1,
  'surface-points': 1,
  'splat-mesh': 1,
};
const SIZE = '720x450';
const COPIES = [
  { folder: 'docs/gallery', extension: 'jpg', type: 'image/jpeg', width: 720, quality: 0.84 },
  { folder: 'app/editor/start/thumbnails', extension: 'webp', type: 'image/webp', width: 400, quality: 0.7 },
];
const COLUMNS = 3;

function graphOf(name: string): Graph {
  return parseGraph(readFileSync(`examples/${name}${GRAPH_EXTENSION}`));
}

function render(name: string, folder: string): Buffer {
  const [first, last] = graphOf(name).settings.frames;
  const frame = String(FRAMES[name] ?? Math.round((first + last) / 2));
  const options = ['--frames', frame, '--size', SIZE, '--out', join(folder, `${name}.#.png`)];
  execFileSync(process.execPath, ['dist/cli.js', 'render', `examples/${name}${GRAPH_EXTENSION}`, ...options]);
  return readFileSync(join(folder, `${name}.${frame}.png`));
}

async function encode(page: Page, png: Buffer, copy: (typeof COPIES)[number]): Promise<Buffer> {
  const address = await page.evaluate(
    async ({ source, width, type, quality }) => {
      const blob = await (await fetch(source)).blob();
      const image = await createImageBitmap(blob, { resizeWidth: width, resizeQuality: 'high' });
      const canvas = Object.assign(document.createElement('canvas'), { width, height: image.height });
      canvas.getContext('2d')!.drawImage(image, 0, 0);
      return canvas.toDataURL(type, quality);
    },
    { ...copy, source: `data:image/png;base64,${png.toString('base64')}` },
  );
  return Buffer.from(address.split(',')[1], 'base64');
}

function writeReadme(names: readonly string[]): void {
  const cells = names.map((name) => {
    const { title, description } = graphOf(name);
    const link = `<a href="examples/${name}${GRAPH_EXTENSION}">`;
    const picture = `<img src="docs/gallery/${name}.jpg" alt="" />`;
    return `    <td width="33%">${link}${picture}<br />${title}</a><br /><sub>${description}</sub></td>\n`;
  });
  const rows = Array.from(
    { length: Math.ceil(cells.length / COLUMNS) },
    (_, row) => `  <tr valign="top">\n${cells.slice(row * COLUMNS, (row + 1) * COLUMNS).join('')}  </tr>\n`,
  );
  const readme = readFileSync('README.md', 'utf8');
  writeFileSync(
    'README.md',
    readme.replace(/<table>.*<\/table>/s, () => `<table>\n${rows.join('')}</table>`),
  );
}

const files = readdirSync('examples').filter((file) => file.endsWith(GRAPH_EXTENSION));
const all = [
  ...new Set([...Object.keys(FRAMES), ...files.map((file) => file.slice(0, -GRAPH_EXTENSION.length))]),
];
const scratch = mkdtempSync(join(tmpdir(), 'spindrift-gallery-'));
const browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage();
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
    const png = render(name, scratch);
    for (const copy of COPIES) {
      mkdirSync(copy.folder, { recursive: true });
      writeFileSync(`${copy.folder}/${name}.${copy.extension}`, await encode(page, png, copy));
    }
    console.log(name);
  }
  writeReadme(all);
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
