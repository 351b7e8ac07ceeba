import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { particleInput } from '../shared.ts';

export const Mass = defineNode({
  type: 'Mass',
  category: 'Operators',
  role: 'operator',
  help: "Sets particles' mass, or works it out from their size.",
  keywords: ['weight', 'density'],
  inputs: {
    particle: particleInput,
    mode: input.mode(
      ['mass', 'density'],
      'mass',
      "With density, the mass is that of a ball of the particle's size and scale.",
    ),
    mass: input.scalar(1, 'The new mass.', { unit: 'kg', min: 0, softMax: 100, when: { mode: ['mass'] } }),
    density: input.scalar(1000, 'Water has 1,000.', {
      unit: 'kg/m³',
      min: 0,
      softMax: 10_000,
      when: { mode: ['density'] },
    }),
  },
  lower({ particle, mode, mass, density }) {
    const { x, y, z } = particle.get('scale').scale(particle.get('size'));
    const volume = x
      .multiply(y)
      .multiply(z)
      .abs()
      .multiply(Math.PI / 6);
    particle.set('mass', mode === 'mass' ? mass : density.multiply(volume));
  },
});
