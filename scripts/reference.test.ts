import { readdirSync, readFileSync } from 'node:fs';

import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';

import { sampleFile } from '../engine/graph/testing/sample.ts';
import { generatedDocs } from './reference.ts';

test.each(Object.entries(generatedDocs()))('%s is current; if not, run `npm run docs`', (path, text) => {
  expect(readFileSync(path, 'utf8') === text).toBe(true);
});

test('the JSON Schema takes every example, and refuses what is not a graph', () => {
  const isValid = new Ajv2020({ strict: false }).compile(
    JSON.parse(readFileSync('docs/drift.schema.json', 'utf8')),
  );
  const names = readdirSync('examples').filter((name) => name.endsWith('.drift.json'));
  for (const graph of [
    sampleFile(),
    ...names.map((name) => JSON.parse(readFileSync(`examples/${name}`, 'utf8'))),
  ]) {
    expect(isValid(graph), JSON.stringify(isValid.errors)).toBe(true);
  }
  const broken = sampleFile();
  broken.sets[0].nodes[2].params.speed = { keys: [[1]] };
  expect([broken, { spindrift: 2 }, { spindrift: 1, set: [] }].map((graph) => isValid(graph))).toEqual([
    false,
    false,
    false,
  ]);
});
