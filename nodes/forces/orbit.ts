import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { exp, sinCos } from '../../engine/kernel/library/elementary.ts';
import { varied } from '../../engine/kernel/library/random.ts';
import { LENGTH, particleInput, SECONDS, SHARE } from '../shared.ts';
import { aboutAxis, axisInputs } from './about-axis.ts';

export const Orbit = defineNode({
  type: 'Orbit',
  category: 'Forces',
  role: 'operator',
  help: 'Brings particles into a circle round a point, and keeps them going round.',
  details:
    'It sets the velocity, so forces before it have no effect, and those after it make particles wander.',
  keywords: ['circle', 'ring', 'satellite', 'revolve'],
  inputs: {
    particle: particleInput,
    ...axisInputs,
    radius: input.optional(
      'scalar',
      'The radius of the circle. Unset, each keeps its own distance and height.',
      LENGTH,
    ),
    radiusVariation: input.scalar(
      0,
      'Each particle takes its own part off the radius, up to this share.',
      SHARE,
    ),
    speed: input.scalar(2, 'The speed along the circle.', { unit: 'm/s', softMin: -20, softMax: 20 }),
    laziness: input.scalar(0.5, 'The time in which a particle covers 63% of its way to the circle.', {
      ...SECONDS,
      min: 1e-4,
    }),
  },
  lower(inputs, context) {
    const { particle, position, radius, radiusVariation, speed, laziness } = inputs;
    const { along, outward, around, distance, height } = aboutAxis(particle, inputs);
    const left = radius ? exp(particle.timeLeft.divide(laziness).negate()) : context.kernel.float(1);
    const reach = radius ? varied(radius, radiusVariation, context.random()()).mix(distance, left) : distance;
    const { sin, cos } = sinCos(speed.multiply(particle.timeLeft).divideOrZero(reach));
    particle.headFor(
      position
        .add(outward.scale(cos).add(around.scale(sin)).scale(reach))
        .add(along.scale(height.multiply(left))),
    );
  },
});
