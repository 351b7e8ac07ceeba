import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';

export const Logic = defineNode({
  type: 'Logic',
  category: 'Helpers',
  role: 'helper',
  help: 'Combines conditions.',
  keywords: ['and', 'or', 'not', 'xor', 'invert', 'boolean'],
  inputs: {
    operation: input.mode(
      ['and', 'or', 'xor', 'andNot', 'not'],
      'and',
      'xor is one but not both. andNot is A but not B.',
    ),
    a: input.bool(false, 'The first condition.', { prominent: true }),
    b: input.bool(false, 'The second condition.', {
      prominent: true,
      when: { operation: ['and', 'or', 'xor', 'andNot'] },
    }),
  },
  outputs: { result: output('bool', 'The result.', { prominent: true }) },
  lower({ operation, a, b }) {
    return {
      result: { and: a.and(b), or: a.or(b), xor: a.xor(b), andNot: a.and(b.not()), not: a.not() }[operation],
    };
  },
});
