import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import { limitInput, neighborhood, radiusInput } from '../search.ts';
import { particleInput } from '../shared.ts';
import { awayFrom } from './apart.ts';

export const Repulsion = defineNode({
  type: 'Repulsion',
  category: 'Forces',
  role: 'operator',
  help: 'Pushes particles away from those of a group that are near.',
  details:
    "Each neighbour's push is the full strength at no distance, and fades evenly to nothing at the radius.",
  keywords: ['separate', 'keep apart', 'avoid', 'repel', 'crowd'],
  inputs: {
    particle: particleInput,
    group: input.group('The particles to keep away from. It may be their own group.'),
    radius: radiusInput(0.3, 'How near a neighbour must be to push.'),
    strength: input.scalar(10, 'The push. Below zero, it pulls.', {
      unit: 'm/s²',
      softMin: -50,
      softMax: 50,
    }),
    limit: limitInput(64, 'The most neighbours that count for each particle.'),
  },
  outputs: { neighbors: output('int', 'How many pushed it.') },
  lower({ particle, group, radius, strength }, context) {
    const push = new VectorCell(context.kernel);
    const count = context.kernel.cell(context.kernel.int(0));
    const search = neighborhood(context, { group, reach: (step) => step.value('radius'), limit: 'limit' });
    search(particle.get('position'), particle, (_, neighbor) => {
      const nearness = radius.like(1).subtract(neighbor.distanceSquared.sqrt().divide(radius));
      push.add(awayFrom(neighbor, particle.get('id')).scale(nearness));
      count.set(count.get().add(1));
    });
    particle.accelerate(push.get().scale(strength));
    return { neighbors: count.get() };
  },
});
