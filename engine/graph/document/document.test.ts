import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { sampleFile } from '../testing/sample.ts';
import { migrate } from './migrations.ts';
import { graphFromJson, parseGraph } from './parse.ts';
import { serializeGraph } from './serialize.ts';

const text = serializeGraph(graphFromJson(sampleFile()));

describe('reading', () => {
  test('a byte-order mark, UTF-16 and CRLF change nothing', () => {
    const named = text.replace('"nozzle" }', '"nozzle", "color": "#123" }, { "id": "écume" }');
    const little = Buffer.from(named, 'utf16le');
    const marked = Buffer.from(`\ufeff${named}`, 'utf16le');
    const forms = [`\ufeff${named}`, named.replaceAll('\n', '\r\n')].map((form) => Buffer.from(form));
    for (const bytes of [
      ...forms,
      little,
      marked,
      Buffer.from(little).swap16(),
      Buffer.from(marked).swap16(),
    ]) {
      expect(parseGraph(bytes)).toEqual(JSON.parse(named));
    }
    expect(() => parseGraph(Buffer.from(named, 'latin1'), 'g')).toThrow(
      /^g: line 8, column \d+: This is not valid UTF-8/,
    );
  });

  test.each([
    ['{\n  "spindrift": 1,\n}', /line 3, column 1: Broken JSON.*comma too many/],
    ['{\r\n  "spindrift": 1\r\n  "sets": [] }', /line 3, column 3: Broken JSON: a comma is missing/],
    ['{ "spindrift": 1, "sets": [', /line 1, column 28.*cut short/],
    ['{ “spindrift”: 1 }', /column 3.*straight double quotes/],
    ['{\u00a0"spindrift": 1 }', /column 2.*non-breaking space/],
    ['{ "spindrift": 1 // note\n}', /no comments/],
    ['{ "spindrift": 1, "sets": [], "sets": [] }', /"sets" is given twice/],
    ['{ "spindrift": 1, "settings": { "fps": 1e999 } }', /too large/],
    ['', /empty/],
    ['['.repeat(100_000), /nested more than/],
    ['{ "name": "other" }', /not a Spindrift graph/],
    ['{ "spindrift": 2, "future": true }', /format version 2, which is newer/],
    ['{ "spindrift": 1,\n "setings": {} }', /line 2, column 13.*no key "setings". Did you mean "settings"/],
    ['{ "spindrift": 1, "settings": { "fps": "30" } }', /settings.fps must be a number/],
    ['{ "spindrift": 1, "settings": { "substeps": 1e9 } }', /settings.substeps must be at most 1000/],
    ['{ "spindrift": 1, "settings": { "frames": [9, 1] } }', /first frame must not come after/],
    [
      '{ "spindrift": 1, "sets": [{ "id": "a", "wires": [["a", "b.c"]] }] }',
      /sets\[0\].wires\[0\]\[0\].*"node.port"/,
    ],
    ['{ "spindrift": 1, "sets": [{ "nodes": [] }] }', /sets\[0\].id is missing/],
    ['{ "spindrift": 1, "parameters": { "p": { "type": "scaler", "value": 1 } } }', /Did you mean "scalar"/],
  ])('%#: a bad file says where and why', (source, message) => {
    expect(() => parseGraph(source)).toThrow(message);
  });

  test('what is left out takes its default', () => {
    expect(parseGraph('{ "spindrift": 1 }')).toEqual({
      spindrift: 1,
      settings: { fps: 30, frames: [1, 120], substeps: 1, seed: 0 },
      parameters: {},
      groups: [],
      sets: [],
    });
  });
});

describe('saving', () => {
  test('the text does not depend on the order of keys, and reads back the same', () => {
    const shuffled = (value, random) => {
      if (Array.isArray(value)) return value.map((item) => shuffled(item, random));
      if (typeof value !== 'object') return value;
      const entries = Object.entries(value).map(([key, item]) => [
        key,
        shuffled(item, random),
        random.next().value,
      ]);
      return Object.fromEntries(entries.sort((a, b) => a[2] - b[2]));
    };
    const isStable = (random) => serializeGraph(shuffled(sampleFile(), random)) === text;
    fc.assert(fc.property(fc.infiniteStream(fc.nat()), isStable), { seed: 2, numRuns: 30 });
    expect(JSON.parse(text)).toEqual(sampleFile());
  });

  test.each([
    (file) => (file.sets[0].nodes[2].params.rasterSize = 0.04),
    (file) => (file.sets[0].nodes[2].params.yGate = 0.5),
    (file) => (file.sets[1].nodes[1].params.acceleration[1] = -1),
    (file) => (file.sets[1].nodes[3].bypass = true),
    (file) =>
      (file.parameters.speed.value = {
        keys: [
          [1, 2],
          [9, 3, 'smooth'],
        ],
      }),
    (file) => (file.settings.seed = 8),
  ])('%#: one changed value is one changed line', (change) => {
    const file = sampleFile();
    change(file);
    const [before, after] = [text.split('\n'), serializeGraph(file).split('\n')];
    expect(after.length).toBe(before.length);
    expect(after.filter((line, index) => line !== before[index]).length).toBe(1);
  });

  test('a node of an unknown type is saved again with all that it held', () => {
    const file = sampleFile();
    file.sets[0].nodes.push({ id: 'new', type: 'Future', script: ['a', 'b'], params: { deep: { x: null } } });
    expect(JSON.parse(serializeGraph(parseGraph(JSON.stringify(file))))).toEqual(file);
  });
});

test('migrations run in order, from the version of the file on', () => {
  const migrations = {
    1: (file) => ({ ...file, log: `${file.log}a` }),
    2: (file) => ({ ...file, log: `${file.log}b` }),
  };
  const logs = [1, 2, 3].map((spindrift) => migrate({ spindrift, log: '' }, migrations, 3));
  expect(logs).toEqual(['ab', 'b', ''].map((log) => ({ spindrift: 3, log })));
});
