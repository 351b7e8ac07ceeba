// NanoVDB and Field3D files, and levels of detail, against the corpus and the real programs.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import {
  gridAtLevel,
  mappingAt,
  Pager,
  readVdb,
  readVolumes,
  worldFromIndex,
  writeVdb,
} from '../../app/volume/index.ts';
import { sampleGrid } from '../../engine/formats/vdb/testing/samples.ts';
import { writeAs } from '../../engine/formats/write.ts';
import { machine } from '../../engine/volume/testing/grids.ts';
import { Accessor } from '../../engine/volume/tree/accessor.ts';
import { expect, test } from '../headless/command.ts';
import { CORPUS, corpusFiles } from './outside.ts';

const numbers = (value) => [value].flat().map(Number);

function expectNear(found, wanted, tolerance) {
  expect(found).toHaveLength(wanted.length);
  const errors = wanted.map((part, at) => Math.abs(found[at] - part) / Math.max(1, Math.abs(part)));
  expect(Math.max(...errors), `${found} for ${wanted}`).toBeLessThanOrEqual(tolerance);
}

function run(folder, program, ...words) {
  const { error, status, stdout, stderr } =
    program === 'spindrift'
      ? folder.spindrift(...words)
      : spawnSync(program, words, { cwd: folder.path, encoding: 'utf8', timeout: 60_000 });
  expect(status, error?.message ?? stdout + stderr).toBe(0);
  return stdout + stderr;
}

function expectGrid(grid, answer) {
  const { min, max } = grid.activeBox();
  expect([grid.name, grid.gridClass, grid.countActive(), min, max]).toEqual([
    answer.name,
    answer.class,
    answer.activeVoxels,
    answer.indexMin,
    answer.indexMax,
  ]);
  expectNear(
    [min, max].flatMap((index) => worldFromIndex(grid.mapping, index)),
    [...answer.worldOfIndexMin, ...answer.worldOfIndexMax],
    1e-10,
  );
  const sum = answer.activeSum.map(() => 0);
  for (const { value, size } of grid.activeValues())
    numbers(value).forEach((part, axis) => (sum[axis] += part * size ** 3));
  expectNear([...sum, ...numbers(grid.background)], [...answer.activeSum, ...answer.background], 1e-7);
  for (const [at, value] of answer.probes) expectNear(numbers(grid.accessor().get(...at)), value, 1e-7);
}

for (const { name, path, answer } of [...corpusFiles('made/nvdb'), ...corpusFiles('public/nvdb')]) {
  test(`${name} gives its recorded facts, and so does our copy when NanoVDB has read it`, async ({
    folder,
  }) => {
    const codec = /blosc|zip/.exec(name)?.[0] ?? 'none';
    run(folder, 'spindrift', 'convert', path, 'copy.nvdb', '--codec', codec);
    expect(run(folder, 'nanovdb_validate', '--verbose', 'copy.nvdb')).not.toMatch(/fail|error/i);
    run(folder, 'nanovdb_convert', 'copy.nvdb', 'copy.vdb');
    const files = [readFileSync(path), folder.read('copy.nvdb'), folder.read('copy.vdb')];
    const [original, copy, returned] = await Promise.all(
      files.map(async (bytes) => (await readVolumes(bytes)).grids),
    );
    // Debian's converter transposes a turned grid's matrix, even that of the original.
    if (name.includes('affine')) returned[0].mapping = copy[0].mapping;
    for (const grids of [original, copy, returned]) {
      expect(grids).toHaveLength(answer.grids.length);
      grids.forEach((grid, index) => expectGrid(grid, answer.grids[index]));
    }
  });
}

/** The greatest difference between two grids, on the active voxels, which must be the same ones, and beside them. */
function differenceOf(ours, theirs) {
  expect([ours.countActive(), ours.activeBox()]).toEqual([theirs.countActive(), theirs.activeBox()]);
  const [found, wanted] = [ours.accessor(), theirs.accessor()];
  let most = 0;
  for (const {
    index: [x, y, z],
  } of theirs.activeValues()) {
    if (!found.isActive(x, y, z)) return Infinity;
    for (const beside of [x, x + 1]) {
      const [a, b] = [found, wanted].map((accessor) => numbers(accessor.get(beside, y, z)));
      most = Math.max(most, ...a.map((part, axis) => Math.abs(part - b[axis])));
    }
  }
  return most;
}

test("our files have NanoVDB's own layout and bounds, for each type that it converts", async ({ folder }) => {
  const all = readVdb(readFileSync(join(CORPUS, 'made/vdb/all-types-zip.vdb'))).grids;
  const grids = all.filter(({ type }) => /^(float|double|int32|vec3f)$/.test(type));
  expect(grids).toHaveLength(4);
  for (const grid of grids) {
    folder.write('in.vdb', writeVdb([grid]));
    run(folder, 'nanovdb_convert', '--force', 'in.vdb', 'theirs.nvdb');
    run(folder, 'spindrift', 'convert', 'in.vdb', 'ours.nvdb', '--codec', 'none');
    const [theirs, ours] = ['theirs.nvdb', 'ours.nvdb'].map((name) => folder.read(name));
    // Up to the version: the sizes, the key of the name, the bounds, and the counts of voxels, nodes and tiles.
    expect(ours.subarray(16, 188).toString('hex')).toBe(theirs.subarray(16, 188).toString('hex'));
    for (const bytes of [theirs, ours])
      expect(differenceOf((await readVolumes(bytes)).grids[0], grid)).toBe(0);
  }
});

/** Prints what NanoVDB's own accessor finds at each voxel on its command line, in each grid of a file. */
const PROBE = `
#include <iostream>
#include <nanovdb/util/IO.h>
template <class T> void print(T value) { std::cout << " " << +value; }
template <class T> void print(nanovdb::Vec3<T> value) { for (int axis = 0; axis < 3; axis++) print(value[axis]); }
template <class T> void print(nanovdb::Vec4<T> value) { for (int axis = 0; axis < 4; axis++) print(value[axis]); }
template <class T> void probe(nanovdb::GridHandle<>& handle, nanovdb::Coord voxel) {
  if (auto* grid = handle.grid<T>()) print(grid->tree().isActive(voxel)), print(grid->tree().getValue(voxel));
}
int main(int count, char** words) {
  for (auto& handle : nanovdb::io::readGrids(words[1])) {
    for (int at = 2; at < count; at += 3) {
      nanovdb::Coord voxel(atoi(words[at]), atoi(words[at + 1]), atoi(words[at + 2]));
      probe<nanovdb::Vec3d>(handle, voxel), probe<int64_t>(handle, voxel), probe<bool>(handle, voxel);
      probe<nanovdb::ValueMask>(handle, voxel), probe<nanovdb::Fp16>(handle, voxel);
      probe<nanovdb::Vec4f>(handle, voxel), probe<nanovdb::Vec4d>(handle, voxel);
    }
  }
}`;

test("NanoVDB's accessor finds our values in the types that its converter lacks", async ({ folder }) => {
  const grids = ['vec3d', 'int64', 'bool', 'mask', 'float', 'vec4f', 'vec4d'].map((type) => sampleGrid(type));
  const voxels = [
    [1, 9, 2],
    [1, 0, 0],
    [9, 2, 3],
    [3, 3, 9],
    [3, 3, 17],
    [0, 0, 130],
    [9, 9, 4100],
    [9, 9, 8200],
    [-5, 7, 7],
    [-(2 ** 31), 2 ** 31 - 1, -1],
  ];
  folder.write(
    'all.nvdb',
    Buffer.concat([...writeAs('all.nvdb', 'volume', machine, grids, { codec: 'none', half: true })]),
  );
  folder.write('probe.cpp', PROBE);
  run(folder, 'g++', '-std=c++17', '-w', 'probe.cpp', '-o', 'probe');
  const found = run(folder, './probe', 'all.nvdb', ...voxels.flat().map(String));
  const wanted = grids.flatMap(({ tree }) =>
    voxels.flatMap((voxel) =>
      numbers([new Accessor(tree).isActive(...voxel), ...new Accessor(tree).value(...voxel)]),
    ),
  );
  expectNear(numbers(found.trim().split(' ')), wanted, 1e-3);
});

for (const [option, tolerance] of [
  ['--fp4', 0.05],
  ['--fp8', 0.003],
  ['--fp16', 2e-5],
  ['--half', 2e-5],
]) {
  test(`a level set quantised with ${option} keeps its values to within a step`, async ({ folder }) => {
    const path = join(CORPUS, 'made/vdb/level-set.vdb');
    if (option === '--half') run(folder, 'spindrift', 'convert', path, 'small.nvdb', option);
    else run(folder, 'nanovdb_convert', option, path, 'small.nvdb');
    expect(run(folder, 'nanovdb_validate', '--verbose', 'small.nvdb')).not.toMatch(/fail|error/i);
    const [grid] = (await readVolumes(folder.read('small.nvdb'))).grids;
    expect(differenceOf(grid, readVdb(readFileSync(path)).grids[0])).toBeLessThan(tolerance);
  });
}

for (const { name, path, answer } of [...corpusFiles('made/f3d'), ...corpusFiles('public/f3d')]) {
  test(`${name} gives its recorded values and places, whole, paged and converted`, async ({ folder }) => {
    // Field3D writes no values for a MAC layer in Ogawa. Those on record are from before the file was written.
    const isLost = (layer) => name.includes('ogawa') && layer.kind.startsWith('MAC');
    const said = run(folder, 'spindrift', 'convert', path, 'copy.vdb');
    expect(said.includes('left out')).toBe(answer.layers.some(isLost));
    const sources = [
      [readFileSync(path)],
      [readFileSync(path), new Pager(20_000)],
      [folder.read('copy.vdb')],
    ];
    for (const [turn, [bytes, pager]] of sources.entries()) {
      const { grids } = await readVolumes(bytes, { pager });
      const isCopy = turn === 2;
      expect(grids).toHaveLength(answer.layers.filter((layer) => !isLost(layer)).length);
      for (const layer of answer.layers) {
        if (isLost(layer) || (isCopy && layer.partition === 'frustumPerspective')) continue;
        const grid = grids.find(
          (each) => each.name === layer.layer && each.metadata.get('partition').value === layer.partition,
        );
        expect(['min', 'max'].map((end) => grid.metadata.get(`data_window_${end}`).value)).toEqual([
          layer.dataMin,
          layer.dataMax,
        ]);
        for (const { voxel, value, world, worldAtHalf } of layer.probes) {
          const place = worldFromIndex(grid.mapping, voxel);
          expectNear(place, world, 1e-9);
          expectNear(grid.sampler().vectorAt(place).slice(0, value.length), value, 1e-7);
          if (worldAtHalf && !isCopy)
            expectNear(worldFromIndex(mappingAt(grid.mapping, 0.5), voxel), worldAtHalf, 1e-9);
        }
      }
    }
  });
}

for (const name of [
  'made/vdb/level-set.vdb',
  'public/vdb/usd_density_heat.vdb',
  'public/vdb/houdini16_sphereCd_blosc.vdb',
]) {
  test(`the levels of ${name} are those of vdb_lod`, ({ folder }) => {
    const { grids } = readVdb(readFileSync(join(CORPUS, name)));
    for (const level of [0.5, 1, 1.25, 2, 3]) {
      run(folder, 'vdb_lod', join(CORPUS, name), 'levels.vdb', '-range', String(level), '-p');
      const theirs = readVdb(folder.read('levels.vdb')).grids;
      expect(theirs).toHaveLength(grids.length);
      for (const wanted of theirs) {
        const found = gridAtLevel(
          grids.find((grid) => grid.name === wanted.name),
          level,
        );
        expectNear(worldFromIndex(found.mapping, [1, 2, 3]), worldFromIndex(wanted.mapping, [1, 2, 3]), 1e-6);
        expect(differenceOf(found, wanted)).toBeLessThan(2e-6);
      }
    }
  });
}
