import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { randomDirection, varied } from '../../engine/kernel/library/random.ts';
import type { Vector } from '../../engine/kernel/library/vector.ts';
import { particleInput, SHARE } from '../shared.ts';

export const Spin = defineNode({
  type: 'Spin',
  category: 'Operators',
  role: 'operator',
  help: 'Sets particles turning.',
  details: 'They keep turning until something sets the spin again, so it is enough to do this at birth.',
  keywords: ['rotate', 'tumble', 'angular velocity'],
  inputs: {
    particle: particleInput,
    mode: input.mode(
      ['random', 'world', 'local', 'travel'],
      'random',
      "The axis: one of each particle's own, one in the world, one in the particle's space, or its direction of travel.",
    ),
    axis: input.vector([0, 1, 0], 'The axis to turn about, by the right-hand rule.', {
      when: { mode: ['world', 'local'] },
    }),
    speed: input.scalar(180, 'How fast they turn.', {
      unit: '°/s',
      softMin: -720,
      softMax: 720,
      prominent: true,
    }),
    variation: input.scalar(0, 'Each particle loses its own part of the speed, up to this share.', SHARE),
  },
  lower({ particle, mode, axis, speed, variation }, context) {
    const random = context.random();
    const axes: Record<typeof mode, Vector> = {
      random: randomDirection(random),
      world: axis,
      local: particle.get('alignment').apply(axis),
      travel: particle.get('velocity'),
    };
    particle.set('spin', axes[mode].normalize().scale(varied(speed, variation, random())));
  },
});
