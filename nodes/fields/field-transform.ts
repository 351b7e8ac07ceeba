import { composeTransforms, transformFrom } from '../../engine/geometry/transform.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { cross, dot } from '../../engine/math/vector.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { transformGrid } from '../../engine/volume/tools/resample.ts';
import { METRES } from '../shared.ts';
import { fieldInput, fieldOutput, gridsInput, mapGrids } from './shared.ts';

export const FieldTransform = defineNode({
  type: 'FieldTransform',
  category: 'Fields',
  role: 'data',
  help: 'Moves, turns and scales a field.',
  details: 'The voxels move with it, so nothing is lost. Only a level set that changes size is built again.',
  keywords: ['move', 'rotate', 'scale', 'place', 'up axis'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    position: input.vector([0, 0, 0], 'Where its origin goes.', { ...METRES, gizmo: 'position' }),
    rotation: input.rotation(
      [0, 0, 0],
      'How it is turned about its origin. For a file with Z up, use −90 about X.',
    ),
    scale: input.vector([1, 1, 1], 'Along its own axes.', { softMin: 0, softMax: 4 }),
    object: input.optional('object', 'It then also follows this object.'),
    turnsVectors: input.bool(
      true,
      'Turns and scales the values of vector grids too. Grids named color or Cd are left.',
    ),
  },
  outputs: fieldOutput,
  run({ field, grids, position, rotation, scale, object, turnsVectors }, step) {
    const own = transformFrom(position, rotation, scale);
    const transform = object === undefined ? own : composeTransforms(step.object(object).worldFromLocal, own);
    if (!(Math.abs(dot(transform.x, cross(transform.y, transform.z))) > 0))
      throw new SpindriftError('A field cannot have a scale of 0.');
    return mapGrids(field, grids, (grid) =>
      transformGrid(
        step.machine,
        grid,
        transform,
        Boolean(turnsVectors) && !/^(colou?r|cd)$/i.test(grid.name),
      ),
    );
  },
});
