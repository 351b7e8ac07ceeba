// A made-up node that reads files, against the real server.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';

import { ProjectFolder } from '../../cli/server/folder.ts';
import { startServer } from '../../cli/server/server.ts';
import { registry, sampleGraph } from '../edits/testing/scene.ts';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'spindrift-')));
let server, assets, state, documents, engine;

beforeAll(async () => {
  for (const folder of ['shots', 'caches']) mkdirSync(join(root, folder));
  for (const name of ['a.01.ply', 'a.02.ply', 'a.old.ply']) writeFileSync(join(root, 'caches', name), name);
  const started = await startServer({ project: new ProjectFolder(root), site: root, port: 0 });
  server = started.server;
  const realFetch = fetch;
  vi.resetModules();
  vi.stubGlobal('fetch', (route, options) => realFetch(new URL(route, started.url), options));
  vi.stubGlobal('document', { querySelector: () => ({ content: '{}' }) });
  await import('./project.ts');
  vi.stubGlobal('document', undefined);
  vi.doMock('../store/declarations.ts', () => ({ registry }));
  assets = await import('./assets.ts');
  state = await import('./state.ts');
  documents = await import('../store/document.ts');
  engine = await import('../store/engine.ts');
});

afterAll(() => {
  vi.unstubAllGlobals();
  vi.doUnmock('../store/declarations.ts');
  vi.resetModules();
  server.closeAllConnections();
  server.close();
  rmSync(root, { recursive: true });
});

function reading(path) {
  const graph = sampleGraph();
  graph.sets[0].nodes[2].params.path = path;
  documents.loadGraph(graph);
  return graph;
}

const read = async (path) => new TextDecoder().decode(await assets.readAsset(path));

beforeEach(() =>
  state.useFile.setState({ location: { kind: 'project', path: 'shots/a.drift.json' }, assets: new Map() }),
);

test('assets are read relative to the graph, and again when they change', async () => {
  await assets.forgetAssets();
  const reloads = () => engine.useEngine.getState().assetReloads;
  const before = reloads();
  expect(await read('..\\caches\\a.old.ply')).toBe('a.old.ply');
  await assets.checkAssets();
  expect(reloads()).toBe(before);
  writeFileSync(join(root, 'caches', 'a.old.ply'), 'new');
  await assets.checkAssets();
  expect(reloads()).toBe(before + 1);
  await expect(read('../../up.ply')).rejects.toThrow("leaves the project's folder");
});

test('a pack gathers every frame of a sequence, and names a file that is missing', async () => {
  const gathered = await assets.gatherAssets(reading('../caches/a.##.ply'));
  expect([...gathered.keys()].sort()).toEqual(['../caches/a.01.ply', '../caches/a.02.ply']);
  await expect(assets.gatherAssets(reading('cup.obj'))).rejects.toThrow(
    'shots/cup.obj: There is no such file',
  );
});

test('a dropped file stands in for the one that the graph names', async () => {
  reading('../caches/a.##.ply');
  expect(assets.pathsWanting('b.01.ply')).toEqual([]);
  await assets.carryAssets(
    new Map(assets.pathsWanting('a.01.ply').map((path) => [path, new Blob(['dropped'])])),
  );
  expect(await read('./../caches/a.01.ply')).toBe('dropped');
});
