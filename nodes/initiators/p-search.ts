import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { METRES } from '../shared.ts';
import { limitInput, neighborhood, radiusInput } from '../search.ts';

const stream = { kind: 'stream', prominent: true } as const;

export const PSearch = defineNode({
  type: 'PSearch',
  category: 'Initiators',
  role: 'initiator',
  help: 'Finds the particles of a group within a radius of a particle or a point.',
  details:
    'For nearest and furthest, the nodes after it run once, even if nothing is found; an operator on Found ' +
    'then does nothing. For each, they run once for every particle found.',
  keywords: ['nearest', 'closest', 'neighbours', 'neighbors', 'density', 'find'],
  inputs: {
    particle: input.optional('particle', 'The particle that searches. It never finds itself.', {
      prominent: true,
    }),
    position: input.optional('vector', 'Where to search from. Unset, the particle, or else the origin.', {
      ...METRES,
      gizmo: 'position',
    }),
    group: input.group('The group to search, with its subgroups.'),
    mode: input.mode(['nearest', 'furthest', 'each'], 'nearest', 'Which of those within the radius to give.'),
    radius: radiusInput(1, 'How far to search.'),
    limit: limitInput(0, 'Stops after finding this many.'),
  },
  outputs: {
    found: output('particle', 'The particle found.', stream),
    distance: output('scalar', 'How far away it is, or 0 if there is none.', { ...stream, unit: 'm' }),
    count: output('int', 'How many are within the radius.', stream),
  },
  lower({ particle, position, group, mode }, context) {
    const { kernel } = context;
    const from = position ?? particle?.get('position') ?? Vector.of(kernel, 0, 0, 0);
    const search = neighborhood(context, { group, reach: (step) => step.value('radius'), limit: 'limit' });
    const [count, bestGroup, bestIndex] = [0, 0, 0].map((zero) => kernel.cell(kernel.int(zero)));
    const best = kernel.cell(kernel.float(0));
    search(from, particle, (_, { distanceSquared, group: foundGroup, index }) => {
      const isBetter =
        mode === 'furthest' ? distanceSquared.greater(best.get()) : distanceSquared.less(best.get());
      kernel.when(isBetter.or(count.get().equal(0)), () => {
        best.set(distanceSquared);
        bestGroup.set(foundGroup);
        bestIndex.set(index);
      });
      count.set(count.get().add(1));
    });
    if (mode === 'each') {
      return search(from, particle, (found, { distanceSquared, id }) => {
        context.emit({ found, distance: distanceSquared.sqrt(), count: count.get() }, id);
      });
    }
    const found = context.particleAt(group, bestGroup.get(), bestIndex.get(), count.get().greater(0));
    context.emit({ found, distance: best.get().sqrt(), count: count.get() });
  },
});
