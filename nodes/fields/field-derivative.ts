import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { gridNamed } from '../../engine/volume/grid.ts';
import { derivative, DERIVATIVES } from '../../engine/volume/tools/derivatives.ts';
import { fieldInput, fieldOutput, gridInput, preferring } from './shared.ts';

export const FieldDerivative = defineNode({
  type: 'FieldDerivative',
  category: 'Fields',
  role: 'data',
  help: 'Gives the gradient, the curl or the divergence of a grid.',
  details: 'The result is that one grid, active where its source is, with changes for each metre.',
  keywords: ['gradient', 'curl', 'divergence', 'vorticity', 'analysis', 'slope'],
  inputs: {
    field: fieldInput,
    grid: gridInput,
    operation: input.mode(
      DERIVATIVES,
      'gradient',
      'A gradient needs a grid of numbers, and the others one of vectors.',
    ),
    name: input.text('', "The name of the new grid. Empty, the operation's."),
  },
  outputs: fieldOutput,
  run({ field, grid, operation, name }, { machine }) {
    const source = gridNamed(preferring(field, grid, operation === 'gradient' ? 1 : 3), grid);
    return { field: source ? [{ ...derivative(machine, source, operation), name: name || operation }] : [] };
  },
});
