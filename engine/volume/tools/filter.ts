import { exp } from '../../math/elementary.ts';
import type { Machine } from '../../memory/tasks.ts';
import { asFloats, type Grid } from '../grid.ts';
import { voxelProgram } from '../kernels/program.ts';
import { prune } from '../tree/prune.ts';
import { halfWidthOf, isLevelSet, sideOf } from './band.ts';
import { rebuild } from './rebuild.ts';
import { checkMove, padLeaves } from './topology.ts';

/** A level set is blurred this much at a time, in voxels, so that the blur stays within its band. */
const WIDEST_FOR_A_BAND = 2;

const blurAlong = voxelProgram<{ source: Grid; axis: number; weights: Float32Array }>((voxel, job) => {
  const { kernel } = job;
  const source = job.grid((given) => given.source);
  const axis = job.int((given) => given.axis);
  const table = job.int(({ weights }, arena) => arena.store(weights));
  const reach = job.int(({ weights }) => weights.length >> 1);
  // Summing differences keeps a voxel among equals exactly as it is.
  const own = source.voxel(voxel.coordinates);
  voxel.set(own);
  kernel.repeat(reach.negate(), reach.add(1), (offset) => {
    const at = voxel.coordinates.map((part, along) => part.add(axis.equal(along).select(offset, 0)));
    voxel.set(
      voxel.value.add(
        source
          .voxel(at)
          .subtract(own)
          .scale(kernel.gatherAlike('f32', table.add(offset.add(reach).shiftLeft(2)))),
      ),
    );
  });
  voxel.setActive(voxel.wasActive.or(voxel.value.subtract(source.background).lengthSquared().greater(0)));
});

/** A Gaussian blur with a standard deviation in voxels, one axis after another. */
function blur(machine: Machine, grid: Grid, deviation: number): Grid {
  const reach = Math.ceil(3 * deviation);
  const bell = Array.from({ length: 2 * reach + 1 }, (_, at) =>
    exp(-((at - reach) * (at - reach)) / (2 * deviation * deviation)),
  );
  const weights = Float32Array.from(bell, (weight) => weight / bell.reduce((sum, part) => sum + part));
  let source = { ...grid, tree: asFloats(grid).tree.copy() };
  padLeaves(source.tree, reach);
  for (let axis = 0; axis < 3; axis++) {
    const target = { ...source, tree: source.tree.copy() };
    blurAlong(machine, target, { source, axis, weights });
    source.tree.free();
    source = target;
  }
  prune(source.tree);
  return source;
}

/** Blurs over a distance in metres: the standard deviation. A level set stays one, with its edges rounded. */
export function smooth(machine: Machine, grid: Grid, distance: number): Grid {
  const deviation = distance / sideOf(grid.mapping);
  if (deviation === 0) return grid;
  checkMove(deviation, 'smooth over', 16);
  if (!isLevelSet(grid)) return blur(machine, grid, deviation);
  // Blurs add up in their squares.
  const rounds = Math.ceil((deviation * deviation) / (WIDEST_FOR_A_BAND * WIDEST_FOR_A_BAND));
  const each = deviation / Math.sqrt(rounds);
  const wide = Math.max(2, 2.5 * each);
  let result = rebuild(machine, grid, { halfWidth: wide });
  for (let round = 1; round <= rounds; round++) {
    const blurred = blur(machine, result, each);
    result.tree.free();
    result = rebuild(machine, blurred, { halfWidth: round === rounds ? halfWidthOf(grid) : wide });
    blurred.tree.free();
  }
  return result;
}
