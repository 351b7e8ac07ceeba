import { input } from '../../engine/graph/declare/ports.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { noiseInputs } from '../noise.ts';
import { axisCross, ring } from './shared.ts';

const section = 'Map';
const LEVEL = { min: 0, max: 1, section };

export const noiseMap = defineObject({
  type: 'NoiseMap',
  category: 'Maps',
  help: 'Blotches that fill space and move with this object, which nodes can sample.',
  inputs: {
    size: noiseInputs.scale,
    octaves: noiseInputs.octaves,
    roughness: noiseInputs.roughness,
    seed: noiseInputs.seed,
    low: input.scalar(0.35, 'Noise up to this level gives the low colour.', LEVEL),
    high: input.scalar(
      0.65,
      'Noise from this level gives the high colour. The nearer the two, the harder the edges.',
      LEVEL,
    ),
    lowColor: input.color('#000000', 'The colour of the troughs.', { section }),
    highColor: input.color('#ffffff', 'The colour of the peaks.', { section }),
  },
  map: (values) => ({ ...values, kind: 'noise' }),
  marker: () => [ring(0.12), ...axisCross(0.2)],
});
