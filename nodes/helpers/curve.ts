import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { alongInputs, placeAlong } from './along.ts';

export const Curve = defineNode({
  type: 'Curve',
  category: 'Helpers',
  role: 'helper',
  help: 'Turns one number into another through a curve.',
  keywords: ['remap', 'fit', 'map range', 'ease', 'ValueToValue', 'graph'],
  inputs: {
    ...alongInputs,
    curve: input.curve(
      [
        [0, 0],
        [1, 1],
      ],
      'The curve.',
    ),
    min: input.scalar(0, 'The result where the curve is at 0.'),
    max: input.scalar(1, 'The result where it is at 1.'),
  },
  outputs: {
    value: output('scalar', 'The result.', { prominent: true }),
    curve: output('curve', 'The curve itself, for another node to use.'),
  },
  lower: (inputs) => ({
    value: inputs.min.mix(inputs.max, inputs.curve.sample(placeAlong(inputs))),
    curve: inputs.curve,
  }),
});
