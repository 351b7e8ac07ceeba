import { closeShell, enclosesAnything } from '../../engine/geometry/closing.ts';
import { mergeMeshes } from '../../engine/geometry/combine.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { bakeObject } from '../../engine/scene/bake.ts';
import { uniformMapping } from '../../engine/volume/mapping.ts';
import { checkMove } from '../../engine/volume/tools/topology.ts';
import { removeBuriedFaces } from '../../engine/volume/tools/voxelizing/buried.ts';
import { skinLevelSet, solidLevelSet } from '../../engine/volume/tools/voxelizing/level-set.ts';
import { MESHES } from '../scene.ts';
import { LENGTH } from '../shared.ts';
import { fieldOutput, halfWidthInput, nameInput, voxelSizeInput } from './shared.ts';

export const MeshToField = defineNode({
  type: 'MeshToField',
  category: 'Fields',
  role: 'data',
  help: 'Makes a level set from objects, or from a mesh on a wire.',
  details:
    'For a solid, holes in the mesh are capped, and parts that overlap become one. Use a skin for cloth, ' +
    'leaves and other sheets.',
  keywords: ['voxelize', 'sdf', 'vdb from polygons', 'mesh to volume'],
  inputs: {
    objects: input.optional('objects', 'The meshes and primitives.', MESHES),
    mesh: input.optional('mesh', 'A mesh from another node.'),
    fill: input.mode(['solid', 'skin'], 'solid', 'What the mesh encloses, or a layer around its surface.'),
    thickness: input.scalar(0.1, 'Of the skin, from side to side. It is at least two voxels.', {
      ...LENGTH,
      softMax: 1,
      when: { fill: ['skin'] },
    }),
    voxelSize: voxelSizeInput,
    halfWidth: halfWidthInput,
    name: nameInput('surface'),
  },
  outputs: fieldOutput,
  run({ objects = [], mesh, fill, thickness, voxelSize, halfWidth, name }, step) {
    const meshes = [...(mesh ? [mesh] : []), ...objects.map((id) => bakeObject(step, id))];
    if (meshes.length === 0) throw new SpindriftError('Choose some objects, or wire in a mesh.');
    const shell = meshes.length === 1 ? meshes[0] : mergeMeshes(meshes);
    const mapping = uniformMapping(voxelSize);
    if (fill === 'solid') {
      const closed = closeShell(shell);
      if (enclosesAnything(closed))
        return {
          field: [
            {
              ...removeBuriedFaces(step.machine, solidLevelSet(step.machine, closed, mapping, halfWidth)),
              name,
            },
          ],
        };
      step.warn('The mesh is flat and encloses nothing, so this made a skin around it.');
    }
    const width = Math.max(fill === 'skin' ? thickness : 0, 2 * voxelSize);
    checkMove(width / voxelSize / 2, 'grow the surface by', 32);
    return { field: [{ ...skinLevelSet(step.machine, shell, mapping, halfWidth, width), name }] };
  },
});
