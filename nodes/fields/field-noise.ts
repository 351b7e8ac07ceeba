import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { combineHash } from '../../engine/math/random.ts';
import { addNoise, NOISE_MODES } from '../../engine/volume/tools/warp.ts';
import { stillNoiseInputs } from '../noise.ts';
import { fieldInput, fieldOutput, gridsInput, mapGrids } from './shared.ts';

export const FieldNoise = defineNode({
  type: 'FieldNoise',
  category: 'Fields',
  role: 'data',
  help: 'Roughens a field with noise.',
  details: 'Only displacing reaches beyond the active voxels. A level set stays a level set.',
  keywords: ['displace', 'turbulence', 'detail', 'distort', 'curl'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    mode: input.mode(
      NOISE_MODES,
      'displace',
      'Moves the values about, adds noise to them, scales them by it, or adds swirls to vectors.',
    ),
    amount: input.scalar(0.2, 'How strong it is: in metres for displacing, and for adding to a level set.', {
      softMin: 0,
      softMax: 1,
    }),
    ...stillNoiseInputs,
    scale: { ...stillNoiseInputs.scale, default: 0.5 },
  },
  outputs: fieldOutput,
  run({ field, grids, mode, ...noise }, { machine, settings }) {
    const seed = combineHash(settings.seed | 0, noise.seed);
    return mapGrids(field, grids, (grid) =>
      noise.amount === 0 ? grid : addNoise(machine, grid, mode, { ...noise, seed }),
    );
  },
});
