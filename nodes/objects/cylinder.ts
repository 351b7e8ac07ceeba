import { frustumMesh } from '../../engine/geometry/primitives.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput, surface, SURFACE_INPUTS } from './shared.ts';

export const cylinder = defineObject({
  type: 'Cylinder',
  category: 'Primitives',
  help: 'A closed cylinder along its own Y axis, centred on its position.',
  inputs: {
    radius: lengthInput(0.5, 'From its axis to its side.'),
    height: lengthInput(1, 'From end to end.'),
    segments: segmentsInput(48, 'Flat pieces around its axis.'),
    ...SURFACE_INPUTS,
  },
  mesh: ({ radius, height, segments }) => frustumMesh(radius, radius, height, segments),
  surface,
});
