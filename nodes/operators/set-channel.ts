import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { channelNamed } from '../../engine/particles/channels.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { onlyFor } from '../any-type.ts';
import { channelInputs, wordFor } from '../channel.ts';
import { particleInput } from '../shared.ts';

export const SetChannel = defineNode({
  type: 'SetChannel',
  category: 'Operators',
  role: 'operator',
  help: 'Stores a value on each particle, in a channel of your own.',
  details: 'The channel starts at zero, moves with a particle between groups, and is written to files.',
  keywords: ['attribute', 'custom', 'data', 'store', 'DataChannel'],
  inputs: {
    particle: particleInput,
    ...channelInputs,
    mode: input.mode(['set', 'add'], 'set', 'Whether the value replaces the old one or is added to it.'),
    scalar: input.scalar(0, 'The value.', onlyFor('scalar')),
    int: input.int(0, 'The value.', onlyFor('int')),
    vector: input.vector([0, 0, 0], 'The value.', onlyFor('vector')),
    color: input.color('#ffffff', 'The value.', onlyFor('color')),
    text: input.text('', 'The value.', { when: { type: ['text'] } }),
  },
  lower(inputs, context) {
    const { particle, channel, type, mode } = inputs;
    if (channel === 'id' || channel === 'shape')
      throw new SpindriftError(`The channel "${channel}" cannot be set here.`);
    if (type === 'text' && mode === 'add')
      throw new SpindriftError('A text can only be set. To join texts, use a script.');
    particle[mode](
      channelNamed(channel, type),
      type === 'text' ? wordFor(inputs.text, context) : inputs[type],
    );
  },
});
