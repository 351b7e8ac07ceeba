import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { selectSignal } from '../../engine/graph/declare/signals.ts';
import { particleInput, SHARE } from '../shared.ts';

export const Color = defineNode({
  type: 'Color',
  category: 'Operators',
  role: 'operator',
  help: "Sets particles' colour.",
  keywords: ['colour', 'tint', 'paint', 'dye', 'stain', 'mix'],
  inputs: {
    particle: particleInput,
    color: input.color('#ffffff', 'The new colour.', { prominent: true }),
    amount: input.scalar(1, 'How far the old colour goes towards it, each time that the node runs.', SHARE),
  },
  lower({ particle, color, amount }) {
    const mixed = particle.get('color').map((old, part) => old.mix(color.parts[part], amount.max(0)));
    particle.set('color', selectSignal(amount.less(1), mixed, color));
  },
});
