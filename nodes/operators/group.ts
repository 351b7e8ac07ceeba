import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { particleInput } from '../shared.ts';

export const Group = defineNode({
  type: 'Group',
  category: 'Operators',
  role: 'operator',
  help: 'Moves particles to another group when the rule ends.',
  details: 'They keep their ids and their channels. Wire a condition into ON to move only some.',
  keywords: ['regroup', 'send', 'move', 'event'],
  inputs: { particle: particleInput, group: input.group('The group to move to.') },
  lower: ({ particle, group }, context) => particle.moveTo(context.groupIndex(group)),
});
