import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { exp } from '../../engine/kernel/library/elementary.ts';
import { varied } from '../../engine/kernel/library/random.ts';
import { isFirstTime } from '../memory.ts';
import { pathOf, SPLINES } from '../scene.ts';
import { LENGTH, particleInput, SECONDS, SHARE } from '../shared.ts';

export const PathFollow = defineNode({
  type: 'PathFollow',
  category: 'Operators',
  role: 'operator',
  help: 'Carries particles along a spline.',
  details:
    'It sets the velocity, so forces before it have no effect, and those after it make particles stray. ' +
    'They go round a closed spline for ever, and are let go at the end of an open one.',
  keywords: ['spline', 'curve', 'follow', 'rail', 'along'],
  inputs: {
    particle: particleInput,
    spline: input.required('object', 'The spline.', SPLINES),
    start: input.mode(['nearest', 'beginning'], 'nearest', 'Where on it a particle joins.'),
    speed: input.scalar(2, 'The speed along it. Below zero, backwards.', {
      unit: 'm/s',
      softMin: -20,
      softMax: 20,
    }),
    speedVariation: input.scalar(
      0,
      'Each particle loses its own part of the speed, up to this share.',
      SHARE,
    ),
    radius: input.scalar(
      0,
      'A particle that is within this distance of its place on the spline is not drawn in.',
      LENGTH,
    ),
    laziness: input.scalar(0.3, 'The time in which one that is further off covers 63% of the way.', {
      ...SECONDS,
      min: 1e-4,
    }),
  },
  outputs: {
    along: output('scalar', "The share of the spline's length that it is at."),
    arrived: output('particle', 'Each particle that has passed an end.', { prominent: true }),
  },
  lower({ particle, spline, start, speed, speedVariation, radius, laziness }, context) {
    const { kernel } = context;
    const path = pathOf(context, spline);
    const kept = context.remember('along', 'scalar');
    const before = kernel.cell(kept.value);
    if (start === 'nearest')
      kernel.when(isFirstTime(context), () => before.set(path.shareNearest(particle.get('position'))));
    const moved = before
      .get()
      .add(
        varied(speed, speedVariation, context.random()())
          .multiply(particle.timeLeft)
          .divideOrZero(path.length),
      );
    const along = path.closed.select(moved.modulo(1), moved);
    const isPast = along.less(0).or(along.greater(1));
    kept.set(along);
    kernel.when(isPast.not(), () => {
      const offset = particle.get('position').subtract(path.placeAt(before.get()));
      const distance = offset.length();
      const left = distance.min(radius).mix(distance, exp(particle.timeLeft.divide(laziness).negate()));
      particle.headFor(path.placeAt(along).add(offset.scale(left.divideOrZero(distance))));
    });
    return { along: along.clamp(0, 1), arrived: particle.onlyIf(isPast) };
  },
});
