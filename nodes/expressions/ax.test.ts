import { expect, test } from 'vitest';

import { Accessor } from '../../engine/volume/tree/accessor.ts';
import { withFields } from '../fields/testing/fields.ts';
import { each, expectNear, place, rows, simulate } from '../testing/simulate.ts';
import { FieldAX } from './field-ax.ts';
import { ParticleAX } from './particle-ax.ts';

const onParticles = (frames, script, inputs = () => ({})) =>
  simulate(
    frames,
    (set) => {
      place(set, 'a', { count: 5 });
      const particle = each(set, 'a');
      set.add('ParticleAX', { script, particle, ...inputs(set, particle) });
    },
    { fps: 10 },
  );

test('each $name is a port of its type, even while the script has a mistake', () => {
  const typesOf = (script) =>
    Object.entries(ParticleAX.adapt({ script }).inputs)
      .map(([name, { type }]) => `${type} ${name}`)
      .slice(2, -2);
  expect(typesOf('@a = $x + i$n + v$v.x + vec2f$uv.y + bool$b + atoi(s$s) + $time +')).toEqual([
    'scalar x',
    'int n',
    'vector v',
    'scalar uv_0',
    'scalar uv_1',
    'bool b',
    'text s',
  ]);
  const problemOf = (node, script) => node.adapt({ script }).problems[0].message;
  expect(problemOf(FieldAX, '@a = $field;')).toContain('cannot name a port');
  expect(problemOf(ParticleAX, 's@size = "a";')).toContain('is a float, not a string');
  expect(problemOf(ParticleAX, '@id = 1;')).toContain('cannot be changed');
  expect(problemOf(ParticleAX, 'f@P = 1;')).toContain('is a vec3f');
  expect(problemOf(ParticleAX, '@x = 1;')).toContain('cannot name a channel');
});

test.each([FieldAX, ParticleAX])('the snippets of $type have no mistake', ({ language }) => {
  expect(language.snippets.flatMap(({ code }) => language.check(code))).toEqual([]);
});

test("a script reads and writes channels by our names and Houdini's, and a wire gives each particle its own value", async () => {
  const simulation = await onParticles(
    2,
    '@v.y += $push * $dt; @pscale = 2; double@when = $time + $frame; vec2i@pair = {@id, 7}; @Cd = @size / 8; @old = @age;',
    (set, particle) => ({ push: set.add('ParticleData', { particle }).id }),
  );
  expectNear(
    rows(simulation, 'a', 'velocity').map(([, y]) => y),
    [0, 0.2, 0.4, 0.6, 0.8],
  );
  expectNear(
    ['size', 'when', 'pair_0', 'pair_1', 'color', 'old'].map((name) => rows(simulation, 'a', name)[3]),
    [4, 2.2, 3, 7, [0.5, 0.5, 0.5], 0.2],
  );
});

test("groups are the graph's, or else channels, and print shows on the node", async () => {
  const script = `if (@id == 0) deletepoint(); if (@id == 1) addtogroup(s$to); if (@id == 2) addtogroup("mark");
    i@seen = ingroup("a") + 2 * ingroup("mark") + 4 * ingroup("b"); if (@id == 4) print({@id, 1});`;
  const simulation = await onParticles(1, script, () => ({ to: 'b' }));
  expect([
    rows(simulation, 'b', 'id'),
    rows(simulation, 'a', 'seen'),
    rows(simulation, 'a', 'group_mark'),
  ]).toEqual([[1], [3, 1, 1], [1, 0, 0]]);
  expect(simulation.warnings.map(({ message }) => message)).toEqual(['print: [4, 1]']);
});

test('a seed gives the same number on each frame, and no seed another', async () => {
  const [first, second] = await Promise.all(
    [1, 2].map((frames) => onParticles(frames, '@free = rand(); @seeded = rand(@id);')),
  );
  expect(rows(first, 'a', 'seeded')).toEqual(rows(second, 'a', 'seeded'));
  expect(new Set([first, second].flatMap((simulation) => rows(simulation, 'a', 'free'))).size).toBe(10);
});

test('a node says once which channels its script writes', () => {
  const script = '@a = @b; @c++; @a += 1;';
  expect(ParticleAX.adapt({ script }).writesChannels).toEqual(['a', 'c']);
});

test("a $name may be one that JavaScript's objects have", async () => {
  const script = '@size = $constructor + $valueOf + 1;';
  expectNear(
    rows(await onParticles(1, script, () => ({ constructor: 2 })), 'a', 'size').flat(),
    [3, 3, 3, 3, 3],
  );
});

test('an endless loop is an error at its line', async () => {
  await expect(onParticles(1, '\nwhile (@mass > 0) @size += 1;')).rejects.toThrow(
    /line 2, column 1: node "\w+" in set "main": .*This loop ran too long/,
  );
});

test.each(['hash', 'atoi', 'atof'])('an endless loop of %s over a long string is stopped', async (name) => {
  const script = `string s = "1"; for (int i = 0; i < 11; i++) s += s;\nwhile (@mass > 0) @size += ${name}(s);`;
  await expect(onParticles(1, script)).rejects.toThrow(/line 2, column 28: .*read too much text/);
});

test('FieldAX changes a copy, makes grids with the same voxels, and follows the time', async () => {
  const { kept } = await withFields(
    2,
    ({ set, keep }) => {
      const { field } = set.add('FieldShape', { kind: 'fog', position: [0, 0, 0], voxelSize: 0.05 });
      keep(field);
      keep(
        set.add('FieldAX', {
          field,
          script: '@d *= $gain + $frame; v@place = getvoxelpws();',
          gain: 3,
          bindings: 'd: density',
        }).field,
      );
    },
    { fps: 10 },
  );
  const valuesAt = (field) => field.map(({ name, tree }) => [name, new Accessor(tree).value(-4, 5, 0)]);
  expect(valuesAt(kept[0])).toEqual([['density', [1]]]);
  expect(valuesAt(kept.at(-1))).toEqual([
    ['density', [5]],
    ['place', [Math.fround(-0.2), 0.25, 0]],
  ]);
});
