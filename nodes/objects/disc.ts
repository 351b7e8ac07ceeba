import { discMesh } from '../../engine/geometry/primitives.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput, surface, SURFACE_INPUTS } from './shared.ts';

export const disc = defineObject({
  type: 'Disc',
  category: 'Primitives',
  help: 'A flat circle that faces its own +Y.',
  inputs: {
    radius: lengthInput(2, 'From its centre to its edge.'),
    segments: segmentsInput(48, 'Flat pieces around its axis.'),
    ...SURFACE_INPUTS,
  },
  mesh: ({ radius, segments }) => discMesh(radius, segments),
  surface,
});
