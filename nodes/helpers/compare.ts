import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';

export const Compare = defineNode({
  type: 'Compare',
  category: 'Helpers',
  role: 'helper',
  help: 'Compares two numbers.',
  keywords: ['equal', 'less', 'greater', 'if'],
  inputs: {
    operation: input.mode(
      ['less', 'lessOrEqual', 'greater', 'greaterOrEqual', 'equal', 'notEqual'],
      'less',
      'How A must stand to B.',
    ),
    a: input.scalar(0, 'The first number.', { prominent: true }),
    b: input.scalar(0, 'The second number.', { prominent: true }),
    tolerance: input.scalar(0.0001, 'Numbers this close are equal.', {
      min: 0,
      softMax: 1,
      when: { operation: ['equal', 'notEqual'] },
    }),
  },
  outputs: { result: output('bool', 'Whether it does.', { prominent: true }) },
  lower({ operation, a, b, tolerance }) {
    if (operation !== 'equal' && operation !== 'notEqual') return { result: a[operation](b) };
    const isEqual = a.equal(b).or(a.subtract(b).abs().lessOrEqual(tolerance));
    return { result: operation === 'equal' ? isEqual : isEqual.not() };
  },
});
