import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll, expect, test } from 'vitest';

import { bytesOf, open } from '../../engine/formats/vdb/testing/samples.ts';
import { Sampler } from '../../engine/volume/sample.ts';
import { gridOf, machine } from '../../engine/volume/testing/grids.ts';
import { expectNear, place, rows } from '../testing/simulate.ts';
import { withFields } from './testing/fields.ts';

const folder = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(folder, { recursive: true }));

const run = (frames, build) => withFields(frames, build, {}, { file: join(folder, 'graph.drift.json') });

for (const frame of [1, 2]) {
  const ground = gridOf(9, ([, , z]) => z - 0.2, { name: 'ground', gridClass: 'level set', background: [2] });
  ground.tree.setTile({ level: 1, origin: [0, 0, -64], value: [-2], active: false });
  const vectors = ['v', 'Cd'].map((name) => gridOf(9, () => [1, 2, 3], { name, type: 'vec3f' }));
  const wind = gridOf(9, (_, [, , z]) => [0, 0, z], { name: 'wind', type: 'vec3f', gridClass: 'staggered' });
  writeFileSync(
    join(folder, `f.${frame}.vdb`),
    bytesOf([gridOf(2, () => frame, { name: 'density' }), ground, ...vectors, wind]),
  );
}

test('FieldIn plays a sequence, decodes the chosen grids, and a held file only once', async () => {
  const values = [];
  const { simulation, kept } = await run(1, ({ set, keep }) =>
    keep(
      set.add('FieldIn', { path: 'f.#.vdb', grids: 'den* v', frameOffset: 1, playback: 'hold', lastFrame: 2 })
        .field,
    ),
  );
  for (const frame of [1, 2, 3, 4]) {
    await simulation.seek(frame);
    values.push(new Sampler(kept.at(-1)[0]).at([0, 0, 0]));
  }
  expect(values).toEqual([1, 1, 2, 2]);
  expect(kept.at(-1).map(({ name }) => name)).toEqual(['density', 'v']);
  expect(new Set(kept.map(([{ tree }]) => tree)).size).toBe(2);
});

test("FieldIn's axis and scale move voxels, distances and directions, but not colours", async () => {
  const { last } = await run(1, ({ set, keep }) =>
    keep(set.add('FieldIn', { path: 'f.1.vdb', upAxis: 'z', unitScale: 10 }).field),
  );
  const [, ground, ...vectors] = last.map((grid) => new Sampler(grid));
  expectNear(
    [5, -60, 500].map((y) => ground.at([0, y, 0])),
    [3, -20, 20],
  );
  expectNear(
    vectors.map((sampler) => [0, 1, 2].map((axis) => sampler.at([0, 2, 0], axis))),
    [
      [10, 30, -20],
      [1, 2, 3],
      [0, 25, 0],
    ],
    1e-4,
  );
});

test('FieldIn says which file or grid is wrong', async () => {
  const attempt = (inputs) => run(1, ({ set, keep }) => keep(set.add('FieldIn', inputs).field));
  await expect(attempt({ path: 'f.1.vdb', grids: 'densty' })).rejects.toThrow(
    /f.1.vdb: No grid matches.*"density"/,
  );
  await expect(attempt({ path: 'f.7.vdb' })).rejects.toThrow(/f.7.vdb.*no such file/);
  const bytes = readFileSync(join(folder, 'f.1.vdb'));
  writeFileSync(join(folder, 'bad.vdb'), bytes.fill(255, bytes.length - 3000));
  await expect(attempt({ path: 'bad.vdb' })).rejects.toThrow(
    /node "FieldIn1".*bad.vdb: grid "wind": The file is/,
  );
});

test('FieldOut writes the chosen grids with their codec, on every frame', async () => {
  const { simulation } = await run(3, ({ set }) => {
    const { field } = set.add('FieldIn', { path: 'f.2.vdb' });
    set.add('FieldOut', { field, grids: 'density, Cd', codec: 'zip', half: true });
  });
  expect(await simulation.writeOutputs(folder)).toEqual(['field.0003.vdb']);
  const bytes = readFileSync(join(folder, 'field.0003.vdb'));
  expect(bytes.includes('zip + active values')).toBe(true);
  expect(
    open(bytes)
      .read(machine)
      .map((grid) => [grid.name, grid.stored.halving, new Sampler(grid).at([0, 0, 0])]),
  ).toEqual([
    ['density', 'saved', 2],
    ['Cd', 'saved', 1],
  ]);
});

test('points go out through ParticleOut, and come back through CacheIn but not FieldIn', async () => {
  const { simulation: written } = await run(1, ({ set }) => {
    place(set, 'a', { count: 300, radius: 2, speed: 1, spreadAngle: 180, size: 0.25 });
    set.add('ParticleOut', { group: 'a', path: 'points.vdb' });
  });
  await written.writeOutputs(folder);
  const { simulation } = await run(1, ({ set }) => set.add('CacheIn', { group: 'a', path: 'points.vdb' }));
  for (const channel of ['id', 'position', 'velocity', 'size'])
    expect(rows(simulation, 'a', channel)).toEqual(rows(written, 'a', channel));
  await expect(
    run(1, ({ set, keep }) => keep(set.add('FieldIn', { path: 'points.vdb' }).field)),
  ).rejects.toThrow('Read them with CacheIn');
  await expect(run(1, ({ set }) => set.add('CacheIn', { group: 'a', path: 'f.1.vdb' }))).rejects.toThrow(
    'It holds volumes, not particles',
  );
});
