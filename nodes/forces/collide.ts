import type { NodeContext } from '../../engine/graph/declare/context.ts';
import { defineNode, type InputsOf } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import type { Value } from '../../engine/kernel/value.ts';
import {
  rebound,
  whenEnteringBall,
  whenLeavingBall,
  whenMeetingPlane,
  type Contact,
} from '../../engine/particles/contact.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { whenMeetingSolids, whenOvertaken } from '../../engine/scene/collision.ts';
import { Solid } from '../../engine/scene/solid.ts';
import { whenMeetingLevelSet } from '../../engine/volume/tools/collision.ts';
import { gridInput, levelSetOf, readerOf } from '../fields/shared.ts';
import { MESHES, needed } from '../scene.ts';
import { LENGTH, METRES, particleInput, SPEED } from '../shared.ts';

const only = (...shape: string[]) => ({ when: { shape } });

const inputs = {
  particle: particleInput,
  shape: input.mode(
    ['plane', 'sphere', 'objects', 'field'],
    'plane',
    'What to collide with. Only objects pass on their own motion.',
  ),
  position: input.vector([0, 0, 0], "A point on the plane, or the sphere's centre.", {
    ...METRES,
    ...only('plane', 'sphere'),
    gizmo: 'position',
  }),
  normal: input.vector([0, 1, 0], 'The side of the plane that particles stay on.', {
    ...only('plane'),
    gizmo: 'direction',
  }),
  radius: input.scalar(1, "The sphere's radius.", { ...LENGTH, ...only('sphere') }),
  inside: input.bool(false, 'Keeps particles in the sphere, and not out of it.', only('sphere')),
  objects: input.optional('objects', 'The meshes and primitives to collide with.', {
    ...MESHES,
    ...only('objects'),
  }),
  deforming: input.bool(
    false,
    'For closed meshes that change shape: also pushes back the particles that they overtake.',
    only('objects'),
  ),
  field: input.optional('field', 'The level set to stay out of.', { ...only('field'), prominent: true }),
  grid: { ...gridInput, ...only('field') },
  bounce: input.scalar(0.5, 'The share of the speed into the surface that comes back out.', {
    min: 0,
    softMax: 1,
  }),
  friction: input.scalar(0, 'How much sliding is braked, for a given push into the surface.', {
    min: 0,
    softMax: 1,
  }),
  restSpeed: input.scalar(0.5, 'A slower impact is no hit: the particle rests or slides.', {
    ...SPEED,
    min: 0,
    softMax: 2,
  }),
  useSize: input.bool(false, "Collides a ball of the particle's size, and not just its centre."),
};

type Inputs = InputsOf<typeof inputs>;

function ownRadius({ particle, useSize }: Inputs): Value {
  return useSize.select(particle.get('size').multiply(0.5), 0);
}

function solidsOf({ objects }: Inputs, context: NodeContext): Solid[] {
  return needed(objects, 'the objects to collide with').map((id) => new Solid(context, id));
}

function barrier(
  inputs: Inputs,
  context: NodeContext,
  touch: (contact: Contact) => void,
  solids?: Solid[],
): void {
  const { particle, shape, position, normal, radius, inside, field, grid } = inputs;
  const { kernel } = context;
  const own = ownRadius(inputs);
  if (shape === 'plane') {
    whenMeetingPlane(
      particle,
      { point: position, normal: normal.directionOr(Vector.of(kernel, 0, 1, 0)) },
      own,
      touch,
    );
  } else if (shape === 'sphere') {
    kernel.when(
      inside,
      () => whenLeavingBall(particle, position, radius.subtract(own).max(0), touch),
      () => whenEnteringBall(particle, position, radius.add(own), touch),
    );
  } else if (shape === 'field') {
    if (!field) throw new SpindriftError('Wire in the field to collide with.');
    whenMeetingLevelSet(particle, readerOf(context, field, grid, levelSetOf), own, touch);
  } else {
    whenMeetingSolids(particle, solids ?? solidsOf(inputs, context), own, touch);
  }
}

export const Collide = defineNode({
  type: 'Collide',
  category: 'Forces',
  role: 'operator',
  help: 'Bounces particles off an endless plane, a sphere, a level set, or scene objects, which may move.',
  details:
    'It finds the moment within the step at which a particle touches, so none passes through at any speed. ' +
    'Both sides of a mesh count, so it can be a wall or a bowl. It is exact when it comes after the forces and ' +
    'lists objects that are near each other itself. What a later force or another Collide would send through ' +
    'is held at the surface, and bounces a step late. A particle bounces at most eight times in a step.',
  keywords: ['floor', 'ground', 'bounce', 'deflector', 'plane', 'wall', 'mesh', 'obstacle', 'sdf'],
  inputs,
  outputs: {
    hit: output(
      'particle',
      'Each particle that hits, at the place and moment of its last touch in the step.',
      { prominent: true },
    ),
    collided: output('bool', 'Whether it hit in this step.'),
    hitPosition: output('vector', 'Where its centre was at its hardest hit.', { unit: 'm' }),
    hitNormal: output('vector', 'Out of the surface at that hit.'),
    impactSpeed: output('scalar', 'Its speed into the surface at that hit.', { unit: 'm/s' }),
  },
  barrier,
  lower(inputs, context) {
    const { particle, shape, deforming, restSpeed } = inputs;
    const { kernel } = context;
    const [impact, hitPosition, hitNormal] = [
      kernel.cell(kernel.float(0)),
      new VectorCell(kernel),
      new VectorCell(kernel),
    ];
    const touch = (contact: Contact): void => {
      const speed = rebound(particle, contact, inputs);
      kernel.when(speed.greater(impact.get()), () => {
        impact.set(speed);
        hitPosition.set(contact.position);
        hitNormal.set(contact.normal);
      });
    };

    const solids = shape === 'objects' ? solidsOf(inputs, context) : [];
    for (const solid of solids)
      kernel.when(deforming, () => whenOvertaken(context, particle, solid, ownRadius(inputs), touch));
    barrier(inputs, context, touch, solids);
    const collided = impact.get().greater(restSpeed);
    return {
      hit: particle.onlyIf(collided),
      collided,
      hitPosition: hitPosition.get(),
      hitNormal: hitNormal.get(),
      impactSpeed: impact.get(),
    };
  },
});
