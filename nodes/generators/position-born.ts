import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pointInBall } from '../../engine/kernel/library/random.ts';
import { LENGTH, METRES } from '../shared.ts';
import { birthOutputs, emissionInputs, emitParticles, newbornInputs } from './emission.ts';
import { launchInputs, launchVelocity } from './launch.ts';

export const PositionBorn = defineNode({
  type: 'PositionBorn',
  category: 'Generators',
  role: 'generator',
  help: 'Gives birth to particles at a point, or in a ball around it.',
  details:
    'A Random node wired into any input but the count and the rate gives each newborn a number of its own. ' +
    'At a steady rate, keys are read at the moment of each birth, so a moving emitter leaves an even trail.',
  keywords: ['emitter', 'emit', 'birth', 'point', 'fountain'],
  inputs: {
    ...emissionInputs,
    position: input.vector([0, 0, 0], 'Where particles are born.', { ...METRES, gizmo: 'position' }),
    radius: input.scalar(0, 'They are born anywhere within this distance of the position.', LENGTH),
    direction: input.vector([0, 1, 0], 'The way that they set off.', {
      section: 'Launch',
      gizmo: 'direction',
    }),
    ...launchInputs,
    ...newbornInputs,
  },
  outputs: birthOutputs,
  lower(inputs, context) {
    emitParticles(inputs, context, ({ particle, context: birth }, own) => {
      const random = birth.random();
      particle.set('position', own.position.add(pointInBall(random).scale(own.radius)));
      particle.set('velocity', launchVelocity(own, own.direction, random));
    });
  },
});
