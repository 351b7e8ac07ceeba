// Serves the built editor.
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { dirname, extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

import { SpindriftError } from '../../../engine/problem.ts';
import { PROJECT_TAG, type ProjectInfo } from '../../project.ts';
import { Refusal } from './refusal.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
};

export type Site = (path: string, response: ServerResponse) => Promise<void>;

function takesBrotli({ headers }: IncomingMessage): boolean {
  return String(headers['accept-encoding'])
    .split(/\s*,\s*/)
    .includes('br');
}

export function builtSite(): string {
  const site = join(dirname(fileURLToPath(import.meta.url)), 'editor');
  if (!existsSync(join(site, 'index.html')))
    throw new SpindriftError('The editor has not been built. Run "npm run build" first.');
  return site;
}

/** A request only picks from the files that were there at the start, so no path of its own reaches the disk. */
export async function loadSite(folder: string, project?: ProjectInfo): Promise<Site> {
  const names = (await readdir(folder, { recursive: true })).filter((name) => extname(name) !== '');
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, name]));
  files.set('/', 'index.html');
  const tag = `<meta name="${PROJECT_TAG}" content="${encodeURIComponent(JSON.stringify(project ?? {}))}" />`;

  return async (path, response) => {
    const name = files.get(path);
    if (name === undefined) throw new Refusal(404, 'There is no such page.');
    const packed = takesBrotli(response.req) ? files.get(`${path}.br`) : undefined;
    const bytes = await readFile(join(folder, packed ?? name));
    if (packed) response.setHeader('Content-Encoding', 'br');
    response.setHeader('Vary', 'Accept-Encoding');
    response.setHeader('Content-Type', TYPES[extname(name)] ?? 'application/octet-stream');
    // The names of these hold a hash of their content.
    if (path.startsWith('/assets/')) response.setHeader('Cache-Control', 'max-age=31536000, immutable');
    response.end(name === 'index.html' ? bytes.toString().replace('</head>', () => `${tag}</head>`) : bytes);
  };
}
