import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { exp, log } from '../../engine/kernel/library/elementary.ts';
import { SHARE } from '../shared.ts';
import { conditionOutputs, outcome, testedParticle } from './condition.ts';

export const Probability = defineNode({
  type: 'Probability',
  category: 'Conditions',
  role: 'helper',
  help: 'Holds for a random share of the particles.',
  keywords: ['chance', 'random', 'percent', 'split', 'some'],
  inputs: {
    particle: testedParticle,
    probability: input.scalar(0.5, 'The chance that it holds.', { ...SHARE, prominent: true }),
    mode: input.mode(
      ['perParticle', 'perSecond', 'perStep'],
      'perParticle',
      "perParticle: one draw for a particle's whole life. perSecond: the chance that it holds at least once in a " +
        'second, for any number of substeps. perStep: a new draw on each step, as for each hit.',
    ),
  },
  outputs: conditionOutputs,
  lower({ particle, probability, mode }, context) {
    const one = probability.like(1);
    const chance =
      mode === 'perSecond'
        ? one.subtract(exp(log(one.subtract(probability)).multiply(context.dt)))
        : probability;
    return outcome(
      particle,
      context
        .random({ everyStep: mode !== 'perParticle' })()
        .less(chance),
    );
  },
});
