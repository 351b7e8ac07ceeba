import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { onlyFor } from '../any-type.ts';

export const SetVoxel = defineNode({
  type: 'SetVoxel',
  category: 'Fields',
  role: 'operator',
  help: 'Writes the value of a voxel, in a rule that a VoxelPass starts.',
  keywords: ['write', 'volume', 'deactivate'],
  inputs: {
    voxel: input.required('voxel', 'The voxels to write.'),
    type: input.mode(
      ['scalar', 'vector'],
      'scalar',
      'What is given. A grid of numbers takes the X of a vector.',
    ),
    mode: input.mode(['set', 'add', 'multiply'], 'set', 'What is done with the value that is there.'),
    scalar: input.scalar(1, 'The value.', onlyFor('scalar')),
    vector: input.vector([0, 0, 0], 'The value.', onlyFor('vector')),
    active: input.bool(true, "Off makes the voxel inactive, with the grid's background as its value."),
  },
  lower({ voxel, type, mode, scalar, vector, active }, { kernel }) {
    const given = type === 'scalar' ? Vector.splat(scalar) : vector;
    voxel.set(mode === 'set' ? given : voxel.value[mode](given));
    kernel.when(active.not(), () => {
      voxel.set(voxel.grid.background);
      voxel.setActive(false);
    });
  },
});
