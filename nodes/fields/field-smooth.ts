import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { smooth } from '../../engine/volume/tools/filter.ts';
import { LENGTH } from '../shared.ts';
import { fieldInput, fieldOutput, gridsInput, mapGrids } from './shared.ts';

export const FieldSmooth = defineNode({
  type: 'FieldSmooth',
  category: 'Fields',
  role: 'data',
  help: 'Blurs a fog or a grid of vectors, or rounds a level set.',
  keywords: ['blur', 'filter', 'gaussian', 'soften'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    distance: input.scalar(0.05, "The blur's standard deviation.", { ...LENGTH, softMax: 0.5 }),
  },
  outputs: fieldOutput,
  run: ({ field, grids, distance }, { machine }) =>
    mapGrids(field, grids, (grid) => smooth(machine, grid, distance)),
});
