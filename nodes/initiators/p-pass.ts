import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';

export const PPass = defineNode({
  type: 'PPass',
  category: 'Initiators',
  role: 'initiator',
  help: 'Starts a rule that runs for each particle of a group.',
  details:
    'It reaches the subgroups too. Wired into a node of another rule, as into the To Particle input of an ' +
    "Alignment, it stands for the particle of its group that is nearest to that rule's own.",
  keywords: ['each', 'every', 'particles', 'loop'],
  inputs: { group: input.group('The group to pass over, with its subgroups.') },
  outputs: { particle: output('particle', 'Each particle in turn.', { kind: 'stream', prominent: true }) },
  over: ({ group }) => group,
  standsForNearest: true,
  lower: (_, context) => context.emit({ particle: context.particle }),
});
