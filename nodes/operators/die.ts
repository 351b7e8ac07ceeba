import { defineNode } from '../../engine/graph/declare/node.ts';
import { particleInput } from '../shared.ts';

export const Die = defineNode({
  type: 'Die',
  category: 'Operators',
  role: 'operator',
  help: 'Removes particles when the rule ends.',
  details: 'Wire a condition into ON to remove only some.',
  keywords: ['kill', 'delete', 'remove', 'ParticleDie'],
  inputs: { particle: particleInput },
  lower: ({ particle }) => particle.die(),
});
