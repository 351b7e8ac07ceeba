// What a script runs on, and what the command line does around it.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

import { listVdb, readVdb } from '../../../app/volume/index.ts';
import { writeVdb } from '../../../engine/formats/vdb/write.ts';
import { machine } from '../../../engine/kernel/testing/run.ts';
import { uniformMapping } from '../../../engine/volume/mapping.ts';
import { Accessor } from '../../../engine/volume/tree/accessor.ts';
import { Tree } from '../../../engine/volume/tree/tree.ts';
import { expect, test } from '../../headless/command.ts';
import { CORPUS } from '../outside.ts';
import { both, expectSamePoints, ours, theirs, writePoints, writeVolumes } from './both.ts';

const made = (name) => join(CORPUS, 'made/vdb', `${name}.vdb`);

/** Grids with voxels, and with active and inactive tiles of each level up to `highest`. */
function writeTiles(folder, highest) {
  const mappings = {
    a: uniformMapping(0.1),
    b: uniformMapping(0.1),
    c: uniformMapping(0.2, [0.13, 0.02, 0.03]),
    d: uniformMapping(0.2, [0.1, 0, 0]),
  };
  const grids = Object.entries(mappings).map(([name, mapping], index) => {
    const tree = Tree.create(machine.heap, 'float', [0.5]);
    for (const level of [3, 2, 1]) {
      const span = [0, 8, 128, 4096][level];
      for (const side of [-1, 1])
        tree.setTile({
          level,
          origin: [side * span, 8 * index, 0],
          value: [level + index],
          active: side > 0 && level <= highest,
        });
    }
    const accessor = new Accessor(tree);
    for (let at = 0; at < 90; at++)
      accessor.set((at * 7) % 23, at % 11, at % (5 + index), at / 4, at % 3 > 0);
    return { name, gridClass: 'unknown', mapping, tree };
  });
  folder.write('tiles.vdb', Buffer.concat([...writeVdb(machine, grids)]));
}

/** The same shape of tree, with the same values and states, whether active or not. */
function expectSameGrids(folder, label) {
  const [found, wanted] = ['ours.vdb', 'theirs.vdb'].map((file) => readVdb(folder.read(file)).grids);
  const describe = ({ name, type, mapping, gridClass }) => [name, type, mapping, gridClass];
  expect(found.map(describe), label).toEqual(wanted.map(describe));
  found.forEach((grid, at) => {
    const [own, other] = [grid, wanted[at]].map((side) => {
      const { tree } = side.constructor.unwrap(side);
      const leaves = tree
        .leaves()
        .map((leaf) =>
          Buffer.concat([
            tree.heap.u8.subarray(leaf, leaf + 12),
            tree.heap.u8.subarray(leaf + 16, leaf + 80),
            Buffer.from(tree.valuesOf(leaf).slice().buffer),
          ]),
        );
      return Buffer.concat([
        ...leaves,
        Buffer.from(
          [...tree.tiles()].map(({ level, origin, value, active }) => [level, origin, value, active]).join(),
        ),
      ]);
    });
    expect(own.equals(other), `${label}: grid ${grid.name}`).toBe(true);
  });
  for (const grid of [...found, ...wanted]) grid.dispose();
}

const SETTINGS = [
  [],
  ['--tile-stream', 'ON', '--node-iter', 'ALL'],
  ['--tile-stream', 'OFF', '--tree-level', '1:2'],
  ['--tile-stream', 'AUTO'],
  ['--node-iter', 'OFF'],
  ['--tree-level', '2', '--node-iter', 'ALL'],
  ['--tree-level', '0:0'],
];

for (const script of [
  '@a = @a * 2 + 1;',
  '@a += getcoordx() / 16 + getcoordy() / 100 * (getcoordz() % 2);',
  '@a = @b + @c + @d; @b = 0; @c += @a;',
]) {
  test(`iteration, levels and streaming for ${script}`, ({ folder }) => {
    writeTiles(folder, 2);
    for (const flags of SETTINGS) {
      both(folder, 'tiles.vdb', script, ...flags);
      expectSameGrids(folder, flags.join(' '));
    }
  });
}

test("the root's tiles, new grids and bindings", ({ folder }) => {
  writeTiles(folder, 3);
  for (const [script, ...flags] of [
    ['@a += @b + getcoordx();', '--tile-stream', 'OFF', '--node-iter', 'ALL'],
    ['@a *= 3; @b -= 1;', '--tree-level', '3:3'],
    ['v@fresh = 1; @a += @none + i@a2; int64@b = 2;', '--tile-stream', 'OFF'],
    ['@first += @second;', '--bindings', 'first:b,second:a', '--tile-stream', 'OFF'],
  ]) {
    both(folder, 'tiles.vdb', script, ...flags);
    expectSameGrids(folder, script);
  }
});

test("other programs' grids: every type, a frustum and instances", ({ folder }) => {
  const names = (file) => listVdb(folder.read(file)).map(({ name }) => name);
  for (const name of ['all-types-zip', 'frustum', 'instanced-affine']) {
    // Debian's OpenVDB warns on standard output of a version that it does not know.
    expect(folder.spindrift('convert', made(name), 'input.vdb').status).toBe(0);
    const grids = listVdb(folder.read('input.vdb'))
      .filter(({ type }) => type !== 'mask')
      .slice(0, name === 'instanced-affine' ? 1 : undefined);
    const script = grids.map(
      ({ type, name: own }) =>
        `${type}@${own} += ${name === 'all-types-zip' ? '2' : 'floor(100 * p.x + 7 * p.z + 0.123)'};`,
    );
    both(
      folder,
      'input.vdb',
      `${name === 'all-types-zip' ? '' : 'vec3d p = getvoxelpws();'}${script.join('\n')}`,
    );
    expect(names('ours.vdb').sort()).toEqual(names('theirs.vdb').sort());
    expectSameGrids(folder, name);
  }
});

test('points move, die and change groups', ({ folder }) => {
  writePoints(folder, 2000);
  both(
    folder,
    'bare.vdb',
    `@v = @P * 2; @P += {1.0f, -40.0f, 0.0f} * (i@id % 3);
     if (i@id % 5 == 0) deletepoint();
     if (i@id % 2) addtogroup("odd");
     if (i@id < 0) addtogroup("never");
     string name = "g"; for (int i = 0; i < i@id % 11; ++i) name += "x";
     addtogroup(name); if (i@id % 4 == 1) removefromgroup(name);
     bool@inside = ingroup(name) && !ingroup("odd") || ingroup("none"); s@name = name;`,
  );
  expectSamePoints(folder);
  folder.write('grouped.vdb', folder.read('theirs.vdb'));
  both(
    folder,
    'grouped.vdb',
    '@P.y *= 2; removefromgroup(s@name); s@name += "y"; i@count++;',
    '--group',
    'odd',
  );
  expectSamePoints(folder);
  both(folder, 'grouped.vdb', 'v@speed *= 2;', '--bindings', 'speed:v');
  expectSamePoints(folder);
});

test('quantised attributes keep their codecs', ({ folder }) => {
  expect(folder.spindrift('convert', made('points-quantised'), 'input.vdb').status).toBe(0);
  const { attributes } = readVdb(folder.read('input.vdb')).points.map((cloud) =>
    cloud.constructor.unwrap(cloud),
  )[0].points;
  const packed = attributes.filter(({ codec }) => !['null', 'grp', 'str'].includes(codec));
  expect(packed.length).toBeGreaterThan(1);
  both(
    folder,
    'input.vdb',
    packed.map(({ name, type }) => `${type.replace(/s$/, 'f')}@${name} *= -0.75f;`).join('\n'),
  );
  expectSamePoints(folder, { tolerance: (name) => (name === 'P' ? 1e-4 : 0) });
});

test('analyze prints the same, and both refuse the same commands', ({ folder }) => {
  const script = `int a = 1, b; float c = 1.5f + 2.25 * -a; vec3f v = {1, 2l, true}; string s = "a\\n";
    if (a > 1) @x = @z; else if (b) { v@y.x += $e; } else { a++; --b; }
    for (int i = 0; i < 3; ++i) { continue; } while (a) break; do { a -= 1; } while (a)
    mat3f m; m[1, a + 1] = a ? b : c; a = b ?: 2; a, b; print(int(c)); rand(); for (;;) {} i@k = vec3i$q == !~1; return;`;
  const words = ['analyze', '-s', script, '--ast-print', '--re-print', '--reg-print'];
  expect(ours(folder, ...words).stdout).toBe(theirs(folder, ...words).stdout);

  writePoints(folder, 4);
  writeTiles(folder, 1);
  for (const refused of [
    ['-i', 'tiles.vdb', '-s', '@none = 1;', '--create-missing', 'OFF'],
    ['-i', 'tiles.vdb', '-s', '@a = 0.5;', '--werror'],
    ['-i', 'tiles.vdb', '-s', 'deletepoint();'],
    ['-i', 'tiles.vdb', '-s', '@a = v@a;'],
    ['-i', 'bare.vdb', '-s', '@id = 1;'],
    ['-i', 'bare.vdb', '-s', '@new = 1;', '--create-missing', 'OFF'],
    ['-i', 'bare.vdb', '-s', '@P = 1;', '--group', 'none'],
    ['-i', 'none.vdb', '-s', '@a = 1;'],
  ]) {
    expect(
      [ours, theirs].map((program) => program(folder, ...refused, '-o', 'out.vdb').status),
      refused.join(' '),
    ).toEqual([1, 1]);
    expect(folder.list()).not.toContain('out.vdb');
  }
});

/** `vdb_ax` can run on these types, but reads them only once a program has registered them. */
const REGISTRAR = `
  #include <openvdb/openvdb.h>
  using namespace openvdb;
  template <typename... Values> int enrol() {
    initialize();
    (Grid<typename tree::Tree4<Values, 5, 4, 3>::Type>::registerGrid(), ...);
    return 0;
  }
  static int done = enrol<Vec2s, Vec4i, Mat4d>();`;

test('grids of vec2, vec4 and matrices', ({ folder }) => {
  folder.write('registrar.cpp', REGISTRAR);
  const flags = '-std=c++17 -w -shared -fPIC registrar.cpp -o registrar.so -lopenvdb -ltbb';
  execFileSync('g++', flags.split(' '), { cwd: folder.path, timeout: 120_000 });
  writeVolumes(folder, ['vec2f', 'vec4i', 'mat4d']);
  const script = `mat4d@mat4d_a = mat4d@mat4d_a * transpose(mat4d@mat4d_a) + vec2f@vec2f_a.y;
    vec4i@vec4i_a += getcoordz(); vec2f@vec2f_a += vec4i@vec4i_a[3]; mat3f@made = 1;`;
  process.env.LD_PRELOAD = './registrar.so';
  try {
    both(folder, 'volumes.vdb', script, '--node-iter', 'ALL');
  } finally {
    delete process.env.LD_PRELOAD;
  }
  expectSameGrids(folder, 'wide types');
});
