import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { selectSignal } from '../../engine/graph/declare/signals.ts';
import { anyTypeOutputs, inAnyType, onlyFor } from '../any-type.ts';

export const Switch = defineNode({
  type: 'Switch',
  category: 'Helpers',
  role: 'helper',
  help: 'Gives one of two values, as a condition says.',
  keywords: ['if', 'select', 'choose', 'either'],
  inputs: {
    type: input.mode(['scalar', 'vector', 'color'], 'scalar', 'What the values are.'),
    condition: input.bool(false, 'Which to give.', { prominent: true }),
    scalarOff: input.scalar(0, 'Given while the condition is off.', onlyFor('scalar')),
    scalarOn: input.scalar(1, 'Given while it is on.', onlyFor('scalar')),
    vectorOff: input.vector([0, 0, 0], 'Given while the condition is off.', onlyFor('vector')),
    vectorOn: input.vector([0, 1, 0], 'Given while it is on.', onlyFor('vector')),
    colorOff: input.color('#000000', 'Given while the condition is off.', onlyFor('color')),
    colorOn: input.color('#ffffff', 'Given while it is on.', onlyFor('color')),
  },
  outputs: anyTypeOutputs,
  lower(inputs) {
    const { type, condition } = inputs;
    return inAnyType(selectSignal(condition, inputs[`${type}On`], inputs[`${type}Off`]), type);
  },
});
