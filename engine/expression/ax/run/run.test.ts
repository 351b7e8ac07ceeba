// What needs no outside program. e2e/conformance/ax compares the whole language with OpenVDB's.
import { expect, test } from 'vitest';

import { PointExecutable, VolumeExecutable } from '../../../../app/volume/ax.ts';
import { memoryInUse, PointCloud, readVdb, VolumeGrid, writeVdb } from '../../../../app/volume/index.ts';
import { asFixed, asGeneral } from '../../numbers.ts';

function gridOf(name, values, options = {}, type = 'float') {
  const grid = VolumeGrid.create(type, { name, ...options });
  values.forEach((value, x) => grid.accessor().set(x, 0, 0, value));
  return grid;
}

const valuesOf = (grid) => [...grid.activeValues()].map(({ value }) => value);

function printedBy(code, settings = {}, values = [0]) {
  const lines = [];
  new VolumeExecutable(`${code} @a += 0;`, { print: (line) => lines.push(line), ...settings }).execute(
    gridOf('a', values),
  );
  return lines;
}

test.each([
  [
    'print(-7 % 3); print(7 % -3); print(-7.5 % 2); print(truncatemod(-7, 3)); print(euclideanmod(-7, -3));',
    '2 -2 0.5 -1 2',
  ],
  [
    'print(7 / 2); print(7 / 2.0f); print(true + true); print(2147483647 + 1); print(1l << 40);',
    '3 3.5 2 -2147483648 1099511627776',
  ],
  [
    'int zero = @a; print(1 / zero); print(1 % zero); print((-2147483647 - 1) / (zero - 1)); print(1.0 / zero);',
    '0 0 -2147483648 inf',
  ],
  [
    'double two = @a + 2; for (int n = -1; n < 11; n += 11) print(pow(two, n)); print(cos(two - 2) == 1 && cos(@a) == 1);',
    '0.5 1024 1',
  ],
  [
    'mat4f m = 1; m[3, 0] = 5; prescale(m, {2, 2, 2}); print({1, 1, 1} * m); print(m * {1, 1, 1, 1});',
    '[7, 2, 2] [2, 2, 2, 6]',
  ],
  [
    'int n = 0; for (int i = 0; ; ++i) { if (i % 2) continue; if (i > 6) break; n += i; } do n++; while (false) print(n);',
    '13',
  ],
  [
    'string s = "a"; string t = s; for (int i = 0; i < 2; ++i) s += s + "b"; print(s); print(t); print(atoi(" 12" + s));',
    'aabaabb a 12',
  ],
  ['print(rand(3) == rand(3) && rand() != rand() && rand32(3) != rand(3) && hash("a") != hash("b"));', '1'],
])('%s', (code, lines) => expect(printedBy(code).join(' ')).toBe(lines));

test('numbers are written as C writes them, with ties to even', () => {
  expect([123456.5, 0.0001, 1e-5, 999999.5, -0, 2.5e300].map(asGeneral)).toEqual([
    '123456',
    '0.0001',
    '1e-05',
    '1e+06',
    '-0',
    '2.5e+300',
  ]);
  expect([asFixed(1 / 128), asFixed(1e22)]).toEqual(['0.007812', '10000000000000000000000.000000']);
});

test('lines come in the order of the voxels, however their lanes interleave', () => {
  const grid = VolumeGrid.create('float', { name: 'a' });
  for (let z = 0; z < 6; z++) grid.accessor().set(0, 0, z, z);
  const lines = [];
  new VolumeExecutable('string s = "."; for (int i = 0; i < @a; ++i) s += "é"; print(s); print(@a);', {
    print: (line) => lines.push(line),
  }).execute(grid);
  expect(lines).toEqual([0, 1, 2, 3, 4, 5].flatMap((z) => [`.${'é'.repeat(z)}`, String(z)]));
});

test('externals of each kind, by $ and by name, can change between runs', () => {
  const externals = { f: 1.5, n: 3n, v: [1, 2, 3], s: 'f', on: true };
  const code =
    'print($f * int64$n); print(v$v.z + $none); print(external(s$s)); print(externalv("v")); print(int(bool$on));';
  expect(printedBy(code, { externals })).toEqual(['4.5', '3', '1.5', '[1, 2, 3]', '1']);
  expect(() => printedBy('@a = v$f.x;', { externals })).toThrow('takes $f as a vec3f');
  const [script, grid] = [new VolumeExecutable('@a += $by;'), gridOf('a', [0])];
  for (const by of [1, 10]) Object.assign(script, { settings: { externals: { by } } }).execute(grid);
  expect(valuesOf(grid)).toEqual([11]);
});

test.each([
  ['while (true) {}', 'ran too long', 1],
  ['for (;;) @a = sin(@a + simplexnoise(@a));', 'ran too long', 1],
  ['string s; while (atoi(s) == 0) s = "0" + "x";', 'ran too long', 11],
  ['vec3f v; v[int(@a) - 1] = 1;', 'outside the 3 components', 10],
  ['mat3d m; @a = m[int64(@a) + 4294967296l, 0];', 'outside the 9 components', 15],
  ['string s = "x"; while (@a < 1) s += s;', 'longer than 4096 bytes', 32],
])('%s is stopped at its place, and leaves no memory behind', (code, words, column) => {
  const grid = gridOf('a', [0]);
  const before = memoryInUse();
  expect(() => new VolumeExecutable(`${code} @a += @fresh;`).execute(grid)).toThrow(
    new RegExp(`line 1, column ${column}: .*${words}`),
  );
  expect(memoryInUse()).toBeLessThanOrEqual(before);
});

test('each grid is written from the others as they were, at the nearest voxel', () => {
  const [a, b, c] = [
    gridOf('a', [1, 2, 3, 4]),
    gridOf('b', [10, 20]),
    gridOf(
      'c',
      [
        [0, 0, 7],
        [0, 0, 8],
      ],
      { voxelSize: 3 },
      'vec3d',
    ),
  ];
  const copy = a.clone();
  new VolumeExecutable('float kept = @a; @a = @b + vec3d@c.z; @b = kept;').execute([a, b, c]);
  expect([a, b, copy].map(valuesOf)).toEqual([
    [17, 27, 8, 8],
    [1, 2],
    [1, 2, 3, 4],
  ]);
});

function tiled() {
  const grid = VolumeGrid.create('float', { name: 'a', background: 5 });
  const accessor = grid.accessor();
  for (let at = 0; at < 1024; at++) accessor.set(at >> 6, (at >> 3) & 7, at & 7, 1);
  accessor.set(40, 0, 0, 2);
  grid.prune();
  return grid;
}

test.each([
  ['@a += 1;', {}, [2, 2, 2, 3, 5], 3],
  ['@a += getcoordx() > 8;', {}, [1, 1, 2, 3, 5], 514],
  ['@a += getcoordx() > 8;', { tileStreaming: 'off' }, [1, 1, 1, 3, 5], 3],
  ['@a += 1;', { levels: [1, 3], tileStreaming: 'on' }, [2, 2, 2, 2, 5], 3],
  ['@a += 1;', { values: 'inactive', levels: [0, 0] }, [1, 1, 1, 2, 6], 3],
  ['@a += 1;', { values: 'all' }, [2, 2, 2, 3, 6], 3],
])('%s with %j on two tiles and a voxel', (code, settings, values, pieces) => {
  const grid = tiled();
  new VolumeExecutable(code, settings).execute(grid);
  expect([0, 8, 9, 40, 41].map((x) => grid.accessor().get(x, 0, 0))).toEqual(values);
  expect(valuesOf(grid).length).toBe(pieces);
});

test('streaming is decided for each grid, and missing grids are made or named', () => {
  const script = new VolumeExecutable('@density = @mask; @mask = 0;');
  expect([script.streams('density'), script.streams('mask')]).toEqual([true, false]);
  const made = (createMissing) =>
    new VolumeExecutable('i@twice = 2 * @a;', { createMissing }).execute(gridOf('a', [3])).map(valuesOf);
  expect([made('empty'), made('matching')]).toEqual([
    [[3], []],
    [[3], [6]],
  ]);
  expect(() => made('never')).toThrow('There is no grid "twice"');
  expect(() => new VolumeExecutable('@a = 1;', { levels: [2, 1] }).execute(tiled())).toThrow('within 0 to 3');
});

test('points move, die, join groups and take strings, and a file keeps it all', () => {
  const columns = [
    [0, 1, 2, 3],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ].map((values) => Float32Array.from(values));
  const cloud = PointCloud.fromParticles({
    count: 4,
    channels: [{ name: 'position', type: 'vector', columns }],
  });
  const first = new PointExecutable(`
    int x = @P.x; double@was = x + 0.5; @P.x = -1000 * x;
    s@side = x < 2 ? "left" : "right"; addtogroup(s@side); if (x == 1) deletepoint();`).execute(cloud);
  const second = new PointExecutable('double@was *= ingroup("left") ? 0 : 2;', { group: 'right' }).execute(
    first,
  );
  const [saved] = readVdb(writeVdb([second])).points;
  expect(
    [saved.numbers('P')[0], saved.numbers('was')[0], saved.group('left')].map((column) => [...column]),
  ).toEqual([
    [-3000, -2000, 0],
    [7, 5, 0.5],
    [0, 0, 1],
  ]);
  expect([saved.texts('side'), cloud.count]).toEqual([['right', 'right', 'left'], 4]);
  expect(() => new PointExecutable('@P /= 0;').execute(cloud)).toThrow('not finite');
  expect(() => new PointExecutable('@side = 1;').execute(first)).toThrow('holds string values');
});
