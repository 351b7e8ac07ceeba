import { VOLUME_FILE } from '../../engine/formats/asset-kinds.ts';
import { extensionsToRead } from '../../engine/formats/list.ts';
import { isVolume } from '../../engine/formats/volume-file.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pathAtFrame } from '../../engine/graph/paths.ts';
import { describeProblem, SpindriftError } from '../../engine/problem.ts';
import { suggest } from '../../engine/suggest.ts';
import { gridMatcher } from '../../engine/volume/grid.ts';
import { inSceneUnits } from '../../engine/volume/tools/units.ts';
import { fileFrame, sceneFromFile, sequenceInputs, spaceInputs } from '../files.ts';
import { fieldOutput } from './shared.ts';

/** The file's name goes into the words, to leave room for the graph's. */
function reworded<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof SpindriftError
      ? new SpindriftError(error.problems.map(describeProblem).join('\n'))
      : error;
  }
}

export const FieldIn = defineNode({
  type: 'FieldIn',
  category: 'Fields',
  role: 'data',
  help: 'Reads a field from a .vdb file, or from a file for each frame.',
  details:
    'Only the grids that are chosen are decoded. Up Axis and Unit Scale also change distances and vectors, but ' +
    'not grids named color or Cd. For the points in a .vdb file, use CacheIn.',
  keywords: ['import', 'load', 'read', 'sequence', 'file', 'vdb', 'openvdb', 'volume', 'cache'],
  inputs: {
    path: input.required('path', 'A .vdb file. #### is the frame.', {
      access: 'read',
      extensions: extensionsToRead('volume'),
    }),
    grids: input.text('', 'The names of the grids to read, in which * is any text. Empty, all.'),
    ...spaceInputs,
    ...sequenceInputs,
  },
  outputs: fieldOutput,
  assets: (values, frame) => [
    { kind: VOLUME_FILE, path: pathAtFrame(values.path!, fileFrame(values, frame)) },
  ],
  run(inputs, step) {
    const path = pathAtFrame(inputs.path, fileFrame(inputs, step.frame));
    const { volumes } = step.assets.get({ kind: VOLUME_FILE, path });
    const matches = gridMatcher(inputs.grids);
    const chosen = volumes.grids.filter(({ name }) => matches(name));
    if (chosen.length === 0 && volumes.grids.length > 0) {
      const names = new Set(volumes.grids.map(({ name }) => name));
      throw new SpindriftError(`${path}: No grid matches "${inputs.grids}". ${suggest(inputs.grids, names)}`);
    }
    const wanted = chosen.filter(({ type }) => type !== 'points');
    if (wanted.length === 0 && chosen.length > 0)
      throw new SpindriftError(
        `${path}: "${chosen[0].name}" holds points, not a volume. Read them with CacheIn.`,
      );
    const grids = reworded(() => volumes.read(step.machine, wanted)).filter(isVolume);
    return { field: grids.map((grid) => inSceneUnits(step.machine, grid, sceneFromFile(inputs))) };
  },
});
