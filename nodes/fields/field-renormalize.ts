import { defineNode } from '../../engine/graph/declare/node.ts';
import { rebuild } from '../../engine/volume/tools/rebuild.ts';
import { fieldInput, fieldOutput, gridsInput, halfWidthInput, mapLevelSets } from './shared.ts';

export const FieldRenormalize = defineNode({
  type: 'FieldRenormalize',
  category: 'Fields',
  role: 'data',
  help: "Makes a level set's values true distances again, and keeps its surface.",
  details: 'Use it after a VoxelPass or a FieldCombine has changed the values, or to widen the band.',
  keywords: ['rebuild', 'redistance', 'sdf', 'band', 'renormalise'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    halfWidth: halfWidthInput,
  },
  outputs: fieldOutput,
  run: ({ field, grids, halfWidth }, { machine }) =>
    mapLevelSets(field, grids, (grid) => rebuild(machine, grid, { halfWidth })),
});
