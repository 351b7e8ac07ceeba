// The inputs of the nodes that sample noise.
import type { NodeContext } from '../engine/graph/declare/context.ts';
import type { InputsOf } from '../engine/graph/declare/node.ts';
import { input } from '../engine/graph/declare/ports.ts';
import { noiseField, type NoiseField } from '../engine/kernel/library/noise.ts';
import { combineHash } from '../engine/kernel/library/random.ts';
import type { Vector } from '../engine/kernel/library/vector.ts';
import { LENGTH, SHARE } from './shared.ts';

const section = 'Noise';

export const noiseInputs = {
  scale: input.scalar(1, 'The size of the largest swirls or blotches.', { ...LENGTH, min: 1e-6, section }),
  octaves: input.int(2, 'How many layers there are, each half the size of the last.', {
    min: 1,
    max: 12,
    softMax: 6,
    section,
  }),
  roughness: input.scalar(0.5, "Each layer's strength against the one before.", { ...SHARE, section }),
  evolution: input.scalar(0.3, 'How fast the pattern changes. At 1 it is new after about a second.', {
    unit: '/s',
    softMin: 0,
    softMax: 3,
    section,
  }),
  seed: input.int(0, 'Nodes with the same seed and settings have the same pattern.', {
    softMin: 0,
    softMax: 100,
    section,
  }),
};

/** For a node that is skipped while its inputs stay the same. */
export const stillNoiseInputs = {
  scale: noiseInputs.scale,
  octaves: noiseInputs.octaves,
  roughness: noiseInputs.roughness,
  seed: noiseInputs.seed,
  phase: input.scalar(0, 'Key or wire this to change the pattern. It is new after about 1.', {
    softMin: 0,
    softMax: 10,
    section,
  }),
};

export function sampleNoise(
  inputs: InputsOf<typeof noiseInputs>,
  context: NodeContext,
  position: Vector,
): NoiseField {
  const { scale, evolution, seed } = inputs;
  const hash = combineHash(
    context.uniform('int', (step) => step.settings.seed | 0),
    seed,
  );
  return noiseField(
    position.scale(scale.like(1).divide(scale)),
    context.time.multiply(evolution),
    hash,
    inputs,
  );
}
