import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { halfWidthOf, isLevelSet, sideOf } from '../../engine/volume/tools/band.ts';
import { levelSetToFog } from '../../engine/volume/tools/fog.ts';
import { rebuild } from '../../engine/volume/tools/rebuild.ts';
import { checkMove } from '../../engine/volume/tools/topology.ts';
import { LENGTH } from '../shared.ts';
import { fieldInput, fieldOutput, gridsInput, halfWidthInput, mapGrids } from './shared.ts';

export const FieldConvert = defineNode({
  type: 'FieldConvert',
  category: 'Fields',
  role: 'data',
  help: 'Turns level sets into fogs, or fogs into level sets.',
  details: 'Grids of vectors, and those that are already of that kind, pass through.',
  keywords: ['sdf to fog', 'fog to sdf', 'threshold', 'iso'],
  inputs: {
    field: fieldInput,
    grids: gridsInput,
    to: input.mode(['fog', 'level set'], 'fog', 'What to make.'),
    density: input.scalar(1, 'The value inside.', { softMin: 0, softMax: 10, when: { to: ['fog'] } }),
    depth: input.scalar(0.15, 'How far below the surface the fog reaches that density.', {
      ...LENGTH,
      softMax: 1,
      when: { to: ['fog'] },
    }),
    level: input.scalar(0.5, 'The value at which the surface lies.', {
      softMin: 0,
      softMax: 1,
      when: { to: ['level set'] },
    }),
    halfWidth: { ...halfWidthInput, when: { to: ['level set'] } },
    name: input.text('', 'A new name for the grids that it converts. Empty, they keep theirs.'),
  },
  outputs: fieldOutput,
  run({ field, grids, to, density, depth, level, halfWidth, name }, { machine }) {
    return mapGrids(field, grids, (grid) => {
      if (grid.tree.components === 3 || isLevelSet(grid) === (to === 'level set')) return grid;
      const named = { ...grid, name: name || grid.name };
      if (to === 'level set') return rebuild(machine, named, { level, halfWidth });
      const voxels = depth / sideOf(grid.mapping);
      checkMove(voxels, 'fade in over', 32);
      const wide =
        voxels > halfWidthOf(grid) * (1 + 1e-6) ? rebuild(machine, named, { halfWidth: voxels }) : named;
      return levelSetToFog(machine, wide, density, Math.max(depth, 1e-9));
    });
  },
});
