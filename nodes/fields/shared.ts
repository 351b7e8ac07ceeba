// Ports and lookups that field nodes have in common.
import type { NodeContext } from '../../engine/graph/declare/context.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import type { Payload } from '../../engine/graph/declare/signals.ts';
import { SpindriftError } from '../../engine/problem.ts';
import type { Step } from '../../engine/simulation/step.ts';
import { suggest } from '../../engine/suggest.ts';
import { asFloats, gridMatcher, gridNamed, type Field, type Grid } from '../../engine/volume/grid.ts';
import { describeGrid } from '../../engine/volume/kernels/describe.ts';
import { GridReader } from '../../engine/volume/kernels/reader.ts';
import { uniformMapping } from '../../engine/volume/mapping.ts';
import { INTERPOLATIONS } from '../../engine/volume/sample.ts';
import { Tree } from '../../engine/volume/tree/tree.ts';

export const fieldInput = input.required('field', 'The field: one or more named grids.');
export const fieldOutput = { field: output('field', 'The result.', { prominent: true }) };

export const gridInput = input.text('', 'The name of the grid to use. Empty, the first.');
export const gridsInput = input.text(
  '',
  'The names of the grids to work on, in which * is any text. Empty, all.',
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

/** Changes the grids whose names match, and passes the others on. */
export function mapGrids(field: Field, patterns: string, change: (grid: Grid) => Grid): { field: Field } {
  const matches = gridMatcher(patterns);
  if (field.length > 0 && !field.some(({ name }) => matches(name))) {
    throw new SpindriftError(
      `No grid of the field matches "${patterns}". ${suggest(patterns, new Set(field.map(({ name }) => name)))}`,
    );
  }
  return { field: field.map((grid) => (matches(grid.name) ? change(grid) : grid)) };
}

/** A grid of floats. An empty field gives one that is 0 everywhere. */
export function gridOf(field: Field, name: string, step: Step): Grid {
  const grid = gridNamed(field, name);
  return grid
    ? asFloats(grid)
    : { name, gridClass: 'unknown', mapping: uniformMapping(1), tree: Tree.create(step.heap, 'float') };
}

/** For a per-element node that samples a field. */
export function readerOf(context: NodeContext, field: Payload<Field>, name: string): GridReader {
  return new GridReader(
    context.uniform('int', (step) => describeGrid(gridOf(field.read(step), name, step), step.arena)),
  );
}
