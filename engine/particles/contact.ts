// How a particle meets a surface and leaves it again.
import type { Vector } from '../kernel/library/vector.ts';
import type { Value } from '../kernel/value.ts';
import type { Particle } from './particle.ts';

export interface Material {
  /** The share of the speed into the surface that comes back out. */
  bounce: Value;
  /** Coulomb's coefficient. */
  friction: Value;
  /** A slower impact is no hit: the particle rests or slides. */
  restSpeed: Value;
}

export interface Contact {
  /** Seconds from now until the particle touches. */
  after: Value;
  /** Where its centre is then. */
  position: Vector;
  /** Out of the surface, with length 1. */
  normal: Vector;
}

/**
 * Takes a particle to a contact and turns its velocity, leaving it the rest of the step to travel on.
 * Gives the speed of the impact. `surfaceVelocity` is that of the point that it touches.
 */
export function rebound(
  particle: Particle,
  contact: Contact,
  material: Material,
  surfaceVelocity?: Vector,
): Value {
  const { normal } = contact;
  const velocity = particle.get('velocity');
  const relative = surfaceVelocity ? velocity.subtract(surfaceVelocity) : velocity;
  const impact = relative.dot(normal).negate().max(0);
  const push = impact.multiply(impact.greater(material.restSpeed).select(material.bounce.add(1), 1));
  const sliding = relative.across(normal);
  const braked = material.friction.multiply(push).divideOrZero(sliding.length()).min(1);
  particle.set('_travel', particle.get('_travel').subtract(contact.after.divide(particle.access.dt)).max(0));
  particle.set('position', contact.position);
  particle.set('velocity', velocity.add(normal.scale(push)).subtract(sliding.scale(braked)));
  return impact;
}

/** Calls `touch` if the particle would end the step behind a plane, or is behind it now. */
export function whenMeetingPlane(
  particle: Particle,
  plane: { point: Vector; normal: Vector },
  radius: Value,
  touch: (contact: Contact) => void,
): void {
  const { normal } = plane;
  const [position, velocity] = [particle.get('position'), particle.get('velocity')];
  const height = position.dot(normal).subtract(plane.point.dot(normal).add(radius));
  const rise = velocity.dot(normal);
  radius.kernel.when(height.add(rise.multiply(particle.timeLeft).min(0)).less(0), () => {
    const after = height.max(0).divideOrZero(rise.negate()).clamp(0, particle.timeLeft);
    touch({
      after,
      normal,
      position: position.add(velocity.scale(after)).subtract(normal.scale(height.min(0))),
    });
  });
}
