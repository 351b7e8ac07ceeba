import { planeMesh } from '../../engine/geometry/primitives.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput, surface, SURFACE_INPUTS } from './shared.ts';

export const plane = defineObject({
  type: 'Plane',
  category: 'Primitives',
  help: 'A flat rectangle that faces its own +Y.',
  inputs: {
    width: lengthInput(4, 'Along its X axis.'),
    depth: lengthInput(4, 'Along its Z axis.'),
    segments: segmentsInput(1, 'Pieces along each side.', 1),
    ...SURFACE_INPUTS,
  },
  mesh: ({ width, depth, segments }) => planeMesh(width, depth, segments),
  surface,
});
