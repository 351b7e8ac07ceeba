import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { particleInput, SHARE } from '../shared.ts';

export const Freeze = defineNode({
  type: 'Freeze',
  category: 'Operators',
  role: 'operator',
  help: 'Stops particles, or slows their time.',
  details:
    'To slow the forces too, so that the particles go on as they were once it is off, put it before them.',
  keywords: ['stop', 'stick', 'pause', 'slow motion', 'bullet time'],
  inputs: {
    particle: particleInput,
    mode: input.mode(['stop', 'slow'], 'stop', 'stop takes away the velocity and the spin. slow keeps them.'),
    amount: input.scalar(1, 'How much of each step is taken away: 1 holds them still.', {
      ...SHARE,
      when: { mode: ['slow'] },
    }),
  },
  lower({ particle, mode, amount }, { kernel }) {
    const pace = mode === 'stop' ? kernel.float(0) : kernel.float(1).subtract(amount);
    particle.set('_travel', particle.get('_travel').multiply(pace));
    if (mode === 'slow') return;
    for (const channel of ['velocity', 'spin'] as const) particle.set(channel, Vector.of(kernel, 0, 0, 0));
  },
});
