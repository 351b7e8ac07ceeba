import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { rebound, whenMeetingPlane } from '../../engine/particles/contact.ts';
import { METRES, particleInput, SPEED } from '../shared.ts';

export const Collide = defineNode({
  type: 'Collide',
  category: 'Forces',
  role: 'operator',
  help: 'Bounces particles off an endless plane.',
  details:
    'It finds the moment within the step at which a particle touches, so none passes through at any speed. ' +
    'Put it after the forces in its rule: a later force can push a particle in again until the next step.',
  keywords: ['floor', 'ground', 'bounce', 'deflector', 'plane', 'wall'],
  inputs: {
    particle: particleInput,
    position: input.vector([0, 0, 0], 'A point on the plane.', { ...METRES, gizmo: 'position' }),
    normal: input.vector([0, 1, 0], 'The side of the plane that particles stay on.', { gizmo: 'direction' }),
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
  },
  outputs: {
    hit: output('particle', 'Each particle that hits, at the place and moment of the hit.', {
      prominent: true,
    }),
    collided: output('bool', 'Whether it hit in this step.'),
    hitPosition: output('vector', 'Where its centre was at the hit.', { unit: 'm' }),
    hitNormal: output('vector', 'Out of the surface at the hit.'),
    impactSpeed: output('scalar', 'Its speed into the surface.', { unit: 'm/s' }),
  },
  lower({ particle, position, normal, useSize, ...material }, { kernel }) {
    const plane = { point: position, normal: normal.directionOr(Vector.of(kernel, 0, 1, 0)) };
    const impact = kernel.cell(kernel.float(0));
    whenMeetingPlane(particle, plane, useSize.select(particle.get('size').multiply(0.5), 0), (contact) => {
      impact.set(rebound(particle, contact, material));
    });
    const collided = impact.get().greater(material.restSpeed);
    return {
      hit: particle.onlyIf(collided),
      collided,
      hitPosition: particle.get('position'),
      hitNormal: plane.normal,
      impactSpeed: impact.get(),
    };
  },
});
