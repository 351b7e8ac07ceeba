import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { pointInBall } from '../../engine/kernel/library/random.ts';
import { pathOf, SPLINES } from '../scene.ts';
import { LENGTH, SHARE } from '../shared.ts';
import { birthOutputs, emissionInputs, emitParticles, newbornInputs } from './emission.ts';
import { launchInputs, launchVelocity } from './launch.ts';

export const PathBorn = defineNode({
  type: 'PathBorn',
  category: 'Generators',
  role: 'generator',
  help: 'Gives birth to particles along a spline.',
  details: 'Key From and To together, close to each other, for a fuse that burns along it.',
  keywords: ['spline', 'curve', 'line', 'emit', 'PathPosition'],
  inputs: {
    spline: input.required('object', 'The spline.', SPLINES),
    ...emissionInputs,
    placement: input.mode(
      ['random', 'even'],
      'random',
      'Anywhere, or those born together at even distances.',
    ),
    from: input.scalar(0, "Where births start, as a share of the spline's length.", SHARE),
    to: input.scalar(1, 'Where they end.', SHARE),
    radius: input.scalar(0, 'They are born anywhere within this distance of the spline.', LENGTH),
    direction: input.optional('vector', 'The way that they set off. Unset, along the spline.', {
      section: 'Launch',
    }),
    ...launchInputs,
    speed: { ...launchInputs.speed, default: 0 },
    ...newbornInputs,
  },
  outputs: {
    ...birthOutputs,
    along: output('scalar', "The share of the spline's length at which it is born.", { kind: 'stream' }),
    tangent: output('vector', "The spline's direction there.", { kind: 'stream' }),
  },
  lower(inputs, context) {
    emitParticles(inputs, context, ({ particle, index, siblings, context: birth }, own) => {
      const path = pathOf(birth, inputs.spline);
      const random = birth.random();
      // The two ends of a whole loop are one place.
      const isLoop = path.closed.and(own.to.subtract(own.from).abs().equal(1));
      const gaps = isLoop.select(siblings, siblings.subtract(1));
      const along = own.from.mix(
        own.to,
        inputs.placement === 'even' ? index.to('f32').divideOrZero(gaps.to('f32')) : random(),
      );
      const tangent = path.directionAt(along);
      particle.set('position', path.placeAt(along).add(pointInBall(random).scale(own.radius)));
      particle.set('velocity', launchVelocity(own, own.direction ?? tangent, random));
      return { along, tangent };
    });
  },
});
