import { expect, test } from 'vitest';

import { checkGraph } from '../../../app/library/index.ts';
import { SNIPPETS } from '../../../engine/expression/mel/snippets.ts';
import { Dice } from '../../testing/random-graph.ts';
import { each, graphOf, place, rows, simulate } from '../../testing/simulate.ts';
import { expectValues, mel, mistakeIn } from './testing/scripts.ts';

/** Its numbers come from an input, so that nothing is worked out while compiling. */
const unknown = { ports: ['scalar x'], build: () => ({ x: 0.3 }) };

test("operators have ExprTk's meaning and precedence", () =>
  expectValues([
    ['1 + 2 * 3 - 4 / 8', 6.5],
    ['2 ^ 3 ^ 2', 512],
    ['-2 ^ 2', -4],
    ['2 ^ -2 + 9 ^ 0.5 + 2 ^ 1.5', 3.25 + 2 ** 1.5],
    ['{-7 % 3, 7.5 % 2, 10 - 2 - 3}', [-1, 1.5, 5]],
    ['var y := 3; 2y + 2(y + 1) + 1e1 + .5', 24.5],
    ['[1 + 2] * {3 + 1}', 12],
    ['{1 < 2, 2 <= 1, 3 > 2 == 1}', [1, 0, 1]],
    ['{1 <> 2, 1 != 1, 2 >= 2}', [1, 0, 1]],
    ['{1 or 0 and 0, not(1) or 1, not 0}', [1, 1, 1]],
    ['{1 nand 1, 0 nor 0, 1 xor 2}', [0, 1, 0]],
    ['{1 xnor 2, true && !false, 0 || 0}', [1, 1, 0]],
    ['var a = 1; a += 4; a *= 3; a -= 1; a /= 2; a %= 4; a', 3],
    ['var a; var b; a := b = 5; a + b', 10],
    ['var a := 1; var b := 2; a <=> b; {a, b}', [2, 1]],
    ['var n := 0; 0 & (n := 1); 1 | (n += 2); 0 and (n += 4); 1 & (n += 8); n', 12],
    ['VAR Big := SQRT(4); big', 2],
    ["var s := 'ab' + 'c'; {s == 'abc', s < 'abb', s[]}", [1, 0, 3]],
    ['1 + /* two */ 2 // three\n + 4 # five\n', 7],
  ]));

test('vectors work entry by entry, and a number goes with each', () =>
  expectValues([
    ['var v[3]; v', [0, 0, 0]],
    ['var v[3] := {7}; v', [7, 0, 0]],
    ['var v[3] := [7]; v', [7, 7, 7]],
    ['var v[3] := {1, 2, 3}; v *= 10; v[1] += 1; 2 * v - v / 10', [19, 39.9, 57]],
    ['var v := {1, 2, 3}; v ^ 2 + -v', [0, 2, 6]],
    ['var v[3] := [9]; var w[2] := {1, 2}; v := w; v', [1, 2, 9]],
    ['var v[2 * 2] := {1, 2, 3, 6}; {v[], sum(v), avg(v)}', [4, 12, 3]],
    ['var v[3] := {4, 5, 6}; var i := 1.9; v[i] := 0; v[i + 1] += v[i - 1]; v', [4, 0, 10]],
    [
      'var v[100] := [1]; for (var i := 0; i < v[]; i += 1) v[i] += i; {sum(v), v[99], max(v)}',
      [5050, 100, 100],
    ],
    ['var v[20] := {1, 2}; var w[20] := v * 2; w += 1; w', [3, 5, 1]],
    ['var v[3]; var i := 3; i < 3 and v[i] > 0', 0],
    ['const var n := 3; var v[n] := [n]; {v == {3, 3, 3}, v != {3, 3, 1}}', [1, 1]],
    ['max({1, 5, 3}, 2, {0, 0, 4})', [2, 5, 4]],
    ['{dot({1, 2, 3}, {4, 5, 6}), length({3, 4}), distance({1, 1, 1}, {1, 4, 5})}', [32, 5, 5]],
    ['cross({1, 0, 0}, {0, 2, 0}) + normalize({0, 3, 4}) + normalize({0, 0, 0})', [0, 0.6, 2.8]],
    ['{min(3, 1, 2), mul(2, 3, 4), mand(1, 2, 0) + 2 * mor(0, 3)}', [1, 24, 2]],
  ]));

test('branches and loops', () =>
  expectValues(
    [
      ['x_in > 1 ? 5 : x_in > 0 ? 6 : 7', 6],
      ['if (x_in < 1, {1, 2, 3}, sin(x_in))', [1, 2, 3]],
      ['if (x_in > 1) { {1, 2, 3} } else { sqrt(4) }', [2, 2, 2]],
      ['var a; if (x_in > 1) a := 1; else if (x_in > 0) a := 2; else a := 3; a', 2],
      ['var a := 1; if (x_in > 0) { var a := 5; a += 1; } -a', -1],
      ['switch { case x_in > 1 : 10; case x_in > 0 : 20; case true : 30; default : 40; }', 20],
      ['switch { case x_in > 1 : 10; default : { var a := 4; a * 10 }; }', 40],
      ['var a; [*] { case x_in > 0 : a += 1; case x_in > 1 : a += 2; case x_in < 1 : a += 4; }; a', 5],
      ['var a; for (var i := 0; i < 10; i += 1) { if (i % 2) continue; if (i > 6) break; a += i; }; a', 12],
      ['var a := 1; while (a < 100) a *= 3; a', 243],
      ['var a; repeat a += 1; if (a < 3) continue; a += 10; until (a > 1); a', 2],
      [
        'var a; for (var i; i < 3; i += 1) for (var j; ; j += 1) { var k; k += 1; if (j > i) break; a += k; }; a',
        6,
      ],
      ['var a := 0; while (true) { a += 1; if (a == 4) break[a * 2]; }', 8],
      ['~(1, 2, 3)', 3],
    ],
    unknown,
  ));

test('each function of a number agrees with its definition', () => {
  const x = Math.fround(0.3);
  const same =
    'abs floor ceil trunc sqrt exp expm1 log log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh';
  return expectValues(
    [
      ...same.split(' ').map((name) => [`${name}(x_in)`, Math[name](x)]),
      [
        '{acosh(1 + x_in), atan2(x_in, -1), hypot(x_in, 2)}',
        [Math.acosh(1 + x), Math.atan2(x, -1), Math.hypot(x, 2)],
      ],
      ['{csc(x_in), sec(x_in), cot(x_in)}', [1 / Math.sin(x), 1 / Math.cos(x), 1 / Math.tan(x)]],
      ['{sinc(x_in), sinc(0), pow(2, x_in)}', [Math.sin(x) / x, 1, 2 ** x]],
      ['{round(2.5), round(-2.5), roundn(1.23456, 2)}', [3, -3, 1.23]],
      ['{sgn(-x_in), frac(-1.25), logn(81, 3)}', [-1, -0.25, 4]],
      ['{root(-27, 3), root(16, 4), pi}', [-3, 2, Math.PI]],
      ['clamp(0, {-1, x_in, 2}, 1)', [0, x, 1]],
      ['iclamp(0, {-1, x_in, 0.7}, 1)', [-1, 0, 1]],
      ['inrange(0, {-1, x_in, 1}, 1)', [0, 1, 1]],
      ['{equal(x_in, 0.3000001), not_equal(x_in, 0.31), 1 / 0 == inf}', [1, 1, 1]],
      ['lowhighcut({0, 3, 9}, 2, 6)', [0, 0.25, 1]],
      ['{smoothstep(0, 4, 1), mix(2, 6, 0.25), epsilon * 1e6}', [0.15625, 3, 1]],
      ['{erf(-x_in), erfc(1), ncdf(1)}', [-0.328626759, 0.157299207, 0.841344746]],
      ['{deg2rad(180), rad2deg(pi / 2), deg2grad(90) + grad2deg(10)}', [Math.PI, 90, 109]],
      ['{t, dt, frame}', [1 / 30, 1 / 30, 1]],
    ],
    unknown,
  );
});

test('random numbers are even and fresh, unless they are seeded; the noises keep their ranges', async () => {
  const script = `
    input_desc('group', port_group);
    group_in_set('fresh', {rnd01(), rnd11(), rndxx(5, 7)});
    group_in_set('cells', {ncellular(wp), nchip(wp[0], wp[1], wp[2]), nvoronoi(wp)});
    group_in_set('noise', {noise(wp), noise(wp[0], wp[1]) - noise(wp[0], wp[1], 0), ncellular(wp + 0.01) - ncellular(wp)});
    rndseed(group_in_pid % 2);
    group_in_set('seeded', rnd01());`;
  const simulation = await simulate(1, (set) => {
    place(set, 'a', { count: 4000, radius: 20 });
    mel(set, script, { group: 'a' });
  });
  const rangesOf = (channel) =>
    [0, 1, 2].map((axis) => {
      const values = rows(simulation, 'a', channel).map((row) => row[axis]);
      return [Math.min(...values), values.reduce((a, b) => a + b) / values.length, Math.max(...values)];
    });
  const near = (...values) => values.map((value) => expect.closeTo(value, 1));
  expect(rangesOf('fresh')).toEqual([near(0, 0.5, 1), near(-1, 0, 1), near(5, 6, 7)]);
  expect(rangesOf('cells')).toEqual([
    near(0.03, 0.52, 1),
    [...near(0, 0.2), expect.any(Number)],
    near(0, 0.5, 1),
  ]);
  const [[low, , high], flat, [, , steepest]] = rangesOf('noise');
  expect([low > -1.2 && low < -0.6, high > 0.6 && high < 1.2, flat, steepest < 0.0175]).toEqual([
    true,
    true,
    [0, 0, 0],
    true,
  ]);
  const [fresh, seeded] = ['fresh', 'seeded'].map((channel) => rows(simulation, 'a', channel));
  await simulation.step();
  expect([new Set(seeded).size, rows(simulation, 'a', 'seeded')]).toEqual([2, seeded]);
  expect(rows(simulation, 'a', 'fresh')[0]).not.toEqual(fresh[0]);
});

test('elements that part ways in branches and loops each get their own answer', async () => {
  const script = `
    var n := particle_in_pid + 1; var steps;
    if (n == 5) return;
    while (n != 1) { n := n % 2 ? 3n + 1 : n / 2; steps += 1; }
    steps_out := steps;`;
  const simulation = await simulate(1, (set) => {
    place(set, 'a', { count: 10 });
    const { particle, steps } = mel(set, script, {
      inputs: ['particle particle'],
      outputs: ['scalar steps'],
      particle: each(set, 'a'),
    });
    set.add('Size', { particle, size: steps });
  });
  expect(rows(simulation, 'a', 'size')).toEqual([0, 1, 7, 2, 0, 8, 16, 3, 19, 6]);
});

test.each([
  [
    'var speed := 1;\nvar b := spede + 1;',
    '2:10 There is no name "spede". Did you mean "speed"?\nvar b := spede + 1;\n         ^~~~~',
  ],
  ['sqr(2)', '1:1 There is no function "sqr". Did you mean "sqrt"?'],
  ['x := 1', 'To make a variable, write var x.'],
  ['fog_in_wsampel(wp)', 'Did you mean "fog_in_wsample"?'],
  [
    'heat_out_wset(1, wp)',
    'The node has no output "heat". Add it in the inspector, or write output_desc(\'heat\', port_field).',
  ],
  ['var a := 1\nvar b := 2', '1:11 Expected ";", but found "var".'],
  ['float a = 1;', 'ME-L declares variables with var'],
  ['for (var i; i < 3; i++) {}', 'ME-L counts with += 1'],
  ['var a := (1 + 2;', '1:16 Expected "," or ")", but found ";".'],
  ['if (1) { 2', 'Expected "}", but the script ends.'],
  ['var a := wp.x', '1:12 ME-L has no dots'],
  ['var s := “a”', "1:10 ME-L's strings are in single quotes"],
  ["var s := 'a", '1:10 This string has no closing'],
  ['1; /* a', '1:4 This comment has no closing'],
  ['2 × 3', '1:3 The character "×" (U+00D7) means nothing'],
  ['var a; var a;', '1:12 "a" is already declared'],
  ['var v[3]; v[3] := 1', "1:11 This vector's entries are 0 to 2, so it has no [3]."],
  ['var n := 2; var v[n];', "1:19 A vector's size must be a constant"],
  ['var v[1e9];', "A script's vectors may have 65536 entries"],
  ['var v[2000]; sum(v)', 'only an entry at a time'],
  ['var a; a := wp', '1:13 This is a vector of 3, but it is assigned to one number.'],
  ['if (wp) 1', '1:5 This is a vector of 3, but one number is needed.'],
  ['wp := 1', '1:1 "wp" cannot be assigned.'],
  ['break', '"break" belongs inside a loop.'],
  ['clamp(0, 1)', '1:1 This call needs more arguments. Write clamp(low[], x[], high[]).'],
  ['sin(1, 2)', '1:8 This is an argument too many.'],
  ['fog_in_wsample(1)', '1:16 This must be a vector of 3.'],
  ['fog_in_distance(wp, 1)', '1:21 This must be a variable, to take a result.'],
  ["1 + 'a'", 'A string can only be compared'],
  ["input_desc('a', port_scaler)", '1:17 An input cannot be a "port_scaler". Did you mean "port_scalar"?'],
  ["input_desc('on', port_scalar)", 'The name "on" is the node\'s own.'],
  ["input_desc('FOG', port_scalar)", 'There is already a port "FOG".'],
  ["if (1) { input_desc('a', port_scalar) }", 'A port is declared in a statement of its own'],
  ['var a; if (a = 1) 2', '1:12 This assigns. To compare, write ==.'],
  ['for (int i = 0; i < 3; i += 1) {}', 'ME-L declares variables with var'],
  ['var a, b', 'Each variable has a var of its own'],
  ["fog_in_transform('transform_point', world2voxel, wp, wp)", 'is a constant. Write it with no quotes.'],
  ['var on; on := ‘valueon’', 'valueon is a constant.'],
  [
    "input_desc('o', port_objects); var v[3]; o_in_geom(0, vert_pos v[1], v)",
    'A comma is missing after vert_pos.',
  ],
  [
    'var v[3]; var way := world2voxel; way := voxel2world; fog_in_transform(transform_point, way, v)',
    'use if',
  ],
  ["input_desc('g', port_group); g_in_set(0, 'Size', 1)", "is not the built-in 'size'"],
  ['oid_', 'only where the first input is a list of objects'],
  ['('.repeat(5000), 'nested more than 200 deep'],
  ['-'.repeat(5000) + '1', 'nested more than 200 deep'],
  ['if (1) '.repeat(500), 'nested more than 200 deep'],
  ['2^'.repeat(5000) + '1', 'nested more than 200 deep'],
  ['fog_in_wsample(wp);'.repeat(200), 'too large to compile'],
  [' '.repeat(200_001), 'longer than 200000 characters'],
])('mistake %# is named, with its place', (script, message) => {
  expect(mistakeIn(script, ['field fog'])).toContain(message);
});

test('a pasted manual, a long sum and every snippet compile', () => {
  const pasted = '\ufeffinput_desc(‘group’,\u00a0port_group);\r\ngroup_in_set(‘heat’, 2 – 1);\u200b\r';
  const scripts = [
    pasted,
    `t${' + t'.repeat(12_000)}`,
    `${'('.repeat(190)}1${')'.repeat(190)}`,
    ...SNIPPETS.map(({ code }) => code),
  ];
  expect(scripts.map((script) => mistakeIn(script))).toEqual(scripts.map(() => undefined));
});

test('whatever is done to a script, it compiles or has a mistake with a place', () => {
  const dice = new Dice(6);
  const pieces = SNIPPETS.map(({ code }) => code.replace(/\/\/.*/g, '').match(/'\w+'|[\w.]+|[:+*]=|\S/g));
  for (let round = 0; round < 200; round++) {
    const tokens = [...dice.pick(pieces)];
    const at = tokens.length - 1 - Math.floor(dice.next() * 25);
    tokens.splice(at, dice.pick([0, 1, 1, 2]), ...(dice.chance(0.8) ? [dice.pick(dice.pick(pieces))] : []));
    const script = tokens.join(' ');
    const problems = checkGraph(graphOf((set) => mel(set, script))).filter(
      ({ severity }) => severity === 'error',
    );
    expect(
      problems.filter(({ line }) => !line),
      script,
    ).toEqual([]);
  }
});

test.each([
  ['while (true) {}', 'line 2, column 1 of its script: At frame 1: This loop ran too long'],
  ['var v[3]; repeat v[0] += noise(v) until (false)', 'This loop ran too long'],
  ['for (;;) group_in_create(wp, wp, 1, 1);', 'This loop ran too long'],
  [
    'var v[3]; v[group_in_pid - 1e9] := 1',
    'line 2, column 11 of its script: At frame 1: The index is out of range.',
  ],
  ['var v[50]; v[group_in_pid * 10 + 1 / (group_in_pid - 9)] := 1', 'The index is out of range.'],
])('%s stops with an error on its node', async (code, message) => {
  const build = (set) => {
    place(set, 'a', { count: 10 });
    mel(set, ["input_desc('group', port_group);", code], { group: 'a' }, { id: 'script' });
  };
  await expect(simulate(1, build)).rejects.toThrow(new RegExp(`node "script".*${message}`));
});

test('a variable stands for its constant, a string keeps its dashes, and NaN is no id', () =>
  expectValues(
    [
      [
        'var way := voxel2world; var v[3] := {1, 2, 3}; fog_in_transform(transform_point, way, v); v',
        [0.1, 0.2, 0.3],
      ],
      ["'a–b' == 'a-b'", 0],
      [
        'var r; {objects_in_geom(0, face_area, unused_in, r), objects_in_geom(0, face_area, unused_in / unused_in, r)}',
        [1, 0],
      ],
    ],
    {
      ports: ['field fog', 'objects objects'],
      build: ({ source, graph }) => ({ fog: source([1, () => 1]), objects: [graph.object('box', 'Box')] }),
    },
  ));
