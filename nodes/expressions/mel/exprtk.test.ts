// The rarer parts of ExprTk's syntax, and ids too large for a float.
import { expect, test } from 'vitest';

import { place, rows, simulate } from '../../testing/simulate.ts';
import { expectValues, mel, mistakeIn } from './testing/scripts.ts';

const unknown = { ports: ['scalar x'], build: () => ({ x: 2 }) };

const overGroup = (...scripts) =>
  simulate(1, (set) => {
    place(set, 'a', { count: 6 });
    for (const code of scripts) mel(set, ["input_desc('group', port_group);", code], { group: 'a' });
  });

test('a product needs no sign, and binds as * does', () =>
  expectValues(
    [
      ['{(2)(3), (x_in + 1)4, 2[x_in]}', [6, 12, 4]],
      ['var y := 3; {12 / y(2), y(2)^2, x_in(y + 1)}', [8, 12, 8]],
      ['var y := 3; {2 y, sqrt(4) sqrt(9), pi(0) + {y}y}', [6, 6, 9]],
      ['var length := 2; {length({3, 4}), 2and 3, 2if(1, 3, 4)}', [5, 1, 6]],
      ['var v := {1, 2, 3} v[0] := 7; if (x_in) (v[1] := 8); v', [7, 8, 3]],
    ],
    unknown,
  ));

test('the other operators, forms and names', () =>
  expectValues(
    [
      ['{shl(5, x_in + 0.9), shr(5, x_in), mod(-7, 3)}', [20, 1.25, -1]],
      ['{x_in * null, null - x_in, (x_in == null) + (x_in != null)}', [2, 2, 1]],
      ['var a := null; var v[2] := null; {a != a, v[0], v[1]}', [1, 0, 0]],
      ['var v[3] := [-3 : -x_in]; v', [-3, -5, -7]],
      ['var v[10^2] := [x_in ? 1 : 0 : 1]; var w[2] := [x_in ? 4 : 5]; {sum(v), w[1]}', [5050, 4]],
      ['var v := {1, 2, 2}; {sum(v == x_in), count(v != 2), v == 2}', [2, 1, 0]],
      ['var item.size : = 2; var in := 3; {item.size < = in, (var q := 7;) + 1, (if (1) 3;)}', [1, 8, 3]],
      ['switch { default : 1; case x_in : 2; } ', 2],
      ['[*] { case x_in : 3; case 1 : 4; case 0 : 5; }', 4],
      ['{$f00(1, 3, x_in), $f33(3, x_in, 1), $f47(0, 1, 2)}', [2, 49, 2]],
      ['{$f64(9, 6, 3, x_in), $f79(8, 2, 3, x_in), $f99(1, 0, 5, 0)}', [5, -2, 5]],
    ],
    unknown,
  ));

const STRING_CASES = [
  ["{s[], s[1:5] == 'bcde', s[:2] + s[6:] == 'abgh'}", [8, 1, 1]],
  ["{(s + 'xyz')[7:10][], s[:] == s, s[3:3] == ''}", [3, 1, 1]],
  ["{s < 'abd', s >= 'B', s <> s}", [1, 1, 0]],
  ["{'cd' in s, s in 'cd', 'c' + 'd' in s and '' in s}", [1, 0, 1]],
  ["{s like 'a?c*h', s like 'a?b*', s like '*d*g*h*'}", [1, 0, 1]],
  ["{s like 'A*', s ilike 'A*G?', s + 'ab' like '*ab'}", [0, 1, 1]],
  ["{(x_in > 1 ? s : 'no') == s, if(x_in > 5, s, 'no')[], ('\\0x41\\'' + s)[:2] == 'A\\''}", [1, 2, 1]],
];

test('strings give the same whether they are constants or not', () =>
  expectValues(
    [
      ...["var s := 'abcdefgh';", "var s := 'abcd'; s += 'efgh';"].flatMap((start) =>
        STRING_CASES.map(([code, expected]) => [`${start} ${code}`, expected]),
      ),
      ["var s := 'abcdef'; s[1:3] := 'XYZ'; s[4:] := 'Q'; s == 'aXYdQf'", 1],
      [
        "var a := 'x'; var b := 'yy'; var c := a; a <=> b; a += a; {a == 'yyyy', b == 'x', c == b}",
        [1, 1, 1],
      ],
      ["var s := 'ab'; s := s[1:] + s + s; s == 'babab'", 1],
    ],
    unknown,
  ));

test('each element has its own strings, and one that never changes can name a channel', async () => {
  const simulation = await overGroup(`
    var name := 'length'; var word := '';
    { var name := 1; name := 2; }
    for (var i := 0; i < group_in_pid; i += 1) word += i % 2 ? 'ab' : 'xyz'[i % 3 : 3];
    group_in_set(name, word[] + ('bz' in word) / 2);`);
  expect(rows(simulation, 'a', 'length')).toEqual([0, 3, 5, 6.5, 8.5, 10.5]);
});

test.each([4, 12])('vector operations on %i entries', (size) => {
  const start = `var v[${size}] := {3, 0, 2, 1}; var w[4] := [1 : 1];`;
  const cases = [
    ['{count(v), count(v, 1, x_in), count(1, 0, 2, 5)}', [3, 1, 3]],
    ['{all_true(v), all_true(v, 2, 3), any_false(w)}', [0, 1, 0]],
    ['{all_false(v, 1, 1), any_true(v), any_true(0, 0)}', [1, 1, 0]],
    ['{sumk(w, 0, 3, 2), dotk(v, w), dot(v, w, x_in, 3)}', [4, 13, 10]],
    ['sort(v, 0, 3); v', [0, 1, 2]],
    ["sort(v, 'descending'); v", [3, 2, 1]],
    ['nth_element(v, 1, 1, 3); v[2]', 1],
    ['reverse(v, 1, 3); v', [3, 1, 2]],
    ['rol(v, 5, 0, 3); v', [0, 2, 1]],
    ['rotate_right(v, 1, 0, x_in); v', [2, 3, 0]],
    ['shftl(v, x_in); v', [2, 1, 0]],
    ['shftr(v, 1); v', [0, 3, 0]],
    ['copy(v, 0, 2, v, 1, 3); v', [3, 3, 0]],
    ['assign(v, 9, 0, 3, 2); v', [9, 0, 9]],
    ['iota(v, 1, 3, 5, x_in); v', [3, 5, 7]],
    ['diff(v, w); {w[0] != w[0], w[1], w[2]}', [1, -3, 2]],
    ['select(w, v, w, -w); w', [1, -2, 3]],
    ['min_elemwise(w, v, x_in); max_elemwise(w, 1); w', [2, 1, 2]],
    ['threshold_below(v, 1, 7); threshold_above(v, 0, 0, 1, 8); v', [8, 7, 2]],
    ['axpy(2, v, w); axpby(1, v, -1, w); w', [-4, -2, -5]],
    ['var z[3]; axpyz(2, v, w, z); axpbyz(1, z, 2, w, z); axpbz(2, z, 1, z); z', [19, 13, 27]],
    ['var y[5] := {1, 2, 3, 4, 5}; axpbsy(2, v, 10, x_in, y, 0, 2); y', [36, 40, 54]],
    ['var y[4] := {1, 2, 3, 4}; var z[4]; axpbsyz(2, v, 10, x_in, y, z); z', [36, 40, 0]],
  ];
  return expectValues(
    cases.map(([code, expected]) => [`${start} ${code}`, expected]),
    unknown,
  );
});

test('sums, remainders and comparisons of ids above 2²⁴ are exact', async () => {
  const simulation = await overGroup(`
    var id := group_in_pid + 16777217; var all[20]; all[group_in_pid] := id * 3;
    group_in_set('int next', id + 1);
    group_in_set('int triple', all[group_in_pid] - 1);
    group_in_set('facts', {id % 2, id > 16777219, group_in_get(id - 16777217, 'id')});`);
  const ids = [0, 1, 2, 3, 4, 5].map((pid) => pid + 2 ** 24 + 1);
  expect(['next', 'triple', 'facts'].map((channel) => rows(simulation, 'a', channel))).toEqual([
    ids.map((id) => id + 1),
    ids.map((id) => id * 3 - 1),
    ids.map((id, pid) => [id % 2, Number(id > 16777219), pid]),
  ]);
});

test.each([
  ["var id := floor(group_in_pid + 16777217); group_in_get(id + 1, 'size')", 'may have been rounded'],
  ["var s := 'ab'; s[:group_in_pid]", 'This range is not within its string.'],
  ["var s := 'ab'; while (true) s += s;", 'This string is longer than 4096 characters.'],
  ["var s := 'ab'; while (true) s := s[1:] + 'a';", 'This loop ran too long'],
  ['var v[999]; while (true) { iota(v, 0, -1); sort(v); }', 'This loop ran too long'],
  ['var v[3]; axpbsy(1, v, 1, group_in_pid, v, 0, 1)', "keep the range within y's entries, 0 to 2."],
  ['var v[3]; reverse(v, 0, group_in_pid)', 'within the entries 0 to 2.'],
  ["assert(group_in_pid < 5, 'Too many', 'A1')", 'The assertion failed. Too many (A1)'],
])('%s stops the run', (code, message) => expect(overGroup(code)).rejects.toThrow(message));

test.each([
  ['var a; a := 1\na := 2', '1:14 Expected ";"'],
  ["'abc'[1:4]", 'This range is not within its string.'],
  ["var s := 'a'; s := 1", '1:20 This is a number, but a string is needed.'],
  ["var s := t ? 'a' : 1", 'One case gives a string, and another a number.'],
  ["group_in_get(t ? 'a' : 'b')", 'This string must be known before the script runs.'],
  ['1 in 2', '"in" needs a string on each side.'],
  ['wp[0:1]', 'Only a string has ranges.'],
  ['$f50(1, 2, 3)', 'Write $f50(x, y, z, w).'],
  ["open('a.txt', 'w')", 'A script reaches no files'],
  ["var s := 'a'; s += s;" + 's + s;'.repeat(600), 'may work out 512 strings'],
  [`'a'${'[:]'.repeat(5000)}`, 'nested more than 200 deep'],
])('mistake %# is named', (script, message) => {
  expect(mistakeIn(script, ['group group'])).toContain(message);
});
