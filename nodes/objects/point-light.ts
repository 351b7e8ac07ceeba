import { defineObject } from '../../engine/scene/define.ts';
import { axisCross, intensityInput, LIGHT_INPUTS, ring } from './shared.ts';

export const pointLight = defineObject({
  type: 'PointLight',
  category: 'Lights',
  help: 'A bulb. Its light falls off with the square of the distance.',
  inputs: {
    intensity: intensityInput(5, 'As bright as a sun of this intensity, from one metre away.'),
    ...LIGHT_INPUTS,
    shadows: { ...LIGHT_INPUTS.shadows, default: false },
  },
  light: ({ color, intensity, shadows }) => ({ kind: 'point', color, intensity, shadows }),
  marker() {
    const rim = ring(0.08);
    return [rim, { ...rim, points: rim.points.map(([x, y]) => [0, y, x]) }, ...axisCross(0.16)];
  },
});
