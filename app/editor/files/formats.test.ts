import { gzipSync } from 'node:zlib';

import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';

import { LIMITS } from '../../../engine/limits.ts';
import { sampleGraph } from '../edits/testing/scene.ts';
import { fragmentOf, graphInFragment } from './link.ts';
import { readPack, writePack } from './pack.ts';
import { joinPath, pathFrom, sequenceMatcher } from './paths.ts';
import { bytesOf } from './transfer.ts';

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
const textsOf = async (assets) =>
  Object.fromEntries(await Promise.all([...assets].map(async ([path, blob]) => [path, await blob.text()])));

describe('packs', () => {
  test('a graph and its assets come back whole, and no entry leaves the folder', async () => {
    const texts = {
      'meshes/théière 1.obj': 'a',
      '../up.obj': 'b',
      'C:/far/up.obj': 'c',
      'a.drift.json': 'd',
      empty: '',
    };
    const assets = new Map(Object.entries(texts).map(([path, text]) => [path, new Blob([text])]));
    const bytes = await bytesOf(await writePack({ name: 'a.drift.json', graph: sampleGraph(), assets }));
    const pack = readPack(bytes);
    expect(pack.graph).toEqual(sampleGraph());
    expect(await textsOf(pack.assets)).toEqual(texts);
    const entries = Object.keys(unzipSync(bytes));
    expect(entries).toContain('meshes/théière 1.obj');
    expect(entries.filter((name) => /\.\.|:/.test(name))).toEqual([]);
  });

  test('format version 1 opens', async () => {
    const manifest =
      '{ "spindriftPack": 1, "graph": "g.drift.json", "assets": [["../m.obj", "outside/0/m.obj"]] }';
    const pack = readPack(
      zipOf({
        'spindrift-pack.json': manifest,
        'g.drift.json': '{ "spindrift": 1, "title": "T" }',
        'outside/0/m.obj': 'v',
      }),
    );
    expect(pack).toMatchObject({ name: 'g.drift.json', graph: { title: 'T' } });
    expect(await textsOf(pack.assets)).toEqual({ '../m.obj': 'v' });
  });

  test('a newer, foreign, cut or oversized one is refused with the cause', () => {
    const newer = zipOf({ 'spindrift-pack.json': '{ "spindriftPack": 2 }' });
    expect(() => readPack(newer)).toThrow('newer release');
    expect(() => readPack(zipOf({ other: '' }))).toThrow('not a whole Spindrift pack');
    expect(() => readPack(newer.slice(0, 60))).toThrow('cut short');
    const huge = Buffer.from(zipSync({ huge: new Uint8Array(3e6) }, { level: 0 }));
    huge.writeUInt32LE(LIMITS.zipBytes + 1, huge.lastIndexOf('PK\x01\x02') + 24);
    expect(() => readPack(huge)).toThrow('at most');
  });
});

describe('links', () => {
  test('a graph comes back whole, from characters that need no escaping', async () => {
    const fragment = fragmentOf(sampleGraph());
    expect(fragment).toMatch(/^#graph=[\w-]+$/);
    expect(await graphInFragment(fragment)).toEqual(sampleGraph());
    await expect(graphInFragment(fragment.slice(0, -20))).rejects.toThrow('cut short');
  });

  test('one that unpacks past the limit is refused', async () => {
    const huge = gzipSync(new Uint8Array(LIMITS.graphBytes + 1));
    await expect(graphInFragment(`#graph=${huge.toString('base64url')}`)).rejects.toThrow('at most 64 MiB');
  });
});

test('a path can be seen from another folder', () => {
  expect(pathFrom('shots/b', joinPath('shots/a', '../meshes/m.obj'))).toBe('../meshes/m.obj');
  expect(pathFrom('shots', joinPath('', 'm.obj'))).toBe('../m.obj');
  expect(pathFrom('', joinPath('shots', '/far/m.obj'))).toBe('/far/m.obj');
});

test('a run of # matches frames of at least its length, and nothing else', () => {
  const names = ['a (1).0001.ply', 'a (1).12345.ply', 'a (1).-0003.ply', 'a (1).001.ply', 'a (1)x0001.ply'];
  expect(names.filter((name) => sequenceMatcher('a (1).####.ply').test(name))).toEqual(names.slice(0, 3));
});
