import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { varied } from '../../engine/kernel/library/random.ts';
import { SECONDS } from '../shared.ts';
import { conditionOutputs, outcome } from './condition.ts';

export const ParticleAge = defineNode({
  type: 'ParticleAge',
  category: 'Conditions',
  role: 'helper',
  help: 'Tests how old a particle is.',
  details: 'Ages are those at the end of the step. Wire the result into the ON input of an operator.',
  keywords: ['age', 'old', 'young', 'life'],
  inputs: {
    particle: input.required('particle', 'The particle to test.'),
    mode: input.mode(
      ['older', 'younger', 'reaches'],
      'older',
      'reaches holds for just the one step in which it does.',
    ),
    age: input.scalar(1, 'The age to compare with.', SECONDS),
    variation: input.scalar(0, 'Each particle takes its own part off that age, up to this share.', {
      min: 0,
      max: 1,
    }),
  },
  outputs: conditionOutputs,
  lower({ particle, mode, age, variation }, context) {
    const threshold = varied(age, variation, context.random({ identity: particle.get('id') })());
    const isOlder = particle.hasReached(threshold);
    const wasOlder = particle
      .hasReached(threshold.add(context.dt))
      .and(particle.age.greater(context.dt.multiply(1.01)));
    const result = { older: isOlder, younger: isOlder.not(), reaches: isOlder.and(wasOlder.not()) }[mode];
    return outcome(particle, result);
  },
});
