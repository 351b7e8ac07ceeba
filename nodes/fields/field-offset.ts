import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { rebuild } from '../../engine/volume/tools/rebuild.ts';
import { fieldInput, fieldOutput, gridsInput, mapLevelSets } from './shared.ts';

export const FieldOffset = defineNode({
  type: 'FieldOffset',
  category: 'Fields',
  role: 'data',
  help: 'Grows or shrinks a level set.',
  keywords: ['inflate', 'peak', 'reshape', 'sdf', 'dilate', 'erode'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    distance: input.scalar(0.1, 'How far the surface moves outwards. Below zero, inwards.', {
      unit: 'm',
      softMin: -1,
      softMax: 1,
    }),
  },
  outputs: fieldOutput,
  run: ({ field, grids, distance }, { machine }) =>
    mapLevelSets(field, grids, (grid) =>
      distance === 0 ? grid : rebuild(machine, grid, { offset: distance }),
    ),
});
