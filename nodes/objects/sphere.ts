import { sphereMesh } from '../../engine/geometry/primitives.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput, surface, SURFACE_INPUTS } from './shared.ts';

export const sphere = defineObject({
  type: 'Sphere',
  category: 'Primitives',
  help: 'A ball.',
  inputs: {
    radius: lengthInput(0.5, 'From its centre to its surface.'),
    segments: segmentsInput(48, 'Flat pieces around its axis.'),
    ...SURFACE_INPUTS,
  },
  mesh: ({ radius, segments }) => sphereMesh(radius, segments),
  surface,
});
