import { simplifier, simplifyMesh } from '../../engine/geometry/simplify.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, looks, output } from '../../engine/graph/declare/ports.ts';
import { gridNamed } from '../../engine/volume/grid.ts';
import { voxelSizeOf } from '../../engine/volume/mapping.ts';
import { isLevelSet } from '../../engine/volume/tools/band.ts';
import { gridToMesh } from '../../engine/volume/tools/meshing/mesh.ts';
import { largestValue } from '../../engine/volume/tools/topology.ts';
import { SURFACE_INPUTS } from '../objects/shared.ts';
import { fieldInput, gridInput, matchingGrids, numbersOf } from './shared.ts';

export const FieldToMesh = defineNode({
  type: 'FieldToMesh',
  category: 'Fields',
  role: 'data',
  help: 'Makes a closed mesh of the surface in a field.',
  details: 'Wire it to MeshOut to write it, or to MeshToField.',
  keywords: ['volume to mesh', 'polygonize', 'isosurface', 'marching cubes', 'mesher', 'decimate'],
  inputs: {
    field: fieldInput,
    grid: gridInput,
    level: input.optional(
      'scalar',
      "The value at the surface. Unset, 0 for a level set, and half of a fog's greatest value.",
    ),
    adaptivity: input.scalar(
      0,
      'Uses fewer, larger triangles where it is flat. The surface may move by about this much.',
      { unit: 'voxels', min: 0, max: 4, softMax: 1 },
    ),
    attributes: input.text(
      '',
      'The names of grids whose values the vertices keep, in which * is any text. PLY files store them.',
    ),
    colorGrid: input.text('', 'The name of the grid that gives the vertex colours.', {
      label: 'Colour Grid',
    }),
    activeOnly: input.bool(
      false,
      'Leaves the mesh open where voxels are inactive, as where no camera saw a scan.',
    ),
    show: input.bool(true, 'Draws the mesh in the viewport.', { section: 'Surface' }),
    ...looks({ ...SURFACE_INPUTS, finish: { ...SURFACE_INPUTS.finish, fixed: true } }),
  },
  outputs: { mesh: output('mesh', 'The mesh, in the world.', { prominent: true }) },
  actsAlone: true,
  prepare: simplifier.load,
  run(
    { field, grid, level, adaptivity, attributes, colorGrid, activeOnly, show, color, finish, shadows },
    step,
  ) {
    const source = numbersOf(field, grid, step);
    const carried = attributes.trim() === '' ? [] : matchingGrids(field, attributes);
    const colors = colorGrid === '' ? undefined : gridNamed(field, colorGrid);
    const fine = gridToMesh(
      step.machine,
      source,
      level ?? (isLevelSet(source) ? 0 : largestValue(source.tree) / 2),
      carried,
      colors,
      Boolean(activeOnly),
    );
    const tolerance = adaptivity * Math.min(...voxelSizeOf(source.mapping));
    const mesh = tolerance > 0 ? simplifyMesh(fine, tolerance) : fine;
    if (show)
      step.show({ kind: 'mesh', mesh, look: { coloring: 'auto', color, finish, shadows: Boolean(shadows) } });
    return { mesh };
  },
});
