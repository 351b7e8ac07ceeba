import { defineObject } from '../../engine/scene/define.ts';
import { intensityInput, LIGHT_INPUTS, line, ring } from './shared.ts';

export const sunLight = defineObject({
  type: 'SunLight',
  category: 'Lights',
  help: 'Parallel light along its own -Z. Only its rotation matters.',
  aim: [-55, 35, 0],
  inputs: {
    intensity: intensityInput(1, 'At 1, a surface that faces it shows its own colour.'),
    ...LIGHT_INPUTS,
  },
  light: ({ color, intensity, shadows }) => ({ kind: 'sun', color, intensity, shadows }),
  marker() {
    const rim = ring(0.15);
    const rays = rim.points
      .filter((_, index) => index % 4 === 0)
      .map(([x, y]) => line([x, y, 0], [x, y, -0.4]));
    return [rim, ...rays];
  },
});
