import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { particleInput } from '../shared.ts';

export const Color = defineNode({
  type: 'Color',
  category: 'Operators',
  role: 'operator',
  help: "Sets particles' colour.",
  keywords: ['colour', 'tint', 'paint'],
  inputs: { particle: particleInput, color: input.color('#ffffff', 'The new colour.', { prominent: true }) },
  lower: ({ particle, color }) => particle.set('color', color),
});
