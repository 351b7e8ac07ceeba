import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { firstValue } from '../memory.ts';
import { particleInput } from '../shared.ts';
import { durationInput, shareOfLife } from './over-life.ts';

export const SizeOverLife = defineNode({
  type: 'SizeOverLife',
  category: 'Operators',
  role: 'operator',
  help: 'Grows or shrinks particles along a curve as they age.',
  keywords: ['shrink', 'grow', 'fade', 'age'],
  inputs: {
    particle: particleInput,
    curve: input.curve(
      [
        [0, 1, 'smooth'],
        [1, 0],
      ],
      'A factor on the size that a particle had when it first came here.',
      {
        min: 0,
      },
    ),
    duration: durationInput,
  },
  lower({ particle, curve, duration }, context) {
    const first = firstValue(context, 'scalar', particle.get('size'));
    particle.set('size', first.multiply(curve.sample(shareOfLife(particle, duration)).max(0)));
  },
});
