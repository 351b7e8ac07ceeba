import { expect, test } from 'vitest';

import * as ax from '../../../../app/volume/ax.ts';
import { randomScript } from '../testing/random-script.ts';
import { externalsIn } from './externals.ts';

const shapeOf = (node) =>
  JSON.stringify(node, (key, value) =>
    ['start', 'end', 'inferred'].includes(key) ? undefined : typeof value === 'bigint' ? `${value}n` : value,
  );
const again = (code) => ax.reprint(ax.parse(code)).split('\n').slice(1, -2).join('').trim();

test('a reprinted script parses to the same tree', () => {
  const awkward =
    'a = - -b + (c ? d : e) * (f = 2.0) / 1e-7f; ({1, 2} == v ? 1 : 0); x = 0.1f + 123456789.123; do ; while (int i = 0)';
  for (const code of [awkward, ...Array.from({ length: 40 }, (_, seed) => randomScript(seed))]) {
    const tree = ax.parse(code);
    expect(shapeOf(ax.parse(ax.reprint(tree)).block.statements[0])).toBe(shapeOf(tree.block));
  }
});

test('operators bind as in C', () => {
  expect(again('a = b || c && d | e ^ f & g == h < i << j + k * -l;')).toBe(
    'a = (b || (c && (d | (e ^ (f & (g == (h < (i << (j + (k * -l))))))))));',
  );
  expect(again('a - b - c ? d = e : f ? g : h;')).toBe('((a - b) - c) ? d = e : f ? g : h;');
});

test('what a manual or a word processor adds is read as what it stands for', () => {
  expect(again('\ufeffs@name\u00a0= \u201cit\u2019s\u201d; /* a\r\nb */ @a = \u22121; // c\r')).toBe(
    'string@name = "it\u2019s";    float@a = -1;',
  );
  expect(again('print("a \u201cb\u201d");')).toBe('print("a \u201cb\u201d");');
});

test.each([
  ['@a = 1\n@b = 2;', 1, 6, 'Expected ";" after "1"'],
  ['@a = (1 + ;', 1, 11, 'Expected a value, but found ";"'],
  ['if (@a) {\n  @b = 1;', 1, 9, 'never closed'],
  ["s@a = 'x';", 1, 7, 'double quotes'],
  ['@a = 2 \u00d7 3;', 1, 8, 'U+00D7'],
  ['@a = "x;', 1, 6, 'no closing "'],
  ['@a = getvoxelpws().y;', 1, 19, 'Put this value in a variable first'],
  ['@a = mat3f@m[1][2];', 1, 16, 'write m[row, column]'],
  ['@a = (int) @b;', 1, 7, 'as a call: int(x)'],
  ['$a = 1;', 1, 1, 'cannot be changed'],
  ['float radius = 1;\n@a = radus;', 2, 6, 'Did you mean "radius"?'],
  ['@density = density;', 1, 12, 'Did you mean "@density"?'],
  ['@a = lenght(v@b);', 1, 6, 'Did you mean "length"?'],
  ['@a = dot(1, 2);', 1, 6, 'It takes (vec3d, vec3d)'],
  ['@a = v@b;', 1, 1, 'Pick one component'],
  ['v@a = 1; @a = 2;', 1, 10, 'a vec3f before'],
  ['if (false) break;', 1, 12, 'only inside a loop'],
  ['deletepoint();', 1, 1, 'only on points'],
  [`@a = ${'('.repeat(5000)}1${')'.repeat(5000)};`, 1, 205, 'nested more than 200'],
  [`@a = 1${'+1'.repeat(5000)};`, 1, 6, 'too long a chain'],
  [`${'if (1) '.repeat(5000)};`, 1, 1405, 'nested more than 200'],
  [' '.repeat(200_001), 1, 1, 'longer than 200000'],
])('mistake %# is pointed at', (code, line, column, words) => {
  const [problem] = ax.check(code, 'volumes').filter(({ severity }) => severity === 'error');
  expect(problem).toMatchObject({ line, column, message: expect.stringContaining(words) });
  expect(problem.message.split('\n').at(-1)).toMatch(/^ *\^~*$/);
});

test('each statement is checked, and a script too large to compile is refused once', () => {
  expect(ax.check('@a = b;\nif (1) { c(); }\n@d = e;', 'volumes').map(({ line }) => line)).toEqual([1, 2, 3]);
  const messages = ax
    .check(`mat4d m = 1; ${'m *= m;'.repeat(5000)}`, 'volumes')
    .map(({ message }) => message);
  expect(messages).toEqual([expect.stringContaining('more than 100000 operations')]);
});

test('no damage to a script gets past its messages', () => {
  const code = randomScript(3, 4);
  for (let at = 0; at < code.length; at += 7) {
    const damaged = code.slice(0, at) + '@$"{}()[].,;+ x1'[at % 16] + code.slice(at + (at % 5));
    for (const { line } of ax.check(damaged, 'points')) expect(line).toBeGreaterThan(0);
  }
});

test('queries say what is read and written, and where', () => {
  const tree = ax.parse('int a = @r; @w = 1; v@both.x += a; @chain = @passed = 2; print(i@given);');
  expect(ax.catalogueAttributeTokens(tree)).toEqual({
    readOnly: ['float@r'],
    writeOnly: ['float@chain', 'float@w'],
    readWrite: ['float@passed', 'int32@given', 'vec3f@both'],
  });
  const { readOnly, writeOnly } = ax.catalogueVariables(tree, { attributes: false });
  expect([readOnly, writeOnly]).toEqual([[ax.lastUse(tree, 'a')], [ax.firstUse(tree, 'a')]]);
  expect(ax.firstUse(tree, 'v@both').start).toBe(20);
  expect([
    ax.usesAttribute(tree, 'r'),
    ax.usesAttribute(tree, 'r', 'int32'),
    ax.writesToAttribute(tree, 'r'),
    ax.writesToAttribute(tree, 'w'),
  ]).toEqual([true, false, false, true]);
  expect([ax.callsFunction(tree, 'print'), ax.callsFunction(tree, 'sin')]).toEqual([true, false]);
  expect(ax.linearize(ax.parse('a = -1;')).map(({ kind }) => kind)).toEqual([
    'Local',
    'Value',
    'UnaryOperator',
    'AssignExpression',
    'Block',
    'Tree',
  ]);
  const seen = [];
  expect(ax.visit(tree, { enter: ({ kind }, { length }) => seen.push(`${length} ${kind}`) < 3 })).toBe(false);
  expect(seen).toEqual(['0 Tree', '1 Block', '2 DeclareLocal']);
});

test.each([
  ['@a = 1; @b = @c;', ''],
  ['@a = @b; @b = @c;', 'b'],
  ['@b = @c; @a = @b;', 'bc'],
  ['float x = @b; if (@c) @a++; @d = x;', 'ac'],
  ['if (@b) return; @a = 1;', 'b'],
  ['@b && (@a = 1);', 'b'],
  ['float x = 0; for (int i = 0; i < @b; ++i) { @a = x; x = @c; if (@d) break; }', 'bcd'],
])('in %s, @a depends on "%s"', (code, names) => {
  expect(ax.attributeDependencyTokens(ax.parse(code), 'a')).toEqual(
    [...names].map((name) => `float@${name}`),
  );
});

test('externals are found in a script that does not parse', () => {
  const found = externalsIn('@a = $x + v$y * vec2i $z ( // $no\n "$nor" + externalv("w") + int$k + s $plain');
  expect(found.map(({ type, name }) => `${type} ${name}`)).toEqual([
    'float x',
    'vec3f y',
    'vec2i z',
    'vec3f w',
    'int32 k',
    'float plain',
  ]);
});

test('a message gives each type its own article', () => {
  expect(ax.check('@a = 1; i@a = 2;', 'volumes')[0].message).toContain(
    'is an int32 here, but a float before',
  );
});
