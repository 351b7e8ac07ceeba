import { expect, test } from 'vitest';

import { withFields } from '../fields/testing/fields.ts';
import { each, place, simulate } from '../testing/simulate.ts';
import { mel } from './mel/testing/scripts.ts';

const linesOf = ({ warnings }) => warnings.map(({ message }) => message.replace('print: ', ''));

test("ME-L prints as ExprTk does, in the elements' order", async () => {
  const simulation = await simulate(1, (set) => {
    place(set, 'a', { count: 9000 });
    const script = `
      if (group_in_pid > 1 and group_in_pid != 8999) return;
      for (var i := 0; i <= group_in_pid % 2; i += 1) print(group_in_pid ? 'é' : 'o');
      println(group_in_pid, ';');
      print({-0.5, 1 / 0, group_in_pid + 16777217});`;
    mel(set, script, { inputs: ['group group'], group: 'a' });
  });
  expect(linesOf(simulation)).toEqual([
    'o   0.00000;',
    '  -0.50000        inf 16777217.00000',
    'éé   1.00000;',
    '  -0.50000        inf 16777218.00000',
    'éé8999.00000;',
    '  -0.50000        inf 16786216.00000',
  ]);
});

test("a voxel's value is printed as the number or the vector that it is", async () => {
  const { simulation } = await withFields(1, ({ set, source }) => {
    for (const field of [source([0, () => 2]), source([0, () => [1, 2, 3], { type: 'vec3f' }])])
      mel(set, 'println(field_in)', { inputs: ['field field'], field });
  });
  expect(linesOf(simulation)).toEqual(['   2.00000', '   1.00000    2.00000    3.00000']);
});

test("over a whole run a node keeps 20 lines, and leaves room for another's warning", async () => {
  const { simulation } = await withFields(8, ({ set, source, keep }) => {
    place(set, 'a', { count: 100 });
    const [particle, field] = [each(set, 'a'), source([3, () => 1])];
    const onLastFrame = {
      keys: [
        [7, false],
        [8, true],
      ],
    };
    set.add('ParticleAX', { particle, script: 'print(@id + $time);' }, { id: 'particles' });
    keep(
      set.add('FieldAX', { field, script: '@test = rand(); print(@test + $time);' }, { id: 'voxels' }).field,
    );
    mel(set, 'println(particle_in_pid, t)', { inputs: ['particle particle'], particle }, { id: 'mel' });
    mel(set, "print('last')", { on: onLastFrame }, { id: 'late' });
  });
  const counts = ['particles', 'voxels', 'mel', 'late'].map(
    (id) => simulation.warnings.filter(({ node }) => node === id).length,
  );
  expect(counts).toEqual([20, 20, 20, 1]);
});
