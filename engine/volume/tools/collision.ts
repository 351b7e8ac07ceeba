import type { Value } from '../../kernel/value.ts';
import { MOST_BOUNCES, type Contact } from '../../particles/contact.ts';
import type { Particle } from '../../particles/particle.ts';
import type { GridReader } from '../kernels/reader.ts';

/** In voxels: how near counts as touching, how far off a particle is left, and its shortest stride. */
const TOUCH = 0.01;
const CLEARANCE = 0.03;
const SHORTEST_STRIDE = 0.25;

/**
 * Calls `touch` each time that a particle meets a level set in this step. It strides along its path by the
 * distance that the grid says is free (Hart, 1996), so nothing a voxel thick is passed through at any speed.
 * A ball larger than the band collides as one that fits in it.
 */
export function whenMeetingLevelSet(
  particle: Particle,
  reader: GridReader,
  size: Value,
  touch: (contact: Contact) => void,
): void {
  const { kernel } = size;
  const { voxelSize } = reader;
  const radius = size.min(reader.background.x.subtract(voxelSize).max(0));
  // An empty field has a band of no width.
  const bounces = reader.background.x.greater(0).select(kernel.int(MOST_BOUNCES), 0);
  kernel.repeat(kernel.int(0), bounces, (bounce, done) => {
    const [start, velocity] = [particle.get('position'), particle.get('velocity')];
    const [heading, length] = [velocity.normalize(), velocity.length().multiply(particle.timeLeft)];
    const [gone, gap] = [kernel.cell(kernel.float(0)), kernel.cell(kernel.float(0))];
    kernel.loop((touches) => {
      const before = gap.get();
      gap.set(reader.at(start.add(heading.scale(gone.get()))).x.subtract(radius));
      kernel.when(gap.get().less(voxelSize.multiply(TOUCH)), () => {
        // A stride of the least length may have gone a little too far: go back to where the gap closed.
        const overshoot = gap.get().min(0).negate().divideOrZero(before.subtract(gap.get())).clamp(0, 1);
        gone.set(
          gone
            .get()
            .subtract(overshoot.multiply(before.max(voxelSize.multiply(SHORTEST_STRIDE))))
            .max(0),
        );
        touches();
      });
      kernel.when(gone.get().less(length).not(), done);
      gone.set(
        gone
          .get()
          .add(gap.get().max(voxelSize.multiply(SHORTEST_STRIDE)))
          .min(length),
      );
    });
    const place = start.add(heading.scale(gone.get()));
    const [slope] = reader.slopesAt(place);
    // Deep inside, beyond the band, there is no way out to be seen.
    kernel.when(slope.lengthSquared().greater(0).not(), done);
    const normal = slope.normalize();
    const position = place.add(
      normal.scale(voxelSize.multiply(CLEARANCE).add(radius).subtract(reader.at(place).x)),
    );
    touch({ after: gone.get().divideOrZero(velocity.length()), position, normal });
    kernel.when(bounce.equal(MOST_BOUNCES - 1), () => particle.stopAt(position));
  });
}
