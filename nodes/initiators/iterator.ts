import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { LIMITS } from '../../engine/limits.ts';

const stream = { kind: 'stream', prominent: true } as const;

export const Iterator = defineNode({
  type: 'Iterator',
  category: 'Initiators',
  role: 'initiator',
  help: 'Runs the nodes after it a number of times.',
  details:
    'With a particle wired in, it loops for each particle. Each turn has its own random numbers. Wire one ' +
    'of its outputs into a generator to give birth on every turn, as for a row or a ring of emitters.',
  keywords: ['loop', 'repeat', 'for', 'array'],
  inputs: {
    particle: input.optional('particle', 'The particle to loop for.'),
    count: input.int(10, 'How many turns.', {
      min: 0,
      max: LIMITS.loopSteps / 2,
      softMax: 100,
      prominent: true,
    }),
  },
  outputs: {
    index: output('int', 'The turn, from 0.', stream),
    fraction: output('scalar', 'The turn over the count: from 0 up to, but not including, 1.', stream),
    particle: output('particle', 'The particle wired in, on each turn.', { kind: 'stream' }),
  },
  lower({ particle, count }, context) {
    context.kernel.repeat(count.like(0), count, (index) => {
      context.emit({ index, fraction: index.to('f32').divide(count.to('f32')), particle }, index);
    });
  },
});
