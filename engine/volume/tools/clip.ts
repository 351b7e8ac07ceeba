import { transformFrom } from '../../geometry/transform.ts';
import { IDENTITY } from '../../math/quaternion.ts';
import type { Vector3 } from '../../math/vector.ts';
import type { Machine } from '../../memory/tasks.ts';
import { asFloats, type Grid } from '../grid.ts';
import { voxelProgram } from '../kernels/program.ts';
import { worldBoundsOf } from '../mapping.ts';
import { prune, voxelize } from '../tree/prune.ts';
import { activeBox } from '../tree/survey.ts';
import { halfWidthOf, isLevelSet, sideOf } from './band.ts';
import { boolean } from './combine.ts';
import { asRegular } from './rebuild.ts';
import { shapeLevelSet } from './shapes.ts';
import { clearInactive } from './topology.ts';

/** A box along the world's axes. */
export interface Clipping {
  center: Vector3;
  size: Vector3;
  keepsInside: boolean;
}

const deactivate = voxelProgram<Clipping>((voxel, job) => {
  const offset = voxel.position.subtract(job.vector(({ center }) => center));
  const { x, y, z } = job
    .vector(({ size }) => size)
    .scale(0.5)
    .subtract(offset.map((part) => part.abs()));
  voxel.setActive(
    voxel.wasActive.and(
      x
        .min(y)
        .min(z)
        .greaterOrEqual(0)
        .equal(job.bool(({ keepsInside }) => keepsInside)),
    ),
  );
});

/** A level set is closed where it is cut. */
function clipLevelSet(machine: Machine, grid: Grid, { center, size, keepsInside }: Clipping): Grid {
  const box = activeBox(grid.tree);
  if (!box) return grid;
  // Only the part of the box that is near the surface matters, however large the whole is.
  const { min, max } = worldBoundsOf(grid.mapping, box);
  const margin = 2 * halfWidthOf(grid) * sideOf(grid.mapping);
  const [low, high] = [-1, 1].map((side) =>
    center.map((part, axis) =>
      Math.min(max[axis] + margin, Math.max(min[axis] - margin, part + (side * size[axis]) / 2)),
    ),
  );
  const half = low.map((part, axis) => (high[axis] - part) / 2) as Vector3;
  const placement = transformFrom(
    low.map((part, axis) => part + half[axis]) as Vector3,
    [...IDENTITY],
    [1, 1, 1],
  );
  const cutter = shapeLevelSet(
    machine,
    { kind: 'box', size: half, placement },
    grid.mapping,
    halfWidthOf(grid),
  );
  return boolean(machine, grid, cutter, keepsInside ? 'intersection' : 'difference');
}

export function clip(machine: Machine, grid: Grid, clipping: Clipping): Grid {
  if (isLevelSet(grid)) return clipLevelSet(machine, asRegular(machine, grid), clipping);
  const target = { ...grid, tree: asFloats(grid).tree.copy() };
  voxelize(target.tree);
  deactivate(machine, target, clipping);
  clearInactive(target.tree);
  prune(target.tree);
  return target;
}
