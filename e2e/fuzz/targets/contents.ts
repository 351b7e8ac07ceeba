// What `info` and `convert` do with a file.
import assert from 'node:assert';

import { summarize } from '../../../engine/formats/summary.ts';
import { read } from '../../../engine/formats/testing/files.ts';
import { withPointsAsParticles } from '../../../engine/formats/volume-contents.ts';
import { writeContents } from '../../../engine/formats/write.ts';
import { Heap } from '../../../engine/memory/heap.ts';
import { serialMachine } from '../../../engine/memory/tasks.ts';
import { freeAllBut } from '../../../engine/volume/grid.ts';

const machine = serialMachine(new Heap());

function checkMesh({ positions, triangles, normals, colors, uvSets, materialIds, parts }) {
  const vertices = positions.length / 3;
  assert(positions.every(Number.isFinite), 'A position is not finite');
  assert(
    triangles.every((vertex) => vertex < vertices),
    'A triangle has no such vertex',
  );
  for (const layer of [normals, colors]) assert(!layer || layer.length === 3 * vertices, 'A layer is uneven');
  for (const uvs of uvSets) assert(uvs.length === 2 * vertices, 'A UV set is uneven');
  assert(!materialIds || 3 * materialIds.length === triangles.length, 'The materials are uneven');
  const inParts = parts.reduce((sum, { triangleCount }) => sum + 3 * triangleCount, 0);
  assert(inParts === triangles.length, 'The parts do not add up');
}

function checkParticles({ count, channels }) {
  assert(new Set(channels.map(({ name }) => name)).size === channels.length, 'A channel is repeated');
  for (const { columns } of channels)
    assert(
      columns.every(({ length }) => length === count),
      'A column is uneven',
    );
}

function convertVolumes(contents) {
  try {
    summarize(contents, machine);
    const { particles } = withPointsAsParticles(contents);
    if (particles) checkParticles(particles);
    Array.from(writeContents('a.vdb', contents, machine, { codec: 'none' }), () => undefined);
  } finally {
    freeAllBut(machine.heap, []);
    assert(machine.heap.use.usedBytes === 0, 'Something is left in the heap');
  }
}

async function run(bytes) {
  const contents = await read(bytes);
  if (contents.kind === 'volume') convertVolumes(contents);
  else {
    if (contents.mesh) checkMesh(contents.mesh);
    else checkParticles(contents.particles);
    summarize(contents);
    Array.from(writeContents('a.ply', contents), () => undefined);
  }
  return [contents.format, contents.kind, ...contents.warnings].join();
}

export const reading = (...samples) => ({ samples, run });
