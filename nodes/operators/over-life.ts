import { input } from '../../engine/graph/declare/ports.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Particle } from '../../engine/particles/particle.ts';
import { SECONDS } from '../shared.ts';

export const durationInput = input.scalar(
  2,
  'Stands in for the life span of a particle that lives forever.',
  SECONDS,
);

/** From 0 at birth to 1 at death. */
export function shareOfLife(particle: Particle, duration: Value): Value {
  return particle
    .get('lifeSpan')
    .less(Infinity)
    .select(particle.life, particle.age.divide(duration).clamp(0, 1));
}
