import { boxMesh } from '../../engine/geometry/primitives.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { surface, SURFACE_INPUTS } from './shared.ts';

export const box = defineObject({
  type: 'Box',
  category: 'Primitives',
  help: 'A box, centred on its position.',
  inputs: {
    size: input.vector([1, 1, 1], 'Its width, height and depth.', { unit: 'm', min: 0, section: 'Shape' }),
    ...SURFACE_INPUTS,
  },
  mesh: ({ size }) => boxMesh(size),
  surface,
});
