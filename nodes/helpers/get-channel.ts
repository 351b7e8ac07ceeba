import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { convertSignal, type Signals } from '../../engine/graph/declare/signals.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { channelInputs, channelNamed } from '../channel.ts';

export const GetChannel = defineNode({
  type: 'GetChannel',
  category: 'Helpers',
  role: 'helper',
  help: 'Reads a channel of a particle by its name.',
  keywords: ['attribute', 'custom', 'data', 'read', 'DataChannel'],
  inputs: { particle: input.required('particle', 'The particle to read.'), ...channelInputs },
  outputs: {
    scalar: output('scalar', "The value as a number: a vector's length, or a colour's brightness.", {
      prominent: true,
    }),
    int: output('int', 'The value as a whole number.'),
    vector: output('vector', 'The value as a vector or a colour.', { prominent: true }),
  },
  lower({ particle, channel, type }) {
    const value = particle.get(channelNamed(channel, type));
    const scalar = convertSignal(value, type, 'scalar') as Signals['scalar'];
    return {
      scalar,
      int: (type === 'int' ? value : convertSignal(scalar, 'scalar', 'int')) as Signals['int'],
      vector: value instanceof Vector ? value : Vector.splat(scalar),
    };
  },
});
