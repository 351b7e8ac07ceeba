import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { firstValue } from '../memory.ts';
import { particleInput } from '../shared.ts';
import { durationInput, shareOfLife } from './over-life.ts';

export const ColorOverLife = defineNode({
  type: 'ColorOverLife',
  category: 'Operators',
  role: 'operator',
  help: 'Colours particles from a gradient as they age.',
  keywords: ['colour', 'fade', 'ramp', 'age'],
  inputs: {
    particle: particleInput,
    gradient: input.gradient(
      [
        [0, '#fff2cc'],
        [0.4, '#ff8c1a'],
        [1, '#330500'],
      ],
      'From birth at the left to death at the right.',
    ),
    mode: input.mode(
      ['replace', 'multiply'],
      'replace',
      'multiply tints the colour that a particle had when it first came here.',
    ),
    duration: durationInput,
  },
  lower({ particle, gradient, mode, duration }, context) {
    const color = gradient.sampleVector(shareOfLife(particle, duration));
    particle.set(
      'color',
      mode === 'replace' ? color : color.multiply(firstValue(context, 'color', particle.get('color'))),
    );
  },
});
