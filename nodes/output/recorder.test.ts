import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll, beforeAll, expect, test } from 'vitest';

import { Simulation } from '../../app/library/index.ts';
import { readRecording, writeRecording } from '../../engine/formats/recording.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { piecesIn } from '../solvers/testing/wreck.ts';
import { each, graphOf, rows } from '../testing/simulate.ts';

const folder = mkdtempSync(join(tmpdir(), 'recorder'));
afterAll(() => rmSync(folder, { recursive: true }));

/** A set of spray and chunks, and after it a set in which those shed particles. */
function open(recorder, { speed = 3, later = () => {}, substeps = 2 } = {}) {
  const build = (set, graph) => {
    set.add('Recorder', { group: 'a', ...recorder });
    set.add('PositionBorn', { group: 'a', rate: 200, speed, spreadAngle: 40, lifeSpan: 0.2 });
    const objects = [graph.object('crate', 'Box')];
    set.add('VolumeFracture', {
      particle: set.add('ObjToParticle', { objects, group: 'a' }).birthParticle,
      group: 'a',
      maxChunks: 3,
    });
    set.add('Force', { particle: each(set, 'a') });
    const after = graph.set('after');
    after.add('Spawn', { particle: each(after, 'a'), group: 'b', mode: 'rate', rate: 20, speed: 1 });
    later(after);
  };
  return Simulation.create(graphOf(build, { substeps }), { threads: 1, file: join(folder, 'graph') });
}

const stateOf = (simulation, group = 'All') =>
  ['id', 'position', 'velocity', 'birthTime'].map((name) => rows(simulation, group, name));
const at = async (frame, opening) => {
  const simulation = await opening;
  await simulation.seek(frame);
  return simulation;
};

let recorded;
beforeAll(async () => {
  recorded = await open({});
  while (recorded.frame < 10) await recorded.step().then(() => recorded.writeOutputs(folder));
});

test("playing gives the recorded run's bits, whatever the set's rules say now", async () => {
  const played = await at(10, open({ mode: 'play' }, { speed: 99 }));
  expect(played.group('b').count).toBeGreaterThan(50);
  expect(stateOf(played)).toEqual(stateOf(recorded));
  expect(piecesIn(played, 'a').map(({ volume }) => volume)).toEqual(
    piecesIn(recorded, 'a').map(({ volume }) => volume),
  );
});

test('an offset delays it', async () => {
  const played = await at(3, open({ mode: 'play', frameOffset: 3 }));
  expect(played.group('All').count).toBe(0);
  await played.seek(13);
  expect(rows(played, 'a', 'position')).toEqual(rows(recorded, 'a', 'position'));
  expect(rows(played, 'a', 'birthTime')[5]).toBeCloseTo(rows(recorded, 'a', 'birthTime')[5] + 0.1, 6);
});

test('a particle that a later rule takes away does not come back', async () => {
  const played = await at(
    10,
    open({ mode: 'play' }, { later: (set) => set.add('Group', { particle: each(set, 'a'), group: 'c' }) }),
  );
  const ids = rows(played, 'All', 'id');
  expect([played.group('a').count, new Set(ids).size]).toEqual([0, ids.length]);
  expect(played.group('c').count).toBe(recorded.group('a').count);
});

test('a missing frame and other substeps are named', async () => {
  await expect(at(11, open({ mode: 'play' }))).rejects.toThrow(/set\.0011\.drec.*no such file/);
  await expect(at(1, open({ mode: 'play' }, { substeps: 1 }))).rejects.toThrow('with 2 substeps');
});

test('a damaged file is refused in words', () => {
  const channels = [{ name: 'id', type: 'int', initial: [0], columns: [Int32Array.of(1, 2)] }];
  const steps = [{ births: [0, 2], groups: [{ id: 'a', count: 2, channels }] }];
  const bytes = Buffer.concat([...writeRecording({ fps: 30, steps, shapes: [], kits: [], replaced: [] })]);
  expect(readRecording(bytes).steps).toEqual(steps);
  for (let length = 0; length < bytes.length; length++)
    expect(() => readRecording(bytes.subarray(0, length))).toThrow(SpindriftError);
  expect(() => readRecording(Buffer.from(String(bytes).replace('"count":2', '"count":9')))).toThrow(
    'damaged',
  );
});

test.each([
  ['"attributes":[{"name":', '"attributes":[{"gone":'],
  ['"materialIds":', '"materialIds":7,"was":'],
  ['"normals":', '"normals":null,"was":'],
])('a kit with %s changed is refused in words', (sound, changed) => {
  const text = readFileSync(join(folder, recorded.outputPaths()[0].replace('0010', '0001')), 'latin1');
  expect(() => readRecording(Buffer.from(text.replace(sound, changed), 'latin1'))).toThrow('do not fit');
});
