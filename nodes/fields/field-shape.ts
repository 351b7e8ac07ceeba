import { transformFrom } from '../../engine/geometry/transform.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { type Vector3 } from '../../engine/math/vector.ts';
import { uniformMapping } from '../../engine/volume/mapping.ts';
import { levelSetToFog } from '../../engine/volume/tools/fog.ts';
import { shapeLevelSet } from '../../engine/volume/tools/shapes.ts';
import { LENGTH, METRES } from '../shared.ts';
import { fieldOutput, halfWidthInput, voxelSizeInput } from './shared.ts';

const only = (...shape: string[]) => ({ when: { shape } });

export const FieldShape = defineNode({
  type: 'FieldShape',
  category: 'Fields',
  role: 'data',
  help: 'Makes a sphere, a box or a torus, as a level set or a fog.',
  details:
    'A level set holds the distance to a surface, negative inside, in a thin band around it. A fog holds a ' +
    'density.',
  keywords: ['primitive', 'sdf', 'sphere', 'box', 'torus', 'volume', 'vdb'],
  inputs: {
    shape: input.mode(['sphere', 'box', 'torus'], 'sphere', 'What to make.'),
    kind: input.mode(
      ['level set', 'fog'],
      'level set',
      'Distances to its surface, or a density that fills it.',
    ),
    position: input.vector([0, 1, 0], 'Its centre.', { ...METRES, gizmo: 'position' }),
    rotation: input.rotation([0, 0, 0], 'How it is turned.', only('box', 'torus')),
    radius: input.scalar(1, "The sphere's radius, or that of the torus's ring.", {
      ...LENGTH,
      ...only('sphere', 'torus'),
    }),
    tubeRadius: input.scalar(0.3, "The radius of the torus's tube.", { ...LENGTH, ...only('torus') }),
    size: input.vector([1, 1, 1], "The box's sides.", { ...LENGTH, ...only('box') }),
    density: input.scalar(1, 'The value inside.', { softMin: 0, softMax: 10, when: { kind: ['fog'] } }),
    voxelSize: voxelSizeInput,
    halfWidth: {
      ...halfWidthInput,
      help: 'How far distances are kept on each side of the surface, or how deep a fog fades in.',
    },
    name: input.text('', 'The name of the new grid. Empty, "surface" or "density".'),
  },
  outputs: fieldOutput,
  run(
    { shape, kind, position, rotation, radius, tubeRadius, size, density, voxelSize, halfWidth, name },
    { machine },
  ) {
    const sizes: Record<typeof shape, Vector3> = {
      sphere: [radius, 0, 0],
      box: [size[0] / 2, size[1] / 2, size[2] / 2],
      torus: [radius, tubeRadius, 0],
    };
    const placement = transformFrom(position, rotation, [1, 1, 1]);
    const solid = shapeLevelSet(
      machine,
      { kind: shape, size: sizes[shape], placement },
      uniformMapping(voxelSize),
      halfWidth,
    );
    const grid = kind === 'fog' ? { ...levelSetToFog(machine, solid, density), name: 'density' } : solid;
    return { field: [{ ...grid, name: name || grid.name }] };
  },
});
