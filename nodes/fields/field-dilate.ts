import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { asFloats } from '../../engine/volume/grid.ts';
import { isLevelSet } from '../../engine/volume/tools/band.ts';
import { clearInactive, dilate } from '../../engine/volume/tools/topology.ts';
import { prune } from '../../engine/volume/tree/prune.ts';
import { fieldInput, fieldOutput, gridsInput, mapGrids } from './shared.ts';

export const FieldDilate = defineNode({
  type: 'FieldDilate',
  category: 'Fields',
  role: 'data',
  help: 'Grows or shrinks the set of active voxels, which are those that a VoxelPass visits.',
  details:
    'New voxels keep the values that were there. Those taken away get the background, except in a level ' +
    "set. To move a level set's surface, use FieldOffset.",
  keywords: ['erode', 'activate', 'expand', 'topology', 'morphology'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    layers: input.int(1, 'How many layers to add. Below zero, to take away.', {
      unit: 'voxels',
      min: -64,
      max: 64,
      softMin: -8,
      softMax: 8,
    }),
    corners: input.bool(false, 'Grows across edges and corners too, and not just across faces.'),
  },
  outputs: fieldOutput,
  run({ field, grids, layers, corners }) {
    return mapGrids(field, grids, (grid) => {
      const tree = asFloats(grid).tree.copy();
      dilate(tree, layers, Boolean(corners));
      if (layers < 0 && !isLevelSet(grid)) clearInactive(tree);
      prune(tree);
      return { ...grid, tree };
    });
  },
});
