import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';

import { unzipSync, zipSync } from 'fflate';

import { readPack, writePack } from '../../../app/editor/files/pack.ts';
import { readBoxFile } from '../../../app/editor/graph/edits/boxFile.ts';
import { compileGraph } from '../../../engine/graph/compile/plan.ts';
import { parseGraph } from '../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../engine/graph/document/serialize.ts';
import { sampleFile } from '../../../engine/graph/testing/sample.ts';
import { registry } from '../../../nodes/index.ts';
import { checkProblems } from '../refusal.ts';
import { inParts, whole } from '../samples.ts';

const EXAMPLES = new URL('../../../examples/', import.meta.url);

const BOX_FILE = JSON.stringify({
  spindrift: 1,
  blackBoxes: [
    {
      id: 'inner',
      inputs: [
        { id: 'particle', to: ['fall.particle'] },
        { id: 'pull', to: ['fall.acceleration'] },
      ],
      nodes: [{ id: 'fall', type: 'Force' }],
    },
    {
      id: 'outer',
      outputs: [{ id: 'particle', from: 'each.particle' }],
      nodes: [
        { id: 'each', type: 'PPass' },
        { id: 'box', type: 'BlackBox', box: 'inner', params: { pull: [0, 1, 0] } },
      ],
      wires: [['each.particle', 'box.particle']],
    },
  ],
  sets: [{ id: 'main', nodes: [{ id: 'box', type: 'BlackBox', box: 'outer' }] }],
});

function compile(document) {
  const { problems } = compileGraph(document, registry);
  checkProblems(problems);
  assert.doesNotThrow(() => parseGraph(serializeGraph(document)), 'Once saved, it does not open');
  return problems[0]?.message;
}

export function graph() {
  const examples = readdirSync(EXAMPLES)
    .filter((name) => name.endsWith('.json'))
    .map((name) => readFileSync(new URL(name, EXAMPLES)));
  const samples = [JSON.stringify(sampleFile()), BOX_FILE, ...examples].map(whole);
  return { samples, run: (bytes) => compile(parseGraph(bytes)) };
}

export function box() {
  return { samples: [whole(BOX_FILE)], run: (bytes) => compile(readBoxFile(bytes, 'file')) };
}

export async function pack() {
  const assets = new Map(['a.obj', '../b.obj'].map((path) => [path, new Blob(['v 0 0 0'])]));
  const blob = await writePack({ name: 'a.drift.json', graph: parseGraph(BOX_FILE), assets });
  const stored = new Uint8Array(await blob.arrayBuffer());
  const files = unzipSync(stored);
  const zip = (parts) =>
    Buffer.from(zipSync(Object.fromEntries(Object.keys(files).map((name, at) => [name, parts[at]]))));
  const parts = Object.values(files);
  return {
    samples: [whole(stored), whole(zip(parts)), inParts(parts, zip)],
    run: (bytes) => void readPack(bytes),
  };
}
