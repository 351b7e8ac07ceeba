import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import { noiseInputs, sampleNoise } from '../noise.ts';
import { particleInput } from '../shared.ts';

export const Wind = defineNode({
  type: 'Wind',
  category: 'Forces',
  role: 'operator',
  help: 'Carries particles along with the air, in gusts.',
  details: 'Unlike a Force, it never makes a particle faster than the wind. The gusts travel with the wind.',
  keywords: ['air', 'breeze', 'gust', 'blow'],
  inputs: {
    particle: particleInput,
    velocity: input.vector([2, 0, 0], "The air's velocity.", { unit: 'm/s', softMin: -20, softMax: 20 }),
    drag: input.scalar(1, 'How fast a particle takes on that velocity.', { unit: '/s', min: 0, softMax: 10 }),
    gusts: input.scalar(0, "The gusts' strength, as a share of the wind's speed.", { min: 0, softMax: 2 }),
    ...noiseInputs,
    scale: { ...noiseInputs.scale, default: 4 },
  },
  lower(inputs, context) {
    const { particle, velocity, drag, gusts } = inputs;
    const gust = new VectorCell(context.kernel);
    context.kernel.when(gusts.greater(0), () => {
      const { vector } = sampleNoise(
        inputs,
        context,
        particle.get('position').subtract(velocity.scale(context.time)),
      );
      gust.add(vector.scale(velocity.length().multiply(gusts)));
    });
    particle.easeVelocity(velocity.add(gust.get()), drag);
  },
});
