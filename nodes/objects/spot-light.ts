import { onCircle } from '../../engine/geometry/builder.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { intensityInput, LIGHT_INPUTS, line, ring } from './shared.ts';

export const spotLight = defineObject({
  type: 'SpotLight',
  category: 'Lights',
  help: 'A cone of light along its own -Z, which falls off with the square of the distance.',
  aim: [-90, 0, 0],
  inputs: {
    intensity: intensityInput(10, 'As bright as a sun of this intensity, from one metre away.'),
    ...LIGHT_INPUTS,
    angle: input.scalar(60, 'The whole width of the cone.', {
      unit: '°',
      min: 1,
      max: 170,
      section: 'Light',
    }),
    softness: input.scalar(0.4, 'The share of the cone over which its edge fades.', {
      min: 0,
      max: 1,
      section: 'Light',
    }),
  },
  light: ({ color, intensity, shadows, angle, softness }) => ({
    kind: 'spot',
    color,
    intensity,
    shadows,
    angle,
    softness,
  }),
  marker({ angle }) {
    const [depth, radius] = onCircle(angle / 720).map((part) => part * 0.5);
    const rim = ring(radius, -depth);
    return [rim, ...rim.points.filter((_, index) => index % 6 === 0).map((point) => line([0, 0, 0], point))];
  },
});
