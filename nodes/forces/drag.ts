import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { particleInput } from '../shared.ts';

/** Adding this and taking it away again rounds a dying speed to zero before it is subnormal, and so slow. */
const FLUSH = 2 ** -40;

export const Drag = defineNode({
  type: 'Drag',
  category: 'Forces',
  role: 'operator',
  help: 'Slows particles, as air does.',
  details: 'The speed falls by the factor exp(-drag × time), so no drag is too strong for a long step.',
  keywords: ['friction', 'damping', 'air', 'resistance'],
  inputs: {
    particle: particleInput,
    drag: input.scalar(1, 'How fast the speed fades.', { unit: '/s', min: 0, softMax: 10 }),
  },
  lower({ particle, drag }) {
    const slowed = particle.get('velocity').scale(particle.decay(drag));
    particle.set(
      'velocity',
      slowed.map((part) => part.add(FLUSH).subtract(FLUSH)),
    );
  },
});
