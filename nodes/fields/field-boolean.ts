import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { boolean, BOOLEANS } from '../../engine/volume/tools/combine.ts';
import { fieldInput, fieldOutput, gridInput, gridsInput, mapGrids, partnerOf } from './shared.ts';

export const FieldBoolean = defineNode({
  type: 'FieldBoolean',
  category: 'Fields',
  role: 'data',
  help: 'Joins two volumes, keeps what they share, or cuts one out of the other.',
  details:
    "It works on level sets and on fogs. B is first brought to A's kind and A's voxels. Grids of vectors " +
    'pass through.',
  keywords: ['csg', 'union', 'intersection', 'difference', 'subtract'],
  inputs: {
    a: { ...fieldInput, help: 'The field to change.' },
    b: { ...fieldInput, help: 'The other field.' },
    operation: input.mode(BOOLEANS, 'union', 'A difference is A less B.'),
    grids: { ...gridsInput, help: 'The grids of A to change, in which * is any text. Empty, all.' },
    grid: { ...gridInput, label: 'Grid of B', help: "Empty, the one of the same name, or else B's first." },
  },
  outputs: fieldOutput,
  run({ a, b, operation, grids, grid }, { machine }) {
    if (a.length === 0 || b.length === 0)
      return { field: { union: [...a, ...b], intersection: [], difference: a }[operation] };
    return mapGrids(a, grids, (own) =>
      own.tree.components === 3 ? own : boolean(machine, own, partnerOf(own, b, grid)!, operation),
    );
  },
});
