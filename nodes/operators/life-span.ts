import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { varied } from '../../engine/kernel/library/random.ts';
import { particleInput, SECONDS, SHARE } from '../shared.ts';

export const LifeSpan = defineNode({
  type: 'LifeSpan',
  category: 'Operators',
  role: 'operator',
  help: 'Sets when particles die.',
  keywords: ['lifetime', 'age', 'death', 'expire'],
  inputs: {
    particle: particleInput,
    mode: input.mode(
      ['fromBirth', 'fromNow'],
      'fromBirth',
      'fromNow counts from this step, but never puts a death off.',
    ),
    lifeSpan: input.scalar(2, 'How long they live.', { ...SECONDS, prominent: true }),
    variation: input.scalar(0, 'Each particle loses its own part of that time, up to this share.', SHARE),
  },
  lower({ particle, mode, lifeSpan, variation }, context) {
    const time = varied(lifeSpan, variation, context.random()());
    particle.set(
      'lifeSpan',
      mode === 'fromBirth' ? time : particle.age.add(time).min(particle.get('lifeSpan')),
    );
  },
});
