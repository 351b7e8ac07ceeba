import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { particleInput } from '../shared.ts';

export const Velocity = defineNode({
  type: 'Velocity',
  category: 'Operators',
  role: 'operator',
  help: "Sets particles' velocity, or gives them a kick.",
  keywords: ['speed', 'impulse', 'kick'],
  inputs: {
    particle: particleInput,
    mode: input.mode(['set', 'add'], 'set', 'Whether the velocity is replaced or added to, on each step.'),
    velocity: input.vector([0, 1, 0], 'The velocity, or the kick.', { unit: 'm/s', prominent: true }),
  },
  lower: ({ particle, mode, velocity }) => particle[mode]('velocity', velocity),
});
