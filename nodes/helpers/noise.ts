import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { noiseInputs, sampleNoise } from '../noise.ts';

export const Noise = defineNode({
  type: 'Noise',
  category: 'Helpers',
  role: 'helper',
  help: 'Gives a value that changes smoothly and at random through space and time.',
  keywords: ['perlin', 'fractal', 'fbm', 'curl', 'wiggle'],
  inputs: {
    position: input.optional('vector', "Where to sample. Unset, at the rule's particle or voxel.", {
      unit: 'm',
      prominent: true,
    }),
    ...noiseInputs,
    min: input.scalar(-1, 'The lowest value.'),
    max: input.scalar(1, 'The highest value. Most lie in the middle half of the range.'),
  },
  outputs: {
    value: output('scalar', 'The noise.', { prominent: true }),
    vector: output('vector', 'Three unrelated such values.', { prominent: true }),
    curl: output(
      'vector',
      'A flow that swirls, and neither gathers nor scatters. The range does not apply to it.',
    ),
  },
  lower(inputs, context) {
    const { min, max } = inputs;
    const position =
      inputs.position ??
      context.particle?.get('position') ??
      context.voxel?.position ??
      Vector.of(context.kernel, 0.5, 0.5, 0.5);
    const { vector, curl } = sampleNoise(inputs, context, position);
    const ranged = vector.map((part) => min.mix(max, part.multiply(0.5).add(0.5).clamp(0, 1)));
    return { value: ranged.x, vector: ranged, curl };
  },
});
