import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { METRES, particleInput, SECONDS, SPEED } from '../shared.ts';

export const PositionFollow = defineNode({
  type: 'PositionFollow',
  category: 'Operators',
  role: 'operator',
  help: 'Makes particles chase a position and come to rest on it.',
  details: 'Wire in the position of an object, of another particle, or one that each particle has stored.',
  keywords: ['goal', 'seek', 'target', 'chase', 'arrive', 'follow'],
  inputs: {
    particle: particleInput,
    position: input.vector([0, 0, 0], 'The place to go to.', {
      ...METRES,
      gizmo: 'position',
      prominent: true,
    }),
    mode: input.mode(
      ['spring', 'speed'],
      'spring',
      'spring eases in without overshooting. speed flies straight there.',
    ),
    laziness: input.scalar(0.3, 'The longer, the softer the spring.', {
      ...SECONDS,
      min: 1e-4,
      softMax: 3,
      when: { mode: ['spring'] },
    }),
    speed: input.scalar(2, 'How fast it flies.', { ...SPEED, min: 0, when: { mode: ['speed'] } }),
  },
  outputs: { distance: output('scalar', 'How far it will still be at the end of the step.', { unit: 'm' }) },
  lower({ particle, position, mode, laziness, speed }) {
    const away = particle.get('position').subtract(position);
    const seconds = particle.timeLeft;
    if (mode === 'speed') {
      const covered = speed.multiply(seconds).divideOrZero(away.length()).min(1);
      particle.headFor(particle.get('position').subtract(away.scale(covered)));
    } else {
      // A critically damped spring, stepped implicitly, so it is stable however stiff it is.
      const rate = seconds.divide(laziness);
      const pulled = particle.get('velocity').subtract(away.scale(rate.divide(laziness)));
      particle.set('velocity', pulled.scale(rate.like(1).divide(rate.add(1).square())));
    }
    return { distance: particle.endPosition.subtract(position).length() };
  },
});
