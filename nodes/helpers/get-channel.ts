import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { convertSignal, type Signals } from '../../engine/graph/declare/signals.ts';
import { channelNamed } from '../../engine/particles/channels.ts';
import { anyTypeOutputs, inAnyType } from '../any-type.ts';
import { channelInputs, wordFor } from '../channel.ts';

export const GetChannel = defineNode({
  type: 'GetChannel',
  category: 'Helpers',
  role: 'helper',
  help: 'Reads a channel of a particle by its name.',
  keywords: ['attribute', 'custom', 'data', 'read', 'DataChannel'],
  inputs: {
    particle: input.required('particle', 'The particle to read.'),
    ...channelInputs,
    text: input.text(
      '',
      'The text to look for. The outputs are 1 where the channel holds it, and 0 elsewhere.',
      { when: { type: ['text'] } },
    ),
  },
  outputs: { ...anyTypeOutputs, int: output('int', 'The value as a whole number.') },
  lower({ particle, channel, type: held, text }, context) {
    const read = particle.get(channelNamed(channel, held));
    const [value, type] =
      held === 'text'
        ? [
            wordFor(text, context)
              .equal(read as Signals['int'])
              .to('i32'),
            'int' as const,
          ]
        : [read, held];
    const { scalar, vector } = inAnyType(value, type);
    return {
      scalar,
      vector,
      int: (type === 'int' ? value : convertSignal(scalar, 'scalar', 'int')) as Signals['int'],
    };
  },
});
