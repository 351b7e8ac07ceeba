import { defineNode } from '../../engine/graph/declare/node.ts';
import { output } from '../../engine/graph/declare/ports.ts';
import { combineHash } from '../../engine/kernel/library/random.ts';
import { gridNamed } from '../../engine/volume/grid.ts';
import { voxelize } from '../../engine/volume/tree/prune.ts';
import { fieldInput, gridInput } from './shared.ts';

const stream = { kind: 'stream', prominent: true } as const;

export const VoxelPass = defineNode({
  type: 'VoxelPass',
  category: 'Fields',
  role: 'initiator',
  help: 'Starts a rule that runs for each active voxel of a grid.',
  details:
    'Any helper or condition works on voxels, and SetVoxel writes the result. Helpers that would use a ' +
    "particle's position use the voxel's. A generator can give birth from each voxel. The rule sees the " +
    'field that is wired in as it was before the rule, and is skipped while nothing that it reads changes.',
  keywords: ['each voxel', 'volume', 'per voxel', 'wrangle', 'vop'],
  inputs: { field: fieldInput, grid: gridInput },
  outputs: {
    voxel: output('voxel', 'Each voxel in turn.', stream),
    position: output('vector', 'Its centre in the world.', { ...stream, unit: 'm' }),
    value: output('scalar', 'Its value. Of a vector, its X.', stream),
    vector: output('vector', 'Its value as a vector. A number is given three times.', { kind: 'stream' }),
    index: output('vector', 'Its coordinates in the grid.', { kind: 'stream' }),
    field: output('field', 'The field as the rule leaves it.', { kind: 'total', prominent: true }),
  },
  overVoxels: true,
  lower({ field, grid }, context) {
    context.overVoxels({
      field,
      choose: (grids) => gridNamed(grids, grid),
      prepare: ({ tree }) => voxelize(tree),
      body(voxel) {
        const { position, value, index, coordinates } = voxel;
        const identity = combineHash(combineHash(coordinates.x, coordinates.y), coordinates.z);
        context.kernel.when(voxel.wasActive, () =>
          context.emit({ voxel, position, value: value.x, vector: value, index }, identity),
        );
      },
    });
  },
});
