// How a newborn sets off.
import type { InputsOf } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { cos } from '../../engine/kernel/library/elementary.ts';
import { directionInCone, varied, type RandomSource } from '../../engine/kernel/library/random.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { RADIANS_PER_DEGREE } from '../../engine/math/series.ts';
import { SHARE, SPEED } from '../shared.ts';

const section = 'Launch';

export const launchInputs = {
  speed: input.scalar(1, 'The speed at birth.', { ...SPEED, section }),
  speedVariation: input.scalar(0, 'Takes up to this share off the speed.', { ...SHARE, section }),
  spreadAngle: input.scalar(0, 'How far a particle may leave the direction. 180 is every way.', {
    unit: '°',
    min: 0,
    max: 180,
    section,
  }),
};

export function launchVelocity(
  inputs: InputsOf<typeof launchInputs>,
  direction: Vector,
  random: RandomSource,
): Vector {
  const axis = direction.directionOr(Vector.of(direction.x.kernel, 0, 1, 0));
  const heading = directionInCone(random, axis, cos(inputs.spreadAngle.multiply(RADIANS_PER_DEGREE)));
  return heading.scale(varied(inputs.speed, inputs.speedVariation, random()));
}
