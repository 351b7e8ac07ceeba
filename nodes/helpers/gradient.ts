import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { alongInputs, placeAlong } from './along.ts';

export const Gradient = defineNode({
  type: 'Gradient',
  category: 'Helpers',
  role: 'helper',
  help: 'Turns a number into a colour.',
  keywords: ['ramp', 'colour', 'color', 'palette'],
  inputs: {
    ...alongInputs,
    gradient: input.gradient(
      [
        [0, '#000000'],
        [1, '#ffffff'],
      ],
      'The colours.',
    ),
  },
  outputs: {
    color: output('color', 'The colour there.', { prominent: true }),
    gradient: output(
      'gradient',
      "The gradient itself, for another node to use, as for Alignment's slide factors.",
    ),
  },
  lower: (inputs) => ({ color: inputs.gradient.sampleVector(placeAlong(inputs)), gradient: inputs.gradient }),
});
