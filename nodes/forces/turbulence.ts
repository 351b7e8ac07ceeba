import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { noiseInputs, sampleNoise } from '../noise.ts';
import { particleInput } from '../shared.ts';

export const Turbulence = defineNode({
  type: 'Turbulence',
  category: 'Forces',
  role: 'operator',
  help: 'Stirs particles with noise, or with curl noise, which swirls like smoke.',
  details:
    'Curl noise neither gathers nor scatters. Particles keep that best in the mode flow, with a high drag.',
  keywords: ['noise', 'curl noise', 'swirl', 'smoke', 'stir'],
  inputs: {
    particle: particleInput,
    type: input.mode(['curl', 'noise'], 'curl', 'The kind of field.'),
    mode: input.mode(
      ['force', 'flow'],
      'force',
      'The field pushes particles, or it is a flow that carries them.',
    ),
    strength: input.scalar(2, 'About how strong it is: in m/s² for a force, and in m/s for a flow.', {
      softMin: 0,
      softMax: 20,
    }),
    drag: input.scalar(10, "How fast a particle takes on the flow's velocity.", {
      unit: '/s',
      min: 0,
      softMax: 30,
      when: { mode: ['flow'] },
    }),
    ...noiseInputs,
  },
  lower(inputs, context) {
    const { particle, type, mode, strength, drag } = inputs;
    const { curl, vector } = sampleNoise(inputs, context, particle.get('position'));
    // These factors give both fields a typical length of about 1.
    const field = (type === 'curl' ? curl : vector).scale(strength.multiply(type === 'curl' ? 2 / 3 : 3));
    if (mode === 'force') particle.accelerate(field);
    else particle.easeVelocity(field, drag);
  },
});
