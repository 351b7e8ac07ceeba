import { PAGED_VOLUME_FILE, VOLUME_FILE } from '../../engine/formats/asset-kinds.ts';
import { extensionsToRead } from '../../engine/formats/list.ts';
import {
  gridsToChooseFrom,
  isVolume,
  type GridEntry,
  type VolumeFile,
} from '../../engine/formats/volume-file.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pathAtFrame } from '../../engine/graph/paths.ts';
import { describeProblem, SpindriftError } from '../../engine/problem.ts';
import type { ObjectValues } from '../../engine/scene/define.ts';
import { reportOn } from '../../engine/simulation/memory-report.ts';
import type { NodeStep } from '../../engine/simulation/step.ts';
import { suggest } from '../../engine/suggest.ts';
import { gridMatcher, type Grid } from '../../engine/volume/grid.ts';
import { mappingAt } from '../../engine/volume/local-space.ts';
import { inSceneUnits } from '../../engine/volume/tools/units.ts';
import { Pager } from '../../engine/volume/tree/pager.ts';
import { fileFrame, sceneFromFile, sequenceInputs, spaceInputs } from '../files.ts';
import { fieldOutput } from './shared.ts';

/** The file's name goes into the words, to leave room for the graph's. A paged file may fail while another node runs. */
function reworded(error: unknown, file: string, { place }: NodeStep): unknown {
  if (!(error instanceof SpindriftError)) return error;
  return new SpindriftError(
    error.problems.map((problem) => describeProblem({ ...problem, file })).join('\n'),
    place,
  );
}

/** A layer of a Field3D file also answers to `partition:layer`. */
function namesOf({ name, metadata }: GridEntry): string[] {
  const partition = metadata?.get('partition')?.value;
  return typeof partition === 'string' ? [name, `${partition}:${name}`] : [name];
}

function chosenIn(file: VolumeFile, patterns: string): GridEntry[] {
  const grids = gridsToChooseFrom(file, patterns);
  const matches = gridMatcher(patterns);
  const chosen = grids.filter((entry) => namesOf(entry).some(matches));
  if (chosen.length === 0 && grids.length > 0)
    throw new SpindriftError(
      `No grid matches "${patterns}". ${suggest(patterns, new Set(grids.flatMap(namesOf)))}`,
    );
  const wanted = chosen.filter(({ type }) => type !== 'points');
  if (wanted.length === 0 && chosen.length > 0)
    throw new SpindriftError(`"${chosen[0].name}" holds points, not a volume. Read them with CacheIn.`);
  return wanted;
}

function requestFor(
  values: ObjectValues<typeof sequenceInputs> & { path?: string; memoryCap: number },
  frame: number,
) {
  const kind = values.memoryCap > 0 ? PAGED_VOLUME_FILE : VOLUME_FILE;
  return { kind, path: pathAtFrame(values.path!, fileFrame(values, frame)) };
}

export const FieldIn = defineNode({
  type: 'FieldIn',
  category: 'Fields',
  role: 'data',
  help: 'Reads a field from a .vdb, .nvdb or .f3d file, or from a file for each frame.',
  details:
    'Only the grids that are chosen are decoded. Up Axis and Unit Scale also change distances and vectors, but ' +
    'not grids named color or Cd. For the points in a .vdb file, use CacheIn.',
  keywords: [
    'import',
    'load',
    'read',
    'sequence',
    'file',
    'vdb',
    'openvdb',
    'nanovdb',
    'field3d',
    'paging',
    'volume',
    'cache',
  ],
  inputs: {
    path: input.required('path', 'A .vdb, .nvdb or .f3d file. #### is the frame.', {
      access: 'read',
      extensions: extensionsToRead('volume'),
    }),
    grids: input.text(
      '',
      'The names of the grids to read, in which * is any text. Empty, all. In a .f3d file, also partition:layer.',
    ),
    ...spaceInputs,
    ...sequenceInputs,
    mappingTime: input.scalar(
      0,
      'For a .f3d layer that moves while the shutter is open: the time to take its place from.',
      { softMin: -1, softMax: 1, section: 'File' },
    ),
    memoryCap: input.scalar(
      0,
      'Above 0, voxels stay in the file until they are sampled, and at most this much is held.',
      { unit: 'MiB', min: 0, max: 4096, softMax: 1024, fixed: true, section: 'File' },
    ),
  },
  outputs: fieldOutput,
  assets: (values, frame) => [requestFor(values, frame)],
  run(inputs, step) {
    const { kind, path: file } = requestFor(inputs, step.frame);
    const { volumes, warnings } = step.assets.get({ kind, path: file });
    for (const warning of warnings) step.warn(`${file}: ${warning}`);
    const explain = (error: unknown): unknown => reworded(error, file, step);
    const pager =
      inputs.memoryCap > 0
        ? reportOn(new Pager(inputs.memoryCap * 2 ** 20, explain), { ...step.place, file })
        : undefined;
    let grids: Grid[];
    try {
      grids = volumes.read(step.machine, chosenIn(volumes, inputs.grids), pager).filter(isVolume);
    } catch (error) {
      throw explain(error);
    }
    const field = grids.map((grid) =>
      inSceneUnits(
        step.machine,
        { ...grid, mapping: mappingAt(grid.mapping, inputs.mappingTime) },
        sceneFromFile(inputs),
      ),
    );
    for (const { name, tree } of pager ? field : []) {
      if (tree.pages) continue;
      step.warn(
        `${file}: "${name}" is loaded whole. Only .vdb grids and sparse .f3d layers are paged, and only while ` +
          'Up Axis and Unit Scale leave their values alone.',
      );
    }
    return { field };
  },
});
