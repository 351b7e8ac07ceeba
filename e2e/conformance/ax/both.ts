// Runs OpenVDB's vdb_ax and `spindrift ax` with the same words, on files made here.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

import { PointCloud, readVdb, VolumeGrid, writeVdb } from '../../../app/volume/index.ts';
import { storageOf } from '../../../engine/formats/vdb/points/codecs.ts';
import { readColumns } from '../../../engine/formats/vdb/points/edit.ts';
import { expect, ROOT } from '../../headless/command.ts';

export const TYPES =
  'bool int16 int32 int64 float double vec2i vec2f vec2d vec3i vec3f vec3d vec4i vec4f vec4d mat3f mat3d mat4f mat4d'.split(
    ' ',
  );

export const sizeOf = (type) => ({ vec: Number(type[3]), mat: type[3] ** 2 })[type.slice(0, 3)] ?? 1;

function run(folder, command, words) {
  const result = spawnSync(command, words, {
    cwd: folder.path,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 120_000,
  });
  if (result.error) throw new Error(`${command} failed: ${result.error.message}`);
  return result;
}

export const theirs = (folder, ...words) => run(folder, 'vdb_ax', words);
export const ours = (folder, ...words) =>
  run(folder, process.execPath, [join(ROOT, 'dist/cli.js'), 'ax', ...words]);

/** Both must succeed. They write ours.vdb and theirs.vdb, and this gives what each printed. */
export function both(folder, input, script, ...flags) {
  folder.write('script.ax', script);
  return Object.entries({ ours, theirs }).map(([name, program]) => {
    const { status, stdout, stderr } = program(
      folder,
      '-i',
      input,
      '-f',
      'script.ax',
      '-o',
      `${name}.vdb`,
      '--threads',
      '1',
      ...flags,
    );
    expect(
      status,
      `${name}: ${stderr
        .split('\n')
        .filter((line) => /error/i.test(line))
        .join('\n')}\n${script.slice(0, 2000)}`,
    ).toBe(0);
    return stdout;
  });
}

/** Two attributes of each type that OpenVDB can save, such as `vec3f_a` and `vec3f_b`, with values from the real vdb_ax. Those of `b` are never 0. */
export function writePoints(folder, count) {
  const column = (value) => Float32Array.from({ length: count }, (_, row) => value(row));
  const channels = [
    {
      name: 'position',
      type: 'vector',
      columns: [1, 2, 3].map((rate) => column((row) => 3 * Math.sin(rate * row))),
    },
    { name: 'id', type: 'int', columns: [Int32Array.from(column((row) => row))] },
  ];
  folder.write('bare.vdb', writeVdb([PointCloud.fromParticles({ count, channels })]));
  const part = (type, side) => {
    if (type === 'bool') return side === 'b' ? 'true' : 'rand() < 0.5';
    if (/int|i$/.test(type))
      return side === 'b'
        ? '(1 + floor(rand() * 9)) * (rand() < 0.5 ? 1 : -1)'
        : `(rand() - 0.5) * ${type === 'int64' ? '1e11' : '4e4'}`;
    return '(rand() - 0.5) * (rand() < 0.5 ? 2 : 20)';
  };
  const lines = TYPES.filter((type) => !/^vec[24]/.test(type)).flatMap((type) =>
    ['a', 'b'].map(
      (side) =>
        `${type}@${type}_${side} = ${sizeOf(type) === 1 ? part(type, side) : `{${Array(sizeOf(type)).fill(part(type, side))}}`};`,
    ),
  );
  expect(
    theirs(folder, '-i', 'bare.vdb', '-s', `rand(int64(i@id));\n${lines.join('\n')}`, '-o', 'points.vdb')
      .status,
  ).toBe(0);
}

/** A grid of each type, named as in `writePoints`, each with voxels that the others lack. */
export function writeVolumes(folder, types) {
  const grids = types.map((type, index) => {
    const grid = VolumeGrid.create(type, { name: `${type}_a`, voxelSize: 0.25 });
    const accessor = grid.accessor();
    for (let at = 0; at < 150; at++) {
      const part = (salt) =>
        (/int|i$/.test(type) ? Math.round : Number)(30 * Math.sin(at * 7 + salt + index));
      if ((at + index) % 9 > 0)
        accessor.set(
          (at % 5) - 2,
          (at % 3) * 9,
          at - 70,
          type === 'bool'
            ? part(0) > 0
            : sizeOf(type) > 1
              ? Array.from({ length: sizeOf(type) }, (_, salt) => part(salt))
              : part(0),
        );
    }
    return grid;
  });
  folder.write('volumes.vdb', writeVdb(grids));
}

/** Each attribute and group of a file's points, as a list for each point, in the order of their ids. */
export function pointsIn(folder, file) {
  const [cloud] = readVdb(folder.read(file)).points;
  const [ids] = cloud.count > 0 ? cloud.numbers('id') : [[]];
  const order = [...ids.keys()].sort((a, b) => ids[a] - ids[b]);
  const rows = (columns) => order.map((point) => columns.map((column) => column[point]));
  const found = {};
  for (const attribute of PointCloud.unwrap(cloud).points.attributes) {
    const { name, type, codec } = attribute;
    if (codec === 'grp') continue;
    const columns = Array.from(
      { length: codec === 'uvec' ? 3 : storageOf(attribute).parts },
      () => new (type === 'int64' ? BigInt64Array : Float64Array)(cloud.count),
    );
    readColumns(attribute, cloud.count, columns);
    found[name] = {
      kind: `${type} ${codec}`,
      rows: rows(codec === 'str' ? [cloud.texts(name)] : name === 'P' ? cloud.numbers('P') : columns),
    };
  }
  for (const name of cloud.groups)
    found[`group ${name}`] = { kind: 'group', rows: rows([cloud.group(name)]) };
  return found;
}

/** The first difference between two lists of rows, beyond a tolerance on the size of a row, or else `undefined`. */
export function differenceOf(found, wanted, tolerance = 0) {
  if (found.length !== wanted.length) return `${found.length} rows, not ${wanted.length}`;
  const row = wanted.findIndex((parts, at) => {
    const scale = Math.max(...parts.map((part) => (Number.isFinite(part) ? Math.abs(part) : 0)));
    return parts.some(
      (part, index) =>
        !Object.is(part, found[at][index]) &&
        !(tolerance > 0 && Math.abs(part - found[at][index]) <= tolerance * scale),
    );
  });
  return row < 0 ? undefined : `row ${row} is ${found[row]}, not ${wanted[row]}`;
}

export function expectSamePoints(folder, { tolerance = () => 0, describe = (name) => name } = {}) {
  const [found, wanted] = ['ours.vdb', 'theirs.vdb'].map((file) => pointsIn(folder, file));
  const kinds = (points) =>
    Object.fromEntries(Object.entries(points).map(([name, { kind }]) => [name, kind]));
  expect(kinds(found)).toEqual(kinds(wanted));
  const differences = Object.keys(wanted).flatMap((name) => {
    const difference = differenceOf(
      found[name].rows,
      wanted[name].rows,
      name === 'P' ? tolerance(name) || 2e-6 : tolerance(name),
    );
    return difference ? [`${describe(name)}: ${difference}`] : [];
  });
  expect(differences).toEqual([]);
}
