// Tools that give each voxel the value from somewhere else: advection, and displacement by noise.
import { noiseField, type NoiseField } from '../../kernel/library/noise.ts';
import { VectorCell } from '../../kernel/library/vector-cell.ts';
import type { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import type { Machine } from '../../memory/tasks.ts';
import { asFloats, type Grid } from '../grid.ts';
import { voxelProgram, voxelPrograms, type JobInputs, type VoxelProgram } from '../kernels/program.ts';
import type { GridReader } from '../kernels/reader.ts';
import type { Voxel } from '../kernels/voxel.ts';
import type { Interpolation } from '../sample.ts';
import { prune } from '../tree/prune.ts';
import { halfWidthOf, isLevelSet, sideOf } from './band.ts';
import { rebuild } from './rebuild.ts';
import { resample } from './resample.ts';
import { checkMove, clearInactive, largestValue, padLeaves } from './topology.ts';

/** A fog's voxel that is this near the background is let go, or its blurred edge would grow for ever. */
const NEGLIGIBLE = 1e-4;

const MOST_TRACE_STEPS = 16;

function takeFrom(voxel: Voxel, source: GridReader, place: Vector, interpolation: Interpolation): void {
  voxel.set(source.at(place, interpolation));
  voxel.setActive(voxel.value.subtract(source.background).length().greater(NEGLIGIBLE));
}

/** Runs a program on a grid's leaves and on all within `reach` metres of them, and tidies up. */
function warp<Job>(
  machine: Machine,
  grid: Grid,
  reach: number,
  program: VoxelProgram<Job & { source: Grid }>,
  job: Job,
): Grid {
  const voxels = reach / sideOf(grid.mapping);
  checkMove(voxels, 'move values by');
  const source = asFloats(resample(machine, grid, grid.mapping));
  const target = { ...source, tree: source.tree.copy() };
  program(machine, target, { ...job, source }, padLeaves(target.tree, voxels + 1));
  if (isLevelSet(grid)) return rebuild(machine, target);
  clearInactive(target.tree);
  prune(target.tree);
  return target;
}

/** Follows a velocity field for a time by the midpoint method, and gives where that leads. */
export function trace(velocity: GridReader, start: Vector, seconds: Value, steps: Value): Vector {
  const { kernel } = seconds;
  const [place, probe] = [new VectorCell(kernel), new VectorCell(kernel)];
  const each = seconds.divide(steps.to('f32'));
  place.set(start);
  probe.set(start);
  kernel.repeat(kernel.int(0), steps.multiply(2), (turn) => {
    const isSecond = turn.and(1).equal(1);
    probe.set(place.get().add(velocity.at(probe.get()).scale(each.multiply(isSecond.select(1, 0.5)))));
    kernel.when(isSecond, () => place.set(probe.get()));
  });
  return place.get();
}

const carry = voxelPrograms<Interpolation, { source: Grid; velocity: Grid; seconds: number; steps: number }>(
  (interpolation, voxel, job) => {
    const from = trace(
      job.grid(({ velocity }) => velocity),
      voxel.position,
      job.float(({ seconds }) => -seconds),
      job.int(({ steps }) => steps),
    );
    takeFrom(
      voxel,
      job.grid(({ source }) => source),
      from,
      interpolation,
    );
  },
);

/** Semi-Lagrangian advection (Stam, 1999): stable for any time, but it blurs a little on each use. */
export function advect(
  machine: Machine,
  grid: Grid,
  velocity: Grid,
  seconds: number,
  interpolation: Interpolation = 'linear',
): Grid {
  const reach = largestValue(velocity.tree) * Math.abs(seconds);
  const steps = Math.min(MOST_TRACE_STEPS, Math.max(1, Math.ceil(reach / sideOf(velocity.mapping) / 2)));
  return reach === 0
    ? grid
    : warp(machine, grid, reach, carry(interpolation), { velocity: asFloats(velocity), seconds, steps });
}

export interface Noise {
  scale: number;
  octaves: number;
  roughness: number;
  phase: number;
  seed: number;
  amount: number;
}

export function noiseAt(job: JobInputs<Noise>, place: Vector): NoiseField {
  const fractal = {
    octaves: job.int(({ octaves }) => octaves),
    roughness: job.float(({ roughness }) => roughness),
  };
  return noiseField(
    place.scale(job.float(({ scale }) => 1 / scale)),
    job.float(({ phase }) => phase),
    job.int(({ seed }) => seed),
    fractal,
  );
}

const displace = voxelProgram<Noise & { source: Grid }>((voxel, job) => {
  const shift = noiseAt(job, voxel.position)
    .vector.map((part) => part.clamp(-1, 1))
    .scale(job.float(({ amount }) => amount));
  takeFrom(
    voxel,
    job.grid(({ source }) => source),
    voxel.position.add(shift),
    'linear',
  );
});

export const NOISE_MODES = ['displace', 'add', 'multiply', 'curl'] as const;

const blendIn = voxelPrograms<Exclude<(typeof NOISE_MODES)[number], 'displace'>, Noise>(
  (mode, voxel, job) => {
    const { vector, curl } = noiseAt(job, voxel.position);
    const change = (mode === 'curl' ? curl : vector.map((part) => part.clamp(-1, 1))).scale(
      job.float(({ amount }) => amount),
    );
    const result =
      mode === 'multiply'
        ? voxel.value.multiply(change.map((part) => part.add(1).max(0)))
        : voxel.value.add(change);
    job.kernel.when(voxel.wasActive, () => voxel.set(result));
  },
);

/** On a level set, `add` moves the surface along its normal by up to the amount. */
export function addNoise(
  machine: Machine,
  grid: Grid,
  mode: (typeof NOISE_MODES)[number],
  noise: Noise,
): Grid {
  if (mode === 'displace') return warp(machine, grid, Math.abs(noise.amount), displace, noise);
  const voxels = Math.abs(noise.amount) / sideOf(grid.mapping);
  if (isLevelSet(grid)) checkMove(voxels, 'move the surface by', 32);
  const target = isLevelSet(grid)
    ? rebuild(machine, grid, { halfWidth: voxels + 2 })
    : { ...grid, tree: asFloats(grid).tree.copy() };
  blendIn(mode)(machine, target, noise, padLeaves(target.tree, 0));
  return isLevelSet(grid) ? rebuild(machine, target, { halfWidth: halfWidthOf(grid) }) : target;
}
