import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { LENGTH, METRES } from '../shared.ts';
import { conditionOutputs, outcome } from './condition.ts';

export const Distance = defineNode({
  type: 'Distance',
  category: 'Conditions',
  role: 'helper',
  help: 'Tests how far a particle is from a position.',
  keywords: ['near', 'far', 'range', 'radius', 'proximity', 'falloff'],
  inputs: {
    particle: input.required('particle', 'The particle to test.'),
    position: input.vector([0, 0, 0], 'The place to measure from.', {
      ...METRES,
      gizmo: 'position',
      prominent: true,
    }),
    min: input.scalar(0, 'The least distance at which the test holds.', LENGTH),
    max: input.scalar(1, 'The greatest distance at which it holds.', LENGTH),
  },
  outputs: {
    ...conditionOutputs,
    distance: output('scalar', 'The distance.', { unit: 'm' }),
    falloff: output('scalar', '1 up to the least distance, fading evenly to 0 at the greatest.'),
  },
  lower({ particle, position, min, max }) {
    const distance = particle.get('position').subtract(position).length();
    const falloff = distance
      .lessOrEqual(min)
      .select(1, max.subtract(distance).divide(max.subtract(min)).clamp(0, 1));
    return {
      ...outcome(particle, distance.greaterOrEqual(min).and(distance.lessOrEqual(max))),
      distance,
      falloff,
    };
  },
});
