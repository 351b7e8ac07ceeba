import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { combineHash } from '../../engine/math/random.ts';
import { cloudFog } from '../../engine/volume/tools/cloud.ts';
import { stillNoiseInputs } from '../noise.ts';
import { LENGTH, METRES, SHARE } from '../shared.ts';
import { fieldOutput, nameInput, voxelSizeInput } from './shared.ts';

export const FieldCloud = defineNode({
  type: 'FieldCloud',
  category: 'Fields',
  role: 'data',
  help: 'Makes a cumulus cloud, as a fog.',
  keywords: ['primitive', 'sky', 'smoke', 'puff', 'volume', 'vdb'],
  inputs: {
    position: input.vector([0, 2, 0], 'Its centre.', { ...METRES, gizmo: 'position' }),
    size: input.vector([6, 3, 4], 'The sides of the box that it stays within.', {
      ...LENGTH,
      min: 1e-6,
      softMax: 20,
    }),
    density: input.scalar(1, 'The value deep inside.', { softMin: 0, softMax: 10 }),
    billows: input.scalar(0.8, 'How deep the creases between its puffs are.', SHARE),
    flatness: input.scalar(0.6, 'How flat its base is.', SHARE),
    softness: input.scalar(0.15, 'How gently it fades at its edge.', SHARE),
    voxelSize: voxelSizeInput,
    name: nameInput('density'),
    ...stillNoiseInputs,
    scale: { ...stillNoiseInputs.scale, default: 1.5 },
    octaves: { ...stillNoiseInputs.octaves, default: 4 },
  },
  outputs: fieldOutput,
  run({ position, voxelSize, name, ...cloud }, { machine, settings }) {
    const seed = combineHash(settings.seed | 0, cloud.seed);
    return { field: [{ ...cloudFog(machine, { ...cloud, center: position, seed }, voxelSize), name }] };
  },
});
