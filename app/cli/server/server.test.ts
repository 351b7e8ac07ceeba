import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterEach, beforeEach, describe, expect, test } from 'vitest';

import { LIMITS } from '../../../engine/limits.ts';
import { ABSENT } from '../../project.ts';
import { ProjectFolder } from './folder.ts';
import { startServer } from './server.ts';

let top, root, options, server, port;

beforeEach(async () => {
  top = realpathSync(mkdtempSync(join(tmpdir(), 'spindrift-')));
  root = join(top, 'my "project" <é>');
  for (const folder of [root, join(root, 'shots'), join(top, 'site')]) mkdirSync(folder);
  writeFileSync(join(top, 'site', 'index.html'), '<head></head>');
  writeFileSync(join(top, 'outside.drift.json'), 'outside');
  writeFileSync(join(root, 'a.drift.json'), 'first');
  writeFileSync(join(root, '.hidden'), 'outside');
  writeFileSync(join(root, 'shots', 'ré #1 + 50%.html'), '<script></script>');
  symlinkSync(top, join(root, 'up'));
  symlinkSync(join(top, 'outside.drift.json'), join(root, 'link.drift.json'));
  symlinkSync(join(top, 'new.drift.json'), join(root, 'dangling.drift.json'));
  symlinkSync(join(root, '.hidden'), join(root, 'shown'));
  options = { project: new ProjectFolder(root, 'a.drift.json'), site: join(top, 'site'), port: 0 };
  ({ server } = await startServer(options));
  port = server.address().port;
});

afterEach(() => {
  server.closeAllConnections();
  server.close();
  rmSync(top, { recursive: true });
});

/** Sends the path as it is written, which `fetch` would not. */
function ask(path, { method = 'GET', headers = {}, body = undefined } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request({ host: '127.0.0.1', port, path, method, headers }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    });
    sent.on('error', reject).end(body);
  });
}

const file = (path) => `/api/file?${new URLSearchParams({ path })}`;
const put = (path, body, version) =>
  ask(file(path), { method: 'PUT', body, headers: { 'If-Match': version } });
const versionOf = async (path) => (await ask(file(path))).headers.etag;

describe('who is answered', () => {
  test('it listens on loopback, and isolates its page under a strict policy', async () => {
    expect(server.address().address).toBe('127.0.0.1');
    const { headers, text } = await ask('/');
    expect(headers['cross-origin-opener-policy']).toBe('same-origin');
    expect(headers['cross-origin-embedder-policy']).toBe('require-corp');
    expect(headers['content-security-policy']).toContain("script-src 'self' 'wasm-unsafe-eval';");
    const info = JSON.parse(decodeURIComponent(/content="([^"<>]*)"/.exec(text)[1]));
    expect(info).toMatchObject({ name: 'my "project" <é>', file: 'a.drift.json' });
  });

  test('other hosts, origins and sites are refused on every route', async () => {
    const strangers = [
      { Host: `rebound.invalid:${port}` },
      { Host: `127.0.0.1.rebound.invalid:${port}` },
      { Origin: 'https://elsewhere.invalid' },
      { Origin: `http://127.0.0.1:${port + 1}` },
      { Origin: 'null' },
      { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Mode': 'no-cors' },
    ];
    for (const headers of strangers) {
      for (const path of ['/', file('a.drift.json')]) expect((await ask(path, { headers })).status).toBe(403);
      const save = { method: 'PUT', body: 'x', headers: { ...headers, 'If-Match': ABSENT } };
      expect((await ask(file('b.drift.json'), save)).status).toBe(403);
    }
    const own = { Host: `localhost:${port}`, Origin: `http://localhost:${port}` };
    expect((await ask(file('a.drift.json'), { headers: own })).text).toBe('first');
    const link = { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Mode': 'navigate' };
    expect((await ask('/', { headers: link })).status).toBe(200);
  });

  test('a port that is taken is named', async () => {
    await expect(startServer({ ...options, port })).rejects.toThrow(`Port ${port} is in use`);
  });
});

describe('what is served', () => {
  test('a file with an awkward name comes whole, and never as a page', async () => {
    const { text, headers } = await ask(file('shots/ré #1 + 50%.html'));
    expect(text).toBe('<script></script>');
    expect(headers['content-type']).toBe('application/octet-stream');
  });

  test('nothing outside the folder, and nothing hidden', async () => {
    const paths = ['../outside.drift.json', 'shots/../../outside.drift.json', '..\\outside.drift.json'];
    paths.push(
      join(top, 'outside.drift.json'),
      'link.drift.json',
      'up/outside.drift.json',
      '.hidden',
      'shown',
    );
    for (const path of paths) expect((await ask(file(path))).status, path).toBe(403);
    for (const path of ['..', 'up']) expect((await ask(`/api/folder?path=${path}`)).status).toBe(403);
    const raw = [
      '/../outside.drift.json',
      '/%2e%2e/outside.drift.json',
      '/..%2foutside.drift.json',
      '/%',
      '//',
    ];
    raw.push(
      ...['%2e%2e%2f', '%252e%252e%252f', '%00'].map((up) => `/api/file?path=${up}outside.drift.json`),
    );
    for (const path of raw) expect([400, 403, 404], path).toContain((await ask(path)).status);
    expect(JSON.parse((await ask('/api/folder')).text)).toEqual([
      { name: 'a.drift.json', isFolder: false },
      { name: 'shots', isFolder: true },
    ]);
  });

  test('versions follow the content, and tell nothing of files outside', async () => {
    const body = JSON.stringify(['a.drift.json', 'none.ply', '../outside.drift.json']);
    const versions = async () => JSON.parse((await ask('/api/versions', { method: 'POST', body })).text);
    const before = await versions();
    expect(before.slice(1)).toEqual([ABSENT, ABSENT]);
    writeFileSync(join(root, 'a.drift.json'), 'other');
    expect((await versions())[0]).not.toBe(before[0]);
    expect((await ask('/api/versions', { method: 'POST', body: '{' })).status).toBe(400);
  });
});

describe('saving', () => {
  test('replaces the version that was read, keeps its mode and leaves nothing behind', async () => {
    chmodSync(join(root, 'a.drift.json'), 0o640);
    const names = readdirSync(root);
    const saved = await put('a.drift.json', 'second', await versionOf('a.drift.json'));
    expect(saved.headers.etag).toBe(await versionOf('a.drift.json'));
    expect(readFileSync(join(root, 'a.drift.json'), 'utf8')).toBe('second');
    expect(statSync(join(root, 'a.drift.json')).mode & 0o777).toBe(0o640);
    expect((await put('a.drift.json', 'third', ABSENT)).status).toBe(412);
    expect(readdirSync(root)).toEqual(names);
  });

  test('of several saves from one version, exactly one wins', async () => {
    const version = await versionOf('a.drift.json');
    const texts = ['one', 'two', 'three', 'four'];
    const statuses = (await Promise.all(texts.map((text) => put('a.drift.json', text, version)))).map(
      (r) => r.status,
    );
    expect(statuses.toSorted()).toEqual([204, 412, 412, 412]);
    expect(readFileSync(join(root, 'a.drift.json'), 'utf8')).toBe(texts[statuses.indexOf(204)]);
  });

  test('writes only graphs, only inside the folder, and only up to the limit', async () => {
    expect((await put('shots/b.drift.json', 'new', ABSENT)).status).toBe(204);
    const refused = [
      'run.sh',
      '../new.drift.json',
      'up/new.drift.json',
      'link.drift.json',
      'dangling.drift.json',
    ];
    for (const path of refused) expect([403, 404], path).toContain((await put(path, 'x', ABSENT)).status);
    expect(readdirSync(top)).not.toContain('new.drift.json');
    expect(readFileSync(join(top, 'outside.drift.json'), 'utf8')).toBe('outside');
    expect((await ask(file('a.drift.json'), { method: 'PUT', body: 'x' })).status).toBe(428);
    const headers = { 'If-Match': ABSENT, 'Content-Length': LIMITS.graphBytes + 1 };
    expect((await ask(file('c.drift.json'), { method: 'PUT', headers })).status).toBe(413);
  });
});
