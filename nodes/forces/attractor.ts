import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { ACCELERATION, LENGTH, METRES, particleInput } from '../shared.ts';

export const Attractor = defineNode({
  type: 'Attractor',
  category: 'Forces',
  role: 'operator',
  help: 'Pulls particles towards a point, or pushes them away.',
  details:
    'Outside the core, the pull at a distance d is the strength, the strength over d, or the strength over ' +
    'd². Inside it the pull fades evenly to nothing at the centre, so no particle is flung away.',
  keywords: ['magnet', 'gravity', 'point', 'repel', 'pull'],
  inputs: {
    particle: particleInput,
    position: input.vector([0, 0, 0], 'The point.', { ...METRES, gizmo: 'position' }),
    strength: input.scalar(5, 'The pull at a distance of one metre. Below zero, it pushes.', ACCELERATION),
    falloff: input.mode(['none', 'inverse', 'inverseSquare'], 'none', 'How the pull weakens with distance.'),
    coreRadius: input.scalar(0.1, 'The radius of the core.', { ...LENGTH, min: 1e-6 }),
  },
  lower({ particle, position, strength, falloff, coreRadius }) {
    const offset = position.subtract(particle.get('position'));
    const squared = offset.lengthSquared().max(coreRadius.square());
    const divisor = {
      none: squared.sqrt(),
      inverse: squared,
      inverseSquare: squared.multiply(squared.sqrt()),
    }[falloff];
    particle.add('velocity', offset.scale(strength.multiply(particle.timeLeft).divide(divisor)));
  },
});
