// How a particle meets a surface and leaves it again.
import { Vector } from '../kernel/library/vector.ts';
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
  /** Of the point that it touches, if that moves. */
  surfaceVelocity?: Vector;
}

/** In one step. */
export const MOST_BOUNCES = 8;

/**
 * Takes a particle to a contact and turns its velocity, leaving it the rest of the step to travel on.
 * Gives the speed of the impact.
 */
export function rebound(particle: Particle, contact: Contact, material: Material): Value {
  const { normal, surfaceVelocity } = contact;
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

/** Calls `touch` if the particle would enter a ball in this step, or is in it now. */
export function whenEnteringBall(
  particle: Particle,
  center: Vector,
  radius: Value,
  touch: (contact: Contact) => void,
): void {
  const { kernel } = radius;
  const [offset, velocity] = [particle.get('position').subtract(center), particle.get('velocity')];
  const [closing, excess] = [offset.dot(velocity).negate(), offset.lengthSquared().subtract(radius.square())];
  // The nearer root, in the form that stays exact when it is small. It is NaN if the path misses.
  const entry = excess.divide(
    closing.add(closing.square().subtract(velocity.lengthSquared().multiply(excess)).sqrt()),
  );
  kernel.when(excess.less(0).or(closing.greater(0).and(entry.lessOrEqual(particle.timeLeft))), () => {
    const after = excess.less(0).select(0, entry);
    const normal = offset.add(velocity.scale(after)).directionOr(Vector.of(kernel, 0, 1, 0));
    touch({ after, normal, position: center.add(normal.scale(radius)) });
  });
}

/** Calls `touch` each time that the particle would leave a ball in this step. */
export function whenLeavingBall(
  particle: Particle,
  center: Vector,
  radius: Value,
  touch: (contact: Contact) => void,
): void {
  const { kernel } = radius;
  const offsetNow = (): Vector => particle.get('position').subtract(center);
  const endsInside = (): Value =>
    particle.endPosition.subtract(center).lengthSquared().lessOrEqual(radius.square());
  kernel.repeat(kernel.int(0), kernel.int(MOST_BOUNCES), (bounce, done) => {
    kernel.when(endsInside(), done);
    const [offset, velocity] = [offsetNow(), particle.get('velocity')];
    const [opening, room] = [offset.dot(velocity), radius.square().subtract(offset.lengthSquared())];
    const exit = opening
      .square()
      .add(velocity.lengthSquared().multiply(room))
      .sqrt()
      .subtract(opening)
      .divideOrZero(velocity.lengthSquared());
    const after = room.less(0).select(0, exit.clamp(0, particle.timeLeft));
    const outward = offset.add(velocity.scale(after)).normalize();
    // One that slides along the wall takes a chord a little inside it, and so makes headway.
    const position = center.add(outward.scale(radius.multiply(1 - 2 ** -12)));
    touch({ after, normal: outward.negate(), position });
    kernel.when(bounce.equal(MOST_BOUNCES - 1), () => particle.stopAt(position));
  });
}
