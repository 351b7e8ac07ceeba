// A particle's place around an axis, for the forces that turn about one.
import type { InputsOf } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Particle } from '../../engine/particles/particle.ts';
import { METRES } from '../shared.ts';

export const axisInputs = {
  position: input.vector([0, 0, 0], 'A point on the axis.', { ...METRES, gizmo: 'position' }),
  axis: input.vector([0, 1, 0], 'Its direction. Particles go round it by the right-hand rule.', {
    gizmo: 'direction',
  }),
};

export interface AboutAxis {
  /** These three have length 1 and are at right angles. */
  along: Vector;
  outward: Vector;
  around: Vector;
  distance: Value;
  height: Value;
}

export function aboutAxis(particle: Particle, { position, axis }: InputsOf<typeof axisInputs>): AboutAxis {
  const along = axis.directionOr(Vector.of(axis.x.kernel, 0, 1, 0));
  const offset = particle.get('position').subtract(position);
  const outward = offset.across(along).directionOr(along.perpendicular());
  return {
    along,
    outward,
    around: along.cross(outward),
    distance: offset.across(along).length(),
    height: offset.dot(along),
  };
}
