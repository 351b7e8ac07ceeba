import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { varied } from '../../engine/kernel/library/random.ts';
import { LENGTH, particleInput, SHARE } from '../shared.ts';

export const Size = defineNode({
  type: 'Size',
  category: 'Operators',
  role: 'operator',
  help: "Sets particles' diameter.",
  keywords: ['radius', 'diameter'],
  inputs: {
    particle: particleInput,
    size: input.scalar(0.1, 'The new diameter.', { ...LENGTH, softMax: 1, prominent: true }),
    variation: input.scalar(0, 'Each particle loses its own part of the size, up to this share.', SHARE),
  },
  lower({ particle, size, variation }, context) {
    particle.set('size', varied(size, variation, context.random()()));
  },
});
