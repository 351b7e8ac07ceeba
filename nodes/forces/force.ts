import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { ACCELERATION, particleInput } from '../shared.ts';

export const Force = defineNode({
  type: 'Force',
  category: 'Forces',
  role: 'operator',
  help: 'Accelerates particles one way, as gravity does.',
  keywords: ['gravity', 'acceleration', 'push'],
  inputs: {
    particle: particleInput,
    acceleration: input.vector([0, -9.81, 0], 'The change in velocity each second.', ACCELERATION),
    useMass: input.bool(false, "Divides by the particle's mass, which makes it a force in newtons."),
  },
  lower({ particle, acceleration, useMass }) {
    const factor = useMass.select(acceleration.x.like(1).divideOrZero(particle.get('mass')), 1);
    particle.accelerate(acceleration.scale(factor));
  },
});
