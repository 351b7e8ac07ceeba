import type { ClosedShell, Shell } from '../../../geometry/closing.ts';
import type { Machine } from '../../../memory/tasks.ts';
import { SpindriftError } from '../../../problem.ts';
import type { Grid } from '../../grid.ts';
import { voxelProgram } from '../../kernels/program.ts';
import { hasCubicVoxels, mapPoints, type Mapping } from '../../mapping.ts';
import { LEAF } from '../../tree/layout.ts';
import { emptyLevelSet, fillInside, sideOf, trimBand } from '../band.ts';
import { binTriangles } from './binning.ts';
import { measureDistances } from './distances.ts';
import { markInside } from './sides.ts';

/** A voxel that is inside but lies on a face must still be below zero. */
const LEAST_DEPTH = 1e-20;

/** Takes squared distances in voxels, with the active bit set for those inside. */
const toDistances = voxelProgram<number>((voxel, job) => {
  const distance = voxel.value.x.sqrt().multiply(voxel.grid.voxelSize);
  voxel.set(
    voxel.wasActive
      .select(distance.negate().min(-LEAST_DEPTH), distance)
      .subtract(job.float((offset) => offset)),
  );
});

function build(
  machine: Machine,
  shell: Shell,
  mapping: Mapping,
  halfWidth: number,
  offset: number,
  closed?: ClosedShell,
): Grid {
  if (!hasCubicVoxels(mapping))
    throw new SpindriftError('A level set needs voxels that are cubes. Resample it to a voxel size first.');
  const grid = emptyLevelSet(machine, mapping, halfWidth);
  const inIndexSpace = {
    positions: mapPoints(mapping, shell.positions, 'toIndex'),
    triangles: shell.triangles,
  };
  const reach = halfWidth + Math.abs(offset) / sideOf(mapping);
  const { leaves: set, ...bins } = binTriangles(inIndexSpace, reach);
  const far = [4 * reach * reach];
  const leaves = Array.from({ length: set.count }, (_, index) =>
    grid.tree.attach(LEAF, grid.tree.makeNode(LEAF, ...set.keyAt(index), far)),
  );
  measureDistances(machine, inIndexSpace, leaves, bins, reach);
  if (closed) markInside(machine.heap, { ...closed, ...inIndexSpace }, leaves);
  toDistances(machine, grid, offset, leaves);
  fillInside(grid.tree);
  return trimBand(machine, grid);
}

/** The level set of what a mesh encloses, grown by `offset` metres. The mesh is in the world. */
export function solidLevelSet(
  machine: Machine,
  shell: ClosedShell,
  mapping: Mapping,
  halfWidth: number,
  offset = 0,
): Grid {
  return build(machine, shell, mapping, halfWidth, offset, shell);
}

/** The level set of a skin around any mesh, `thickness` metres from side to side. */
export function skinLevelSet(
  machine: Machine,
  shell: Shell,
  mapping: Mapping,
  halfWidth: number,
  thickness: number,
): Grid {
  return build(machine, shell, mapping, halfWidth, thickness / 2);
}
