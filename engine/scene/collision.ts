// Particles against scene objects that may move.
import type { NodeContext } from '../graph/declare/context.ts';
import { VectorCell } from '../kernel/library/vector-cell.ts';
import type { Value } from '../kernel/value.ts';
import { MOST_BOUNCES, type Contact } from '../particles/contact.ts';
import type { Particle } from '../particles/particle.ts';
import type { Solid } from './solid.ts';

/**
 * Calls `touch` for each surface that the particle meets on the rest of its way, in the order that it
 * meets them. One that is still bouncing at the last is set down there, and so never ends up behind one.
 */
export function whenMeetingSolids(
  particle: Particle,
  solids: readonly Solid[],
  radius: Value,
  touch: (contact: Contact) => void,
): void {
  const { kernel } = radius;
  kernel.repeat(kernel.int(0), kernel.int(MOST_BOUNCES), (bounce, done) => {
    const travel = particle.get('_travel');
    const now = travel.like(1).subtract(travel);
    const earliest = kernel.cell(kernel.float(Infinity));
    const [position, normal, velocity, resting] = [0, 1, 2, 3].map(() => new VectorCell(kernel));
    for (const solid of solids) {
      const {
        touches,
        share,
        local,
        normal: out,
      } = solid.sweep(particle.get('position'), now, particle.endPosition, radius);
      kernel.when(touches.and(share.less(earliest.get())), () => {
        earliest.set(share);
        position.set(solid.at(now.mix(1, share)).point(local));
        normal.set(out);
        velocity.set(solid.velocityAt(local));
        resting.set(solid.end.point(local));
      });
    }
    kernel.when(earliest.get().equal(Infinity), done);
    const after = particle.timeLeft.multiply(earliest.get());
    touch({ after, position: position.get(), normal: normal.get(), surfaceVelocity: velocity.get() });
    kernel.when(bounce.equal(MOST_BOUNCES - 1), () => particle.stopAt(resting.get()));
  });
}

/**
 * For a closed mesh that changes its shape, which no sweep can follow: puts a particle that the surface has
 * passed over back on the side that it was on, moving as the surface did.
 */
export function whenOvertaken(
  context: NodeContext,
  particle: Particle,
  solid: Solid,
  radius: Value,
  touch: (contact: Contact) => void,
): void {
  const { kernel } = context;
  const [unknown, outside, inside] = [0, 1, 2];
  const side = context.remember(`side of ${solid.id}`, 'int');
  const now = kernel.float(1).subtract(particle.get('_travel'));
  const local = solid.at(now).inverse().point(particle.get('position'));
  const present = solid.containsLocal(local).select(kernel.int(inside), outside);
  side.set(side.value.equal(unknown).select(present, side.value));
  kernel.when(side.value.notEqual(unknown).and(side.value.notEqual(present)), () => {
    const from = solid.end.point(local);
    const nearest = solid.surfaceAt(solid.nearest(from, kernel.float(Infinity)), kernel.int(0)).position;
    const shift = solid.end.point(nearest).subtract(from);
    const normal = shift.normalize();
    const cleared = shift.add(normal.scale(radius.max(solid.skin.multiply(5))));
    const surfaceVelocity = solid.velocityAt(local).add(shift.scale(kernel.float(1).divide(context.dt)));
    touch({
      after: kernel.float(0),
      position: particle.get('position').add(cleared),
      normal,
      surfaceVelocity,
    });
  });
}
