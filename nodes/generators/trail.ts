import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { LENGTH } from '../shared.ts';
import { birthOutputs, dueAtRate, emissionInputs, giveBirth, newbornInputs } from './emission.ts';
import { offspringInputs, setOffFromParent } from './offspring.ts';

export const Trail = defineNode({
  type: 'Trail',
  category: 'Generators',
  role: 'generator',
  help: 'Leaves particles at even distances along the path of each particle wired in.',
  details: 'Put it after the forces in its rule, so that it follows the path that the parent really takes.',
  keywords: ['tail', 'streak', 'wake', 'distance', 'emit'],
  inputs: {
    particle: input.required('particle', 'The parents.'),
    group: emissionInputs.group,
    spacing: input.scalar(0.1, 'The distance from one birth to the next.', {
      ...LENGTH,
      min: 1e-6,
      softMax: 1,
    }),
    ...offspringInputs,
    speed: { ...offspringInputs.speed, default: 0 },
    ...newbornInputs,
  },
  outputs: birthOutputs,
  lower(inputs, context) {
    const { particle, spacing } = inputs;
    const travelled = particle.get('velocity').length().multiply(particle.timeLeft);
    giveBirth(dueAtRate(context, travelled.divide(spacing)), inputs, context, setOffFromParent);
  },
});
