import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { limitInput, neighborhood, radiusInput } from '../search.ts';
import { LENGTH, particleInput, SPEED } from '../shared.ts';
import { awayFrom } from './apart.ts';

export const Flock = defineNode({
  type: 'Flock',
  category: 'Forces',
  role: 'operator',
  help: 'Makes particles flock like birds: they keep apart, match their neighbours and stay together.',
  details:
    "These are Reynolds's three rules. Add an Attractor or Turbulence before it to lead the flock, and an " +
    'Alignment after it to make each bird face its way.',
  keywords: ['boids', 'birds', 'fish', 'school', 'swarm', 'herd'],
  inputs: {
    particle: particleInput,
    group: input.group('The flock: the particles that each one looks at.'),
    radius: radiusInput(1, 'How far each one sees.'),
    spacing: input.scalar(0.4, 'Nearer than this, two steer apart.', { ...LENGTH, min: 1e-6 }),
    separation: input.scalar(20, 'How hard they steer apart, at no distance.', {
      unit: 'm/s²',
      min: 0,
      softMax: 100,
    }),
    alignment: input.scalar(2, "How fast one takes on its neighbours' mean velocity.", {
      unit: '/s',
      min: 0,
      softMax: 10,
    }),
    cohesion: input.scalar(2, "The pull towards its neighbours' middle, for each metre away.", {
      unit: '/s²',
      min: 0,
      softMax: 10,
    }),
    minSpeed: input.scalar(1, 'It never flies slower.', { ...SPEED, min: 0, section: 'Limits' }),
    maxSpeed: input.scalar(4, 'It never flies faster.', { ...SPEED, min: 0, section: 'Limits' }),
    limit: { ...limitInput(48, 'The most neighbours that count for each particle.'), section: 'Limits' },
  },
  outputs: { neighbors: output('int', 'How many it saw.') },
  lower({ particle, group, spacing, separation, alignment, cohesion, minSpeed, maxSpeed }, context) {
    const { kernel } = context;
    const [offsets, velocities, push] = [0, 1, 2].map(() => new VectorCell(kernel));
    const count = kernel.cell(kernel.int(0));
    const search = neighborhood(context, { group, reach: (step) => step.value('radius'), limit: 'limit' });
    search(particle.get('position'), particle, (other, neighbor) => {
      offsets.add(neighbor.offset);
      velocities.add(other.get('velocity'));
      count.set(count.get().add(1));
      kernel.when(neighbor.distanceSquared.less(spacing.square()), () => {
        const nearness = spacing.like(1).subtract(neighbor.distanceSquared.sqrt().divide(spacing));
        push.add(awayFrom(neighbor, particle.get('id')).scale(nearness));
      });
    });

    const share = kernel.float(1).divideOrZero(count.get().to('f32'));
    kernel.when(count.get().greater(0), () =>
      particle.easeVelocity(velocities.get().scale(share), alignment),
    );
    particle.accelerate(
      push
        .get()
        .scale(separation)
        .add(offsets.get().scale(share.multiply(cohesion))),
    );
    const velocity = particle.get('velocity');
    const heading = velocity.directionOr(particle.get('alignment').apply(Vector.of(kernel, 0, 0, 1)));
    particle.set('velocity', heading.scale(velocity.length().clamp(minSpeed, maxSpeed)));
    return { neighbors: count.get() };
  },
});
