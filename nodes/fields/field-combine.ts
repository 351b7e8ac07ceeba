import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { combine, OPERATION_NAMES } from '../../engine/volume/tools/combine.ts';
import { Tree } from '../../engine/volume/tree/tree.ts';
import { fieldInput, fieldOutput, gridInput, gridsInput, mapGrids, partnerOf } from './shared.ts';

export const FieldCombine = defineNode({
  type: 'FieldCombine',
  category: 'Fields',
  role: 'data',
  help: 'Adds, multiplies or otherwise combines two fields, voxel by voxel.',
  details:
    "The result is on A's voxels, and is active wherever either is. A number and a vector give a vector. An " +
    'empty field counts as 0.',
  keywords: ['add', 'multiply', 'mix', 'maximum', 'minimum', 'composite', 'mask'],
  inputs: {
    a: { ...fieldInput, help: 'The field to change.' },
    b: { ...fieldInput, help: 'The other field.' },
    operation: input.mode(OPERATION_NAMES, 'add', 'Hold out is A × (1 − B).'),
    factorA: input.scalar(1, 'A is multiplied by this first.', {
      label: 'Factor A',
      softMin: -2,
      softMax: 2,
    }),
    factorB: input.scalar(1, 'B is multiplied by this first.', {
      label: 'Factor B',
      softMin: -2,
      softMax: 2,
    }),
    grids: { ...gridsInput, help: 'The grids of A to change, in which * is any text. Empty, all.' },
    grid: { ...gridInput, label: 'Grid of B', help: "Empty, the one of the same name, or else B's first." },
  },
  outputs: fieldOutput,
  run({ a, b, operation, factorA, factorB, grids, grid }, step) {
    const own = a.length > 0 ? a : b.map((other) => ({ ...other, tree: Tree.create(step.heap, 'float') }));
    return mapGrids(own, grids, (first) => {
      const second = partnerOf(first, b, grid) ?? { ...first, tree: Tree.create(step.heap, 'float') };
      return combine(step.machine, first, second, operation, [factorA, factorB]);
    });
  },
});
