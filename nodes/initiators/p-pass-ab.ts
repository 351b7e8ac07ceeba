import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Particle } from '../../engine/particles/particle.ts';
import { largestOf } from '../../engine/particles/statistics.ts';
import type { NodeStep } from '../../engine/simulation/step.ts';
import { countOf, limitInput, neighborhood, radiusInput, refuseTooManyPairs } from '../search.ts';

const stream = { kind: 'stream', prominent: true } as const;

/** So large that every finite place is in one cell and within reach. */
const EVERYWHERE = 1e18;

export const PPassAB = defineNode({
  type: 'PPassAB',
  category: 'Initiators',
  role: 'initiator',
  help: 'Starts a rule that runs for each pair of a particle of one group and a particle of another.',
  details:
    'A particle is never paired with itself. Changes to A add up from one of its pairs to the next. B is ' +
    'read as it was before the rule, and changes to it take effect when the rule ends, so forces on it add ' +
    'up too. With a limit, the pairs kept are the first found, which are not always the nearest.',
  keywords: ['pairs', 'neighbours', 'neighbors', 'collision', 'proximity'],
  inputs: {
    groupA: input.group('The first group, with its subgroups.'),
    groupB: input.group('The second group. It may be the same one.'),
    mode: input.mode(
      ['all', 'distance', 'size'],
      'distance',
      'Every pair, those within a distance, or those that touch.',
    ),
    distance: { ...radiusInput(0.5, 'Pairs are nearer than this.'), when: { mode: ['distance'] } },
    sizeFactor: input.scalar(1, 'They touch if they would with their sizes times this.', {
      min: 0,
      softMax: 5,
      unwired: true,
      when: { mode: ['size'] },
    }),
    eachPairOnce: input.bool(
      false,
      'Where two particles are in both groups, runs for one order and not for both.',
    ),
    limit: limitInput(0, 'The most pairs for each A.'),
  },
  outputs: {
    particleA: output('particle', "The pair's particle of the first group.", stream),
    particleB: output('particle', "The pair's particle of the second group.", stream),
    distance: output('scalar', 'Between their centres.', { ...stream, unit: 'm' }),
    direction: output('vector', 'From A to B, with length 1.', { kind: 'stream' }),
  },
  over: ({ groupA }) => groupA,
  lower({ groupA, groupB, mode, sizeFactor, eachPairOnce }, context) {
    const particleA = context.particle!;
    const reach = (step: NodeStep): number => {
      if (mode === 'distance') return step.value('distance');
      if (mode === 'size') {
        const [largestA, largestB] = [groupA, groupB].map((group) => largestOf(step.groups(group), 'size'));
        return (step.value('sizeFactor') * (largestA + largestB)) / 2;
      }
      const pairs = countOf(step, groupA) * Math.min(countOf(step, groupB), step.value('limit') || Infinity);
      refuseTooManyPairs(pairs, 'Pair them by distance or by size.');
      return EVERYWHERE;
    };
    const [id, size] = [particleA.get('id'), particleA.get('size')];
    const isMirrored = (other: Particle, otherId: Value): Value =>
      otherId.less(id).and(context.isIn(other, groupA)).and(context.isIn(particleA, groupB));

    neighborhood(context, { group: groupB, reach, limit: 'limit' })(
      particleA.get('position'),
      particleA,
      (particleB, { offset, distanceSquared, id: otherId }) => {
        context.emit(
          { particleA, particleB, distance: distanceSquared.sqrt(), direction: offset.normalize() },
          otherId,
        );
      },
      (other, { distanceSquared, id: otherId }) => {
        const isWanted = eachPairOnce.and(isMirrored(other, otherId)).not();
        if (mode !== 'size') return isWanted;
        return isWanted.and(
          distanceSquared.less(size.add(other.get('size')).multiply(sizeFactor).multiply(0.5).square()),
        );
      },
    );
  },
});
