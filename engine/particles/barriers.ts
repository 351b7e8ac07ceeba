// Keeping a particle's whole move in a step on the right side of several surfaces at once.
import { VectorCell } from '../kernel/library/vector-cell.ts';
import type { Channel } from './channels.ts';
import { MOST_BOUNCES, rebound, type Contact } from './contact.ts';
import type { Particle } from './particle.ts';

/** Calls `touch` for each contact on the rest of a particle's way. */
export type Barrier = (touch: (contact: Contact) => void) => void;

/** How far collisions have taken a particle in this step, and the share of the step that this took. */
export const ADVANCE = {
  way: { name: '_advance', type: 'vector', initial: [0, 0, 0] },
  share: { name: '_advanceShare', type: 'scalar', initial: [0] },
} as const satisfies Record<string, Channel>;

/** A move of less than this share of the distance from the origin is rounding. */
const SETTLED = 2 ** -20;

/** Runs a collision and notes how far it took the particle, since that may have been past another barrier. */
export function notingAdvance<T>(particle: Particle, collide: () => T): T {
  const [position, travel] = [particle.get('position'), particle.get('_travel')];
  const result = collide();
  const share = travel.subtract(particle.get('_travel'));
  share.kernel.when(share.greater(0), () => {
    particle.add(ADVANCE.way, particle.get('position').subtract(position));
    particle.add(ADVANCE.share, share);
  });
  return result;
}

/**
 * Slides the end of a particle's move along each barrier that is in its way, until none is. If they do not
 * agree, it stays where it started. Its velocity is kept, so the next step has the bounce and the hit.
 */
export function holdBack(particle: Particle, barriers: readonly Barrier[]): void {
  const { kernel } = particle.access.dt;
  const [position, velocity, travel] = [
    particle.get('position'),
    particle.get('velocity'),
    particle.get('_travel'),
  ];
  const start = position.subtract(particle.get(ADVANCE.way));
  const wholeTravel = travel.add(particle.get(ADVANCE.share)).min(1);
  const slippery = { bounce: kernel.float(0), friction: kernel.float(0), restSpeed: kernel.float(0) };
  const settled = start.length().add(1).multiply(SETTLED);
  const end = new VectorCell(kernel);
  const isHeld = kernel.cell(kernel.bool(false));
  end.set(particle.endPosition);

  kernel.repeat(kernel.int(0), kernel.int(MOST_BOUNCES), (round, done) => {
    const hasMoved = kernel.cell(kernel.bool(false));
    for (const barrier of barriers) {
      const touches = kernel.cell(kernel.bool(false));
      particle.set('position', start);
      particle.set('_travel', wholeTravel);
      particle.headFor(end.get());
      barrier((contact) => {
        rebound(particle, contact, slippery);
        touches.set(kernel.bool(true));
      });
      kernel.when(touches.get(), () => {
        hasMoved.set(hasMoved.get().or(particle.endPosition.subtract(end.get()).length().greater(settled)));
        end.set(particle.endPosition);
        isHeld.set(kernel.bool(true));
      });
    }
    kernel.when(barriers.length === 1 ? kernel.bool(true) : hasMoved.get().not(), done);
    kernel.when(round.equal(MOST_BOUNCES - 1), () => end.set(start));
  });

  particle.set('position', position);
  particle.set('velocity', velocity);
  particle.set('_travel', travel);
  // It keeps its time to travel, in which it also spins, and so starts from where that leads to the end.
  kernel.when(isHeld.get(), () =>
    particle.set('position', end.get().subtract(velocity.scale(particle.timeLeft))),
  );
}
