import { circleCurve } from '../../engine/geometry/curves.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { intensityInput, line, ring } from './shared.ts';

export const skyLight = defineObject({
  type: 'SkyLight',
  category: 'Lights',
  help: 'Soft light from all around, which fills the shadows and is what shiny things mirror.',
  inputs: {
    intensity: intensityInput(0.5, 'At 1, a surface that faces up shows its own colour.'),
    color: input.color('#dce8ff', 'The light from above.', { label: 'Colour', section: 'Light' }),
    groundColor: input.color('#5c5650', 'The light from below.', {
      label: 'Ground Colour',
      section: 'Light',
    }),
  },
  light: ({ color, groundColor, intensity }) => ({ kind: 'sky', color, groundColor, intensity }),
  marker() {
    const arch = ring(0.2).points.filter(([, y]) => y >= 0);
    arch.sort(([a], [b]) => a - b);
    return [circleCurve(0.2, 24), line(...arch), { points: arch.map(([x, y]) => [0, y, x]), closed: false }];
  },
});
