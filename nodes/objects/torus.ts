import { torusMesh } from '../../engine/geometry/primitives.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput, surface, SURFACE_INPUTS } from './shared.ts';

export const torus = defineObject({
  type: 'Torus',
  category: 'Primitives',
  help: 'A ring about its own Y axis.',
  inputs: {
    radius: lengthInput(0.5, 'From its centre to the middle of its tube.'),
    tubeRadius: lengthInput(0.15, 'Half the thickness of its tube.'),
    segments: segmentsInput(48, 'Flat pieces around its axis.'),
    ...SURFACE_INPUTS,
  },
  mesh: ({ radius, tubeRadius, segments }) => torusMesh(radius, tubeRadius, segments),
  surface,
});
