import { frustumMesh } from '../../engine/geometry/primitives.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput, surface, SURFACE_INPUTS } from './shared.ts';

export const cone = defineObject({
  type: 'Cone',
  category: 'Primitives',
  help: 'A closed cone that points along its own Y axis, centred on its position.',
  inputs: {
    radius: lengthInput(0.5, 'Of its base.'),
    topRadius: lengthInput(0, 'More than 0 cuts off its tip.'),
    height: lengthInput(1, 'From its base to its top.'),
    segments: segmentsInput(48, 'Flat pieces around its axis.'),
    ...SURFACE_INPUTS,
  },
  mesh: ({ radius, topRadius, height, segments }) => frustumMesh(radius, topRadius, height, segments),
  surface,
});
