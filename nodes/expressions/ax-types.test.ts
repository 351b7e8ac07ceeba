// The types that only scripts make: texts on particles, and grids of strings, matrices, and vectors of two or four.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll, expect, test } from 'vitest';

import { Simulation } from '../../app/library/index.ts';
import { VolumeExecutable } from '../../app/volume/ax.ts';
import { readVdb, VolumeGrid, writeVdb } from '../../app/volume/index.ts';
import { textAt } from '../../engine/memory/texts.ts';
import { Accessor } from '../../engine/volume/tree/accessor.ts';
import { withFields } from '../fields/testing/fields.ts';
import { each, graphOf, place, rows, simulate } from '../testing/simulate.ts';

const folder = mkdtempSync(join(tmpdir(), 'ax-types'));
afterAll(() => rmSync(folder, { recursive: true }));

const KINDS = ['rock', '', '=1+1', 'a "b", é'];
const NAME_THEM = `int n = @id % 4; s@kind = n == 0 ? "rock" : n == 1 ? "" : n == 2 ? "=1+1" : s$last;`;

function textsOf(simulation, group, channel) {
  const [ids, texts] = [simulation.group(group).read('id'), simulation.group(group).readTexts(channel)];
  return [...ids.keys()].sort((a, b) => ids[a] - ids[b]).map((index) => texts[index]);
}

const open = (build, options = {}) =>
  Simulation.create(graphOf(build), { threads: 1, file: join(folder, 'graph'), ...options });

const named = (set, count = 4) =>
  set.add('ParticleAX', { particle: place(set, 'a', { count }), script: NAME_THEM, last: KINDS[3] });

test('a text stays with its particle through a regrouping, scrubbing and a checkpoint', async () => {
  const build = (set) => {
    named(set, 10_000);
    const particle = each(set, 'All');
    set.add('ParticleAX', {
      particle,
      script: 's@kind += @id % 3 ? "x" : "y"; if (@id % 2) addtogroup("b");',
    });
    set.add('ParticleAX', {
      particle,
      script: 'i@isRock = hash(s@kind) == hash("rockyyy"); s@copy = s@kind + s@none;',
    });
  };
  const wanted = Array.from({ length: 10_000 }, (_, id) => KINDS[id % 4] + (id % 3 ? 'xxx' : 'yyy'));
  const [first, second] = [await open(build, { cacheBytes: 2 ** 24 }), await open(build)];
  await first.seek(4);
  await first.seek(2);
  await first.saveCheckpoint(join(folder, 'state'));
  await second.loadCheckpoint(join(folder, 'state'));
  for (const simulation of [first, second]) {
    await simulation.seek(3);
    expect(simulation.group('b').count).toBe(5000);
    expect(textsOf(simulation, 'All', 'copy')).toEqual(wanted);
    expect(rows(simulation, 'All', 'isRock')).toEqual(wanted.map((text) => Number(text === 'rockyyy')));
  }
  expect(first.displayFrame().groups).toEqual(second.displayFrame().groups);
});

test.each(['csv', 'vdb'])('texts come back from a .%s file', async (extension) => {
  const writer = await open((set) => {
    named(set);
    set.add('ParticleOut', { group: 'a', path: `named.${extension}` });
  });
  await writer.step();
  await writer.writeOutputs(folder);
  const reader = await open((set) => {
    set.add('CacheIn', { group: 'a', path: `named.${extension}` });
    set.add('ParticleAX', { particle: each(set, 'a'), script: 's@kind += "!";' });
  });
  await reader.step();
  expect(textsOf(reader, 'a', 'kind')).toEqual(KINDS.map((kind) => `${kind}!`));
  if (extension === 'csv') expect(readFileSync(join(folder, 'named.csv'), 'utf8')).toContain(`,"'=1+1"`);
});

test('a recording plays its texts', async () => {
  const build = (mode) => (set) => {
    set.add('Recorder', { group: 'a', mode });
    named(set);
  };
  const [recorder, player] = [await open(build('record')), await open(build('play'))];
  await recorder.step();
  await recorder.writeOutputs(folder);
  await player.step();
  expect(textsOf(player, 'a', 'kind')).toEqual(KINDS);
});

test('SetChannel writes a text, and GetChannel finds it', async () => {
  const simulation = await simulate(1, (set) => {
    named(set);
    const particle = each(set, 'a');
    const holds = (text) => set.add('GetChannel', { particle, channel: 'kind', type: 'text', text }).int;
    set.add('SetChannel', { particle, channel: 'blank', type: 'int', int: holds('') });
    set.add('SetChannel', { particle, channel: 'label', type: 'text', text: 'née', on: holds(KINDS[3]) });
  });
  expect(rows(simulation, 'a', 'blank')).toEqual([0, 1, 0, 0]);
  expect(textsOf(simulation, 'a', 'label')).toEqual(['', '', '', 'née']);
});

test("ME-L reads and writes the texts of its own particle, another's and a newborn's", async () => {
  const simulation = await simulate(1, (set) => {
    named(set);
    const script = `
      var next := 'none';
      group_in_get(group_in_pid + 1, 'kind', next);
      group_in_set('next', next + '!');
      if (group_in_get('text kind') like 'r*') group_in_set(2, 'kind', 'hit');
      born_in_set(born_in_create(wp), 'parent', group_in_get('text kind')[0 : group_in_pid > 1]);`;
    set.add('ExpressionME-L', { script, inputs: ['group group', 'group born'], group: 'a', born: 'b' });
  });
  expect(textsOf(simulation, 'a', 'next')).toEqual(['!', '=1+1!', `${KINDS[3]}!`, 'none!']);
  expect(textsOf(simulation, 'a', 'kind')).toEqual(KINDS.with(2, 'hit'));
  expect(textsOf(simulation, 'b', 'parent')).toEqual(['', '', '=', 'a']);
});

test.each([
  ["group_in_set('size', 'big')", 'holds numbers, and this is a string'],
  ["group_in_set('text kind', 1)", 'holds text, and this is no string'],
  ["group_in_add('text kind', 1)", 'cannot add to'],
  ["group_in_size := group_in_get('kind')", 'has type text elsewhere'],
])('in ME-L, %s is refused', (script, message) =>
  expect(
    simulate(1, (set) => {
      named(set);
      set.add('ExpressionME-L', { script, inputs: ['group group'], group: 'a' });
    }),
  ).rejects.toThrow(message),
);

test('a text is never taken for a number, nor a number for a text', async () => {
  const simulation = await simulate(1, (set) => {
    named(set);
    set.add('ParticleOut', { group: 'a', path: 'named.ply' });
  });
  await simulation.writeOutputs(folder);
  expect(readFileSync(join(folder, 'named.ply'), 'latin1')).not.toContain('kind');
  expect(simulation.warnings.map(({ message }) => message).join()).toContain('is text, and is left out');
  expect(() => simulation.group('a').read('kind')).toThrow('Use readTexts');
  await expect(
    simulate(1, (set) => {
      named(set);
      set.add('ParticleAX', { particle: each(set, 'a'), script: 'i@kind = 12345678;' });
    }),
  ).rejects.toThrow('has type text elsewhere');
  writeFileSync(join(folder, 'numbers.csv'), 'x,y,z,kind\n0,0,0,2000000001\n');
  const reader = await open((set) => {
    set.add('CacheIn', { group: 'a', path: 'numbers.csv' });
    set.add('ParticleAX', { particle: each(set, 'a'), script: 'print(s@kind);' });
  });
  await expect(reader.step()).rejects.toThrow('has type int, so it cannot also have type text');
});

const WIDE = { vec2: ['f', 'd', 'i'], vec4: ['f', 'd', 'i'], mat3: ['f', 'd'], mat4: ['f', 'd'] };
const SIZES = { vec2: 2, vec4: 4, mat3: 9, mat4: 16 };

test.each(Object.entries(WIDE).flatMap(([kind, letters]) => letters.map((letter) => kind + letter)))(
  'a grid of %s is changed by a script, and comes back from a file',
  (type) => {
    const parts = (first) => Array.from({ length: SIZES[type.slice(0, 4)] }, (_, part) => first + part);
    const grid = VolumeGrid.create(type, { name: 'w', background: parts(-50) });
    for (const x of [-5000, 3, 9]) grid.accessor().set(x, 1, 2, parts(x));
    new VolumeExecutable(`${type}@w[1] += getcoordx();`, { values: 'all' }).execute(grid);
    const [read] = readVdb(writeVdb([grid])).grids;
    expect([read.type, read.background, read.countActive()]).toEqual([type, parts(-50), 3]);
    for (const x of [-5000, 3, 9]) expect(read.accessor().get(x, 1, 2)).toEqual(parts(x).with(1, 2 * x + 1));
    expect(read.accessor().get(4, 1, 2)).toEqual(parts(-50).with(1, -45));
  },
);

test('a grid of strings is changed by a script, and comes back from a file', () => {
  const [names, number] = [
    VolumeGrid.create('string', { name: 's', background: 'air' }),
    VolumeGrid.create('int32', { name: 'n' }),
  ];
  for (const x of [0, 1, 200]) {
    names.accessor().set(x, 0, 0, `${x}`);
    number.accessor().set(x, 0, 0, 0);
  }
  new VolumeExecutable('i@n = atoi(s@s); if (getcoordx()) s@s += "é";').execute([names, number]);
  const [texts, numbers] = readVdb(writeVdb([names, number])).grids;
  expect([0, 1, 2, 200, 9999].map((x) => texts.accessor().get(x, 0, 0))).toEqual([
    '0',
    '1é',
    'air',
    '200é',
    'air',
  ]);
  expect([numbers.accessor().get(200, 0, 0), texts.metadata.size]).toEqual([200, 0]);
});

const withMade = (build) =>
  withFields(1, ({ set, keep }) => {
    const { field } = set.add('FieldShape', { kind: 'fog', position: [0, 0, 0], voxelSize: 0.025 });
    const script = 's@side = getcoordx() < 0 ? "left" : "right"; mat3f@turn = @density;';
    keep(build(set, set.add('FieldAX', { field, script }).field).field);
  });

test('such grids travel on a wire, and a tool that cannot use one says so', async () => {
  const { last } = await withMade((set, made) => {
    const { field } = set.add('FieldTransform', { field: made, position: [1, 0, 0] });
    set.add('FieldDisplay', { field });
    return set.add('FieldAX', {
      field,
      script: '@density = mat3f@turn[1, 1] * (hash(s@side) == hash("left") ? 2 : 3);',
    });
  });
  const at = (name, x) => new Accessor(last.find((grid) => grid.name === name).tree).get(x, 0, 0);
  expect([at('density', -3), at('density', 3), textAt(last[0].tree.heap, at('side', 3))]).toEqual([
    2,
    3,
    'right',
  ]);
  await expect(withMade((set, field) => set.add('FieldSmooth', { field }))).rejects.toThrow(
    'The grid "turn" holds mat3f values',
  );
});

test('an ME-L port passes such a grid on, and refuses to read one', async () => {
  const through = (script, fieldGrid) =>
    withMade((set, field) =>
      set.add('ExpressionME-L', {
        script,
        inputs: ['field field'],
        outputs: ['field field'],
        field,
        fieldGrid,
      }),
    );
  const { last } = await through('field_out := 7', 'density');
  expect(last.map(({ tree }) => tree.type).sort()).toEqual(['float', 'mat3f', 'string']);
  await expect(through('field_out := 7', 'side')).rejects.toThrow('The grid "side" holds string values');
  await expect(through('field_out_iset(field_in, vp)', 'turn')).rejects.toThrow('holds mat3f values');
});
