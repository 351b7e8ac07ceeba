import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { clip } from '../../engine/volume/tools/clip.ts';
import { LENGTH, METRES } from '../shared.ts';
import { fieldInput, fieldOutput, gridsInput, mapGrids } from './shared.ts';

export const FieldClip = defineNode({
  type: 'FieldClip',
  category: 'Fields',
  role: 'data',
  help: 'Keeps the part of a field that is inside a box, or outside it.',
  details: 'A level set is closed where it is cut. To clip by any other shape, use FieldBoolean.',
  keywords: ['crop', 'cut', 'trim', 'box'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    position: input.vector([0, 1, 0], "The box's centre.", { ...METRES, gizmo: 'position' }),
    size: input.vector([2, 2, 2], 'Its sides.', { ...LENGTH, softMax: 10 }),
    keep: input.mode(['inside', 'outside'], 'inside', 'The part to keep.'),
  },
  outputs: fieldOutput,
  run: ({ field, grids, position, size, keep }, { machine }) =>
    mapGrids(field, grids, (grid) =>
      clip(machine, grid, { center: position, size, keepsInside: keep === 'inside' }),
    ),
});
