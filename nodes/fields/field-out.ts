import { extensionsToWrite } from '../../engine/formats/list.ts';
import { CODECS } from '../../engine/formats/volume-file.ts';
import { writeAs } from '../../engine/formats/write.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pathAtFrame } from '../../engine/graph/paths.ts';
import { gridMatcher } from '../../engine/volume/grid.ts';
import { fieldInput, mapGrids } from './shared.ts';

export const FieldOut = defineNode({
  type: 'FieldOut',
  category: 'Output',
  role: 'output',
  help: 'Writes a field to a .vdb or .nvdb file on each frame.',
  details:
    'Each grid keeps its name, type and class, and in a .vdb file its metadata. It is written where it is in the ' +
    'world. A frustum that the format cannot hold is resampled, with a warning.',
  keywords: ['export', 'save', 'write', 'cache', 'vdb', 'openvdb', 'nanovdb', 'volume'],
  inputs: {
    field: fieldInput,
    path: input.path('field.####.vdb', 'Inside the output folder. #### is the frame.', {
      access: 'write',
      extensions: extensionsToWrite('volume'),
    }),
    grids: input.text('', 'The names of the grids to write, in which * is any text. Empty, all.'),
    codec: input.mode(
      CODECS,
      'blosc',
      'How voxels are packed. Zip is slower, for programs built without Blosc.',
    ),
    half: input.bool(
      false,
      'Saves floats in 16 bits: half the size, with three digits, up to 65,504. In .nvdb, as Fp16.',
    ),
  },
  run({ field, path, grids, codec, half }, step) {
    const matches = gridMatcher(grids);
    const chosen = mapGrids(field, grids, (grid) => grid).field.filter(({ name }) => matches(name));
    step.write(pathAtFrame(path, step.frame), (amend) =>
      writeAs(path, 'volume', step.machine, chosen, {
        amend,
        codec,
        half: Boolean(half),
        warn: (message) => step.warn(message),
      }),
    );
  },
});
