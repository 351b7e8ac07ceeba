// Ports and lookups that field nodes have in common.
import type { NodeContext } from '../../engine/graph/declare/context.ts';
import { input, output, type Defaulted } from '../../engine/graph/declare/ports.ts';
import type { Payload } from '../../engine/graph/declare/signals.ts';
import { SpindriftError } from '../../engine/problem.ts';
import type { Step } from '../../engine/simulation/step.ts';
import { suggest } from '../../engine/suggest.ts';
import { asFloats, gridMatcher, gridNamed, type Field, type Grid } from '../../engine/volume/grid.ts';
import { describeGrid } from '../../engine/volume/kernels/describe.ts';
import { GridReader } from '../../engine/volume/kernels/reader.ts';
import { uniformMapping } from '../../engine/volume/mapping.ts';
import { INTERPOLATIONS } from '../../engine/volume/sample.ts';
import { isLevelSet, requireLevelSet } from '../../engine/volume/tools/band.ts';
import { RESTRICTIONS } from '../../engine/volume/tools/levels.ts';
import { Tree } from '../../engine/volume/tree/tree.ts';

export const fieldInput = input.required('field', 'The field: one or more named grids.');
export const fieldOutput = { field: output('field', 'The result.', { prominent: true }) };

export const gridInput = input.text('', 'The name of the grid to use. Empty, the first that suits.');
export const vectorGridInput = input.text('', 'The name of the grid of vectors. Empty, the first such grid.');
export const gridsInput = input.text(
  '',
  'The names of the grids to work on, in which * is any text. Empty, all.',
);

export const samplePlaceInput = input.optional(
  'vector',
  "Where to sample. Unset, at the rule's particle or voxel.",
  { unit: 'm', prominent: true },
);

export const voxelSizeInput = input.scalar(
  0.05,
  'The side of a voxel. Halving it makes up to eight times as many.',
  {
    unit: 'm',
    min: 1e-9,
    softMin: 0.005,
    softMax: 0.5,
  },
);

export const halfWidthInput = input.scalar(3, 'How far distances are kept on each side of the surface.', {
  unit: 'voxels',
  min: 1,
  max: 64,
  softMax: 10,
});

export const interpolationInput = input.mode(
  INTERPOLATIONS,
  'linear',
  'How values between voxels are worked out.',
);

export const restrictionInput = input.mode(
  RESTRICTIONS,
  'weighting',
  'A coarse voxel is a smooth mean of the fine ones, or by injection just one of them.',
);

export function nameInput(value: string): Defaulted<'text'> {
  return input.text(value, 'The name of the new grid.');
}

/** Unless the field is empty, some grid must match. */
export function matchingGrids(field: Field, patterns: string): Field {
  const matches = gridMatcher(patterns);
  if (field.length > 0 && !field.some(({ name }) => matches(name))) {
    throw new SpindriftError(
      `No grid of the field matches "${patterns}". ${suggest(patterns, new Set(field.map(({ name }) => name)))}`,
    );
  }
  return field.filter(({ name }) => matches(name));
}

/** Changes the grids whose names match, and passes the others on. */
export function mapGrids(field: Field, patterns: string, change: (grid: Grid) => Grid): { field: Field } {
  const chosen = matchingGrids(field, patterns);
  return { field: field.map((grid) => (chosen.includes(grid) ? change(grid) : grid)) };
}

/** A grid of floats. An empty field gives one that is 0 everywhere. */
export function gridOf(field: Field, name: string, step: Step): Grid {
  const grid = gridNamed(field, name);
  return grid
    ? asFloats(grid)
    : { name, gridClass: 'unknown', mapping: uniformMapping(1), tree: Tree.create(step.heap, 'float') };
}

/** With no name to go by, only the grids of numbers (1) or of vectors (3), if there are any. */
export function preferring(field: Field, name: string, components: number): Field {
  const fitting = field.filter(({ tree }) => tree.components === components && tree.type !== 'string');
  return name === '' && fitting.length > 0 ? fitting : field;
}

/** As `gridOf`, for a node that wants a density or a distance. */
export function numbersOf(field: Field, name: string, step: Step): Grid {
  return gridOf(preferring(field, name, 1), name, step);
}

/** As `gridOf`, for a node that needs vectors. */
export function vectorsOf(field: Field, name: string, step: Step): Grid {
  const grid = gridOf(preferring(field, name, 3), name, step);
  if (field.length === 0 || grid.tree.components === 3) return grid;
  throw new SpindriftError(
    `The grid "${grid.name}" holds numbers, and this needs vectors. FieldDerivative gives its gradient.`,
  );
}

/** As `gridOf`, for a node that needs a level set. */
export function levelSetOf(field: Field, name: string, step: Step): Grid {
  const grid = gridOf(name === '' && field.some(isLevelSet) ? field.filter(isLevelSet) : field, name, step);
  if (field.length === 0) return grid;
  requireLevelSet(grid);
  if (grid.tree.background[0] > 0) return grid;
  throw new SpindriftError(
    `The level set "${grid.name}" has no band of distances. FieldRenormalize gives it one.`,
  );
}

/** For a per-element node that samples a field. */
export function readerOf(
  context: NodeContext,
  field: Payload<Field>,
  name: string,
  choose = gridOf,
): GridReader {
  return new GridReader(
    context.uniform('int', (step) => describeGrid(choose(field.readPaged(step), name, step), step.arena)),
  );
}

/** The grid of another field that one is to be combined with: the one named, or its namesake, or the first like it. */
export function partnerOf(grid: Grid, field: Field, name: string): Grid | undefined {
  return (
    (name === '' && field.find((other) => other.name === grid.name)) ||
    gridNamed(preferring(field, name, grid.tree.components), name)
  );
}

/** With no names, it changes the level sets and passes the rest on. A grid that is named must be one. */
export function mapLevelSets(field: Field, patterns: string, change: (grid: Grid) => Grid): { field: Field } {
  const passesOthers = patterns.trim() === '' && field.some(isLevelSet);
  return mapGrids(field, patterns, (grid) => {
    if (passesOthers && !isLevelSet(grid)) return grid;
    requireLevelSet(grid);
    return change(grid);
  });
}
