// What a run saves, and a later one takes up.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { Simulation } from '../../../app/library/index.ts';
import { each, graphOf } from '../../../nodes/testing/simulate.ts';
import { inParts, whole } from '../samples.ts';

const FOLDER = join('out', 'fuzz', 'work');
const HASH_BYTES = 32;

function open(mode) {
  const graph = graphOf((set, builder) => {
    set.add('Recorder', { group: 'a', mode });
    set.add('PositionBorn', { group: 'a', rate: 100 });
    const objects = [builder.object('crate', 'Box')];
    const particle = set.add('ObjToParticle', { objects, group: 'a' }).birthParticle;
    set.add('VolumeFracture', { particle, group: 'a', maxChunks: 2 });
    const after = builder.set('after');
    after.add('Force', { particle: each(after, 'a') });
    after.add('MeshOut', { group: 'a', path: 'a.ply' });
  });
  mkdirSync(FOLDER, { recursive: true });
  return Simulation.create(graph, { threads: 1, file: join(FOLDER, 'graph') });
}

/** The first line, a line of JSON, and the rest. */
function linesOf(bytes) {
  const first = bytes.indexOf(10) + 1;
  const second = bytes.indexOf(10, first);
  return [bytes.subarray(0, first), bytes.subarray(first, second), bytes.subarray(second)];
}

export async function recording() {
  const recorder = await open('record');
  await recorder.step();
  const file = join(
    FOLDER,
    (await recorder.writeOutputs(FOLDER)).find((path) => path.endsWith('.drec')),
  );
  const [title, ...parts] = linesOf(readFileSync(file));
  const player = await open('play');
  const run = async (bytes) => {
    writeFileSync(file, bytes);
    player.timeline.reloadAssets();
    await player.step();
    player.displayFrame();
    for (const { pieces } of player.timeline.simulator.files()) Array.from(pieces(), () => undefined);
  };
  return { samples: [inParts(parts, (changed) => Buffer.concat([title, ...changed]))], run };
}

/** A state that passes its checksum is trusted from then on, so this goes no further than taking it up. */
export async function checkpoint() {
  const simulation = await open('record');
  const file = join(FOLDER, 'checkpoint');
  await simulation.step();
  await simulation.saveCheckpoint(file);
  const saved = readFileSync(file);
  const [title, ...parts] = linesOf(saved.subarray(0, -HASH_BYTES));
  const sealed = ([head, body]) =>
    Buffer.concat([title, head, body, createHash('sha256').update(head).update(body).digest()]);
  const run = (bytes) => {
    writeFileSync(file, bytes);
    return simulation.loadCheckpoint(file);
  };
  return { samples: [whole(saved), inParts(parts, sealed), inParts(parts, sealed)], run };
}
