import type { NodeContext } from '../../engine/graph/declare/context.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { selectSignal } from '../../engine/graph/declare/signals.ts';
import { Affine } from '../../engine/kernel/library/affine.ts';
import type { Rotation } from '../../engine/kernel/library/rotation.ts';
import type { Vector } from '../../engine/kernel/library/vector.ts';
import type { Value } from '../../engine/kernel/value.ts';
import { buildIdTable, findById } from '../../engine/particles/by-id.ts';
import { buildNearestTree, findNearest } from '../../engine/particles/nearest.ts';
import type { Particle } from '../../engine/particles/particle.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { placementOf, turnOf } from '../../engine/scene/placement.ts';
import { LENGTH, particleInput } from '../shared.ts';

interface Pose {
  space: Affine;
  turn: Rotation;
}

/** What a particle is attached to, now and at the end of the step. */
interface Carrier {
  exists: Value;
  /** Never 0, which stands for none. */
  name: Value;
  now: Pose;
  end: Pose;
}

function poseOf(position: Vector, turn: Rotation): Pose {
  return { space: new Affine(turn.axis(0), turn.axis(1), turn.axis(2), position), turn };
}

function objectCarrier(context: NodeContext, object: string | undefined): Carrier {
  if (object === undefined) throw new SpindriftError('Choose the object to attach to.');
  const [now, end] = [0, 1].map((share) => ({
    space: placementOf(context, object, share),
    turn: turnOf(context, object, share),
  }));
  return { exists: context.kernel.bool(true), name: context.kernel.int(1), now, end };
}

function particleCarrier(
  context: NodeContext,
  particle: Particle,
  group: string,
  reach: Value,
  held: Value,
): Carrier {
  const { kernel } = context;
  const tree = context.uniform('int', (step) => buildNearestTree(step.groups(group), step.arena));
  const table = context.uniform('int', (step) => buildIdTable(step.groups(group), step.arena));
  const cells = Object.values(findById(table, held.subtract(1))).map((part) => kernel.cell(part));
  kernel.when(cells[0].get().not(), () => {
    const nearest = kernel.call(findNearest, [tree, ...particle.get('position').parts, particle.get('id')]);
    const offset = context
      .particleAt(group, nearest[1], nearest[2], nearest[0])
      .get('position')
      .subtract(particle.get('position'));
    [nearest[0].and(offset.length().lessOrEqual(reach)), nearest[1], nearest[2]].forEach((part, index) =>
      cells[index].set(part),
    );
  });
  const [exists, groupIndex, index] = cells.map((cell) => cell.get());
  const carrier = context.particleAt(group, groupIndex, index, exists);
  return {
    exists,
    name: carrier.get('id').add(1),
    now: poseOf(carrier.get('position'), carrier.get('alignment')),
    end: poseOf(carrier.endPosition, carrier.endAlignment),
  };
}

export const PAttach = defineNode({
  type: 'PAttach',
  category: 'Operators',
  role: 'operator',
  help: 'Makes particles ride on an object, or on the nearest particle of a group.',
  details:
    'A particle keeps the place and the turn that it has, as seen from its carrier, when it first attaches. ' +
    'It is carried by its velocity, so it flies on if the node is turned off or its carrier dies. Put this ' +
    'after the forces on both.',
  keywords: ['attach', 'parent', 'stick', 'glue', 'follow', 'link'],
  inputs: {
    particle: particleInput,
    mode: input.mode(['object', 'particle'], 'object', 'What carries it.'),
    object: input.optional('object', 'The object to ride on.', { when: { mode: ['object'] } }),
    group: input.group('The group of the carriers.', { when: { mode: ['particle'] } }),
    distance: input.scalar(1, 'A particle attaches once a carrier is this near.', {
      ...LENGTH,
      when: { mode: ['particle'] },
    }),
    turn: input.bool(true, 'The particle turns with its carrier too.'),
  },
  outputs: { attached: output('bool', 'Whether it has a carrier.') },
  lower({ particle, mode, object, group, distance, turn }, context) {
    const { kernel } = context;
    const held = context.remember('carrier', 'int');
    const lastStep = context.remember('step', 'int');
    const stepIndex = context.uniform('int', (step) => step.index);
    // After a pause it takes hold afresh, and does not jump back to its old seat.
    const holding = lastStep.value.add(1).equal(stepIndex).select(held.value, 0);
    const carrier =
      mode === 'object'
        ? objectCarrier(context, object)
        : particleCarrier(context, particle, group, distance, holding);
    const seat = context.remember('seat', 'vector');
    const bearing = context.remember('bearing', 'rotation');
    held.set(carrier.exists.select(carrier.name, 0));
    lastStep.set(stepIndex);

    kernel.when(carrier.exists, () => {
      const isNew = holding.notEqual(carrier.name);
      const place = selectSignal(
        isNew,
        carrier.now.space.inverse().point(particle.get('position')),
        seat.value,
      );
      seat.set(place);
      particle.headFor(carrier.end.space.point(place));
      kernel.when(turn, () => {
        const own = selectSignal(
          isNew,
          carrier.now.turn.inverse().after(particle.get('alignment')),
          bearing.value,
        );
        bearing.set(own);
        particle.set('alignment', carrier.end.turn.after(own).normalize());
      });
    });
    return { attached: carrier.exists };
  },
});
