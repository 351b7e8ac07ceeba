import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { signedRandom } from '../../engine/kernel/library/random.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { particleInput } from '../shared.ts';

export const BrownianMotion = defineNode({
  type: 'BrownianMotion',
  category: 'Forces',
  role: 'operator',
  help: 'Jostles each particle at random, like dust in still air.',
  details:
    'The velocity forgets itself at the frequency while random kicks keep it at the speed, on average. ' +
    'How far particles wander does not depend on the number of substeps.',
  keywords: ['random walk', 'jitter', 'wander', 'dust', 'diffuse'],
  inputs: {
    particle: particleInput,
    speed: input.scalar(0.5, 'The typical speed: the root of the mean of its square.', {
      unit: 'm/s',
      min: 0,
      softMax: 5,
    }),
    frequency: input.scalar(2, 'About how often a particle changes course.', {
      unit: '/s',
      min: 0,
      softMax: 20,
    }),
  },
  lower({ particle, speed, frequency }, context) {
    const random = context.random({ everyStep: true });
    const kept = particle.decay(frequency);
    // Three even numbers from -1 to 1 have a mean squared length of 1.
    const kick = Vector.from([0, 1, 2].map(() => signedRandom(random))).scale(
      kept.like(1).subtract(kept.square()).sqrt().multiply(speed),
    );
    particle.add('velocity', kick.add(particle.get('velocity').scale(kept.subtract(1))));
  },
});
