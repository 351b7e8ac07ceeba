import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { birthOutputs, emissionInputs, emitParticles, newbornInputs } from './emission.ts';
import { offspringInputs, setOffFromParent } from './offspring.ts';

export const Spawn = defineNode({
  type: 'Spawn',
  category: 'Generators',
  role: 'generator',
  help: 'Gives birth to particles from each particle wired in.',
  details:
    "Each parent has its own count and clock. For sparks at each hit, wire in Collide's Hit and choose the " +
    'mode everyStep. To inherit anything else, wire a ParticleData of the parent into the birth rule.',
  keywords: ['emit', 'children', 'burst', 'explode', 'split', 'secondary'],
  inputs: {
    particle: input.required('particle', 'The parents.'),
    ...emissionInputs,
    mode: { ...emissionInputs.mode, default: 'once' },
    count: { ...emissionInputs.count, default: 10 },
    ...offspringInputs,
    ...newbornInputs,
  },
  outputs: birthOutputs,
  lower: (inputs, context) => emitParticles(inputs, context, setOffFromParent),
});
