import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { listVdb, readVdb, worldFromIndex } from '../../app/volume/index.ts';
import { expect, readPly, test } from '../headless/command.ts';
import { blender, CORPUS, corpusFiles } from './outside.ts';

/** Its first run compiles it. */
test.describe.configure({ timeout: 900_000 });

/** Debian's OpenVDB 10 has no grids of halves. */
const TOO_NEW = 'half-grid.vdb';

function vdbfacts(folder, ...words) {
  const { error, status, stdout, stderr } = spawnSync(join(CORPUS, '../tools/vdbfacts'), words, {
    cwd: folder.path,
    encoding: 'utf8',
  });
  expect(status, error?.message ?? stdout + stderr).toBe(0);
  return stdout;
}

function spindrift(folder, ...words) {
  const { status, stdout, stderr } = folder.spindrift(...words);
  expect(status, stderr).toBe(0);
  return stdout;
}

const numbers = (value) => [value].flat().map(Number);
const sum = (values) => values.reduce((total, value) => total + value, 0);

function volumeFacts(grid, { probes = [] }) {
  const activeSum = [];
  for (const { value, size } of grid.activeValues())
    numbers(value).forEach((part, axis) => (activeSum[axis] = (activeSum[axis] ?? 0) + part * size ** 3));
  const accessor = grid.accessor();
  return {
    background: numbers(grid.background),
    activeSum,
    probes: probes.map(([at]) => [at, numbers(accessor.get(...at))]),
  };
}

function pointFacts(cloud, { attributeSums = {} }) {
  const sums = Object.keys(attributeSums).map((name) => [name, cloud.numbers(name).map(sum)]);
  return { points: cloud.count, attributeSums: Object.fromEntries(sums) };
}

/** Numbers are recorded to 12 digits, and sums of points' places are of 32-bit floats here. */
function expectClose(found, wanted, tolerance, where) {
  if (typeof wanted === 'object') {
    if (Array.isArray(wanted)) expect(found, where).toHaveLength(wanted.length);
    for (const key of Object.keys(wanted))
      expectClose(found[key], wanted[key], key === 'attributeSums' ? 1e-5 : tolerance, `${where}.${key}`);
  } else if (typeof wanted !== 'number') expect(String(found), where).toBe(wanted);
  else expect(Math.abs(found - wanted), where).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(wanted)));
}

function expectFacts(folder, path, answer) {
  const bytes = readFileSync(path);
  const summaries = JSON.parse(spindrift(folder, 'info', path, '--json')).grids;
  expect(summaries).toHaveLength(answer.grids.length);
  const left = [...answer.grids];
  listVdb(bytes).forEach(({ name, typeName, mapping }, index) => {
    const [wanted] = left.splice(
      left.findIndex((grid) => grid.name === name),
      1,
    );
    const {
      grids: [grid],
      points: [cloud],
    } = readVdb(bytes, { grids: (_, other) => other === index });
    const { indexMin, indexMax } = summaries[index];
    const found = {
      ...summaries[index],
      type: typeName,
      worldOfIndexMin: indexMin && worldFromIndex(mapping, indexMin),
      worldOfIndexMax: indexMax && worldFromIndex(mapping, indexMax),
      ...(grid ? volumeFacts(grid, wanted) : pointFacts(cloud, wanted)),
    };
    expect(found.activeVoxels).toBe(wanted.activeVoxels);
    expectClose(found, wanted, 1e-9, name);
    grid?.dispose();
  });
}

const files = ['public/vdb', 'made/vdb', 'surfacing']
  .flatMap(corpusFiles)
  .filter(({ name }) => name.endsWith('.vdb'));

for (const { name, path, answer: recorded } of files) {
  test(`${name} gives its facts, and OpenVDB finds a converted copy the same`, ({ folder }) => {
    const answer = recorded ?? JSON.parse(vdbfacts(folder, 'facts', path));
    expectFacts(folder, path, answer);
    for (const codec of ['zip', 'none', 'blosc']) {
      spindrift(folder, 'convert', path, 'copy.vdb', '--codec', codec);
      if (name !== TOO_NEW) vdbfacts(folder, 'diff', path, 'copy.vdb');
    }
    expectFacts(folder, join(folder.path, 'copy.vdb'), answer);
    expect(listVdb(folder.read('copy.vdb'))).toEqual(listVdb(readFileSync(path)));
  });
}

test('OpenVDB reads what we save as halves, and our particles as points', ({ folder }) => {
  const original = join(CORPUS, 'made/vdb/level-set.vdb');
  spindrift(folder, 'convert', original, 'half.vdb', '--half');
  vdbfacts(folder, 'diff', original, 'half.vdb', '5e-4');
  expect(folder.read('half.vdb').length).toBeLessThan(0.9 * readFileSync(original).length);
  spindrift(folder, 'convert', join(CORPUS, 'surfacing/points.ply'), 'points.ply');
  spindrift(folder, 'convert', 'points.ply', 'points.vdb');
  const { x, y, z, id } = readPly(folder.read('points.ply'));
  const [facts] = JSON.parse(vdbfacts(folder, 'facts', 'points.vdb')).grids;
  expectClose(
    facts,
    { points: x.length, attributeSums: { P: [x, y, z].map(sum), id: [sum(id)] } },
    0,
    'points',
  );
});

test('a liquid cache that Blender bakes opens, with its points', ({ folder }) => {
  blender(
    folder.path,
    `
import os
bpy.ops.mesh.primitive_cube_add(size=0.8, location=(0, 0, 0.3))
flow = bpy.context.object.modifiers.new('flow', 'FLUID')
flow.fluid_type = 'FLOW'
flow.flow_settings.flow_type = 'LIQUID'
bpy.ops.mesh.primitive_cube_add(size=2)
modifier = bpy.context.object.modifiers.new('domain', 'FLUID')
modifier.fluid_type = 'DOMAIN'
for key, value in dict(domain_type='LIQUID', resolution_max=24, cache_type='ALL', cache_directory=os.path.abspath('cache'),
                       cache_frame_end=3, cache_data_format='OPENVDB', cache_resumable=True).items():
    setattr(modifier.domain_settings, key, value)
bpy.ops.fluid.bake_all()`,
  );
  const path = join(folder.path, 'cache/data/fluid_data_0003.vdb');
  const answer = JSON.parse(vdbfacts(folder, 'facts', path));
  expectFacts(folder, path, answer);
  spindrift(folder, 'convert', path, 'copy.vdb');
  vdbfacts(folder, 'diff', path, 'copy.vdb');
  spindrift(folder, 'convert', path, 'liquid.ply');
  const { U, vz } = readPly(folder.read('liquid.ply'));
  const { attributeSums } = answer.grids.find(({ points }) => points > 1000);
  expectClose([sum(U), sum(vz)], [attributeSums.U[0], attributeSums.particles_velocity[2]], 1e-9, 'liquid');
});

test('Blender opens what a graph writes, and finds its surface', ({ folder }) => {
  const nodes = [
    {
      id: 'ball',
      type: 'FieldShape',
      params: { shape: 'sphere', radius: 1, position: [3, 0, 0], voxelSize: 0.05 },
    },
    ...['blosc', 'zip', 'none'].map((codec) => ({
      id: codec,
      type: 'FieldOut',
      params: { path: `${codec}.vdb`, codec, half: codec === 'zip' },
    })),
  ];
  const wires = nodes.slice(1).map(({ id }) => ['ball.field', `${id}.field`]);
  folder.write('ball.drift.json', { spindrift: 1, sets: [{ id: 'main', nodes, wires }] });
  spindrift(folder, 'run', 'ball.drift.json', '--frames', '1', '--out', '.');
  const radii = blender(
    folder.path,
    `
import os, mathutils
result = []
for codec in ['blosc', 'zip', 'none']:
    bpy.ops.object.volume_import(filepath=os.path.abspath(codec + '.vdb'))
    volume = bpy.context.object
    volume.data.grids.load()
    bpy.ops.mesh.primitive_cube_add()
    modifier = bpy.context.object.modifiers.new('mesh', 'VOLUME_TO_MESH')
    modifier.object, modifier.grid_name, modifier.threshold = volume, volume.data.grids[0].name, 0
    mesh = bpy.context.object.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    # Blender moves its mesh by half a voxel.
    radii = [(vertex.co - mathutils.Vector((3.025, 0.025, 0.025))).length for vertex in mesh.vertices]
    result += [min(radii), max(radii)]`,
  );
  expectClose(radii, Array(6).fill(1), 0.005, 'radii');
});
