// Grains fall freely, run down a map of heights while it is too steep, and become part of it where they stop.
import type { Column } from '../../formats/rows.ts';
import { cos, sin } from '../../math/elementary.ts';
import { combineHash } from '../../math/random.ts';
import type { Heights } from './heights.ts';

export interface Grains {
  positions: Column[];
  velocities: Column[];
  sizes: Column;
  ids: Column;
  /** The share of the step that each has to travel. */
  travels: Column;
  /** 1 for those that lie still, and otherwise 0. */
  resting: Column;
}

export interface SandSettings {
  gravity: number;
  /** The rise of the steepest slope that holds, for each metre. It is also the friction. */
  slope: number;
  slideSpeed: number;
  /** No ground is higher. */
  groundTop: number;
  dt: number;
  /** Differs from step to step. */
  seed: number;
}

const WAYS = 64;
const LOOKS = 8;
/** Slopes are measured over this many columns, which makes heaps round and not eight-sided. */
const SIGHT = 2;
const MOST_MOVES = 64;
const [WAY_X, WAY_Z] = [cos, sin].map((part) =>
  Float64Array.from({ length: WAYS }, (_, way) => part((2 * Math.PI * way) / WAYS)),
);

/** What a grain adds to its column: it takes up a cube of its size. */
function thicknessOf(size: number, { side }: Heights): number {
  return (size * size * size) / (side * side);
}

/** Of some evenly spread ways, the steepest that is too steep, or -1. */
function wayDown(heights: Heights, x: number, z: number, slope: number, hash: number): number {
  const { side } = heights;
  const i = heights.columnOf(x);
  const k = heights.columnOf(z);
  const here = heights.at(i, k);
  let steepest = slope;
  let found = -1;
  for (let look = 0; look < LOOKS; look++) {
    const way = (hash + (look * WAYS) / LOOKS) & (WAYS - 1);
    const across = heights.columnOf(x + WAY_X[way] * SIGHT * side) - i;
    const along = heights.columnOf(z + WAY_Z[way] * SIGHT * side) - k;
    const drop =
      (here - heights.at(i + across, k + along)) / (side * Math.sqrt(across * across + along * along));
    if (drop > steepest) {
      steepest = drop;
      found = way;
    }
  }
  return found;
}

export function stackResting(
  { positions: [xs, ys, zs], velocities, sizes, resting }: Grains,
  heights: Heights,
): void {
  for (let row = 0; row < resting.length; row++) {
    if (!resting[row]) continue;
    const top = ys[row] - sizes[row] / 2 + thicknessOf(sizes[row], heights);
    if (Number.isFinite(top + xs[row] + zs[row]))
      heights.raise(heights.columnOf(xs[row]), heights.columnOf(zs[row]), top);
    for (let axis = 0; axis < 3; axis++) velocities[axis][row] = 0;
  }
}

/** Moves the grains that are not at rest to the end of the step, one after another. */
export function moveGrains(grains: Grains, heights: Heights, settings: SandSettings): void {
  const { positions, velocities, sizes, ids, travels, resting } = grains;
  const [xs, ys, zs] = positions;
  const [speedsX, speedsY, speedsZ] = velocities;
  const { gravity, slope, slideSpeed, groundTop, seed } = settings;
  const { side } = heights;
  const heightAt = (x: number, z: number): number => heights.at(heights.columnOf(x), heights.columnOf(z));

  for (let row = 0; row < resting.length; row++) {
    if (resting[row]) continue;
    const dt = settings.dt * travels[row];
    const radius = sizes[row] / 2;
    const wasAt = ys[row] - radius;
    speedsY[row] -= gravity * dt;
    let x = xs[row] + speedsX[row] * dt;
    let y = wasAt + speedsY[row] * dt;
    let z = zs[row] + speedsZ[row] * dt;
    if (!Number.isFinite(x + y + z)) continue;

    const isLow = y <= Math.max(groundTop, heights.highest);
    // What is higher than it could climb is a wall.
    if (isLow && heightAt(x, z) > Math.max(wasAt, heightAt(xs[row], zs[row])) + SIGHT * side) {
      x = xs[row];
      z = zs[row];
      speedsX[row] = speedsZ[row] = 0;
    }
    if (isLow && y <= heightAt(x, z)) {
      // Friction takes from the sliding in proportion to the blow, as Coulomb has it.
      const sliding = Math.sqrt(speedsX[row] * speedsX[row] + speedsZ[row] * speedsZ[row]);
      const kept = sliding > 0 ? Math.max(0, 1 + (slope * Math.min(0, speedsY[row])) / sliding) : 0;
      speedsX[row] *= kept;
      speedsY[row] = 0;
      speedsZ[row] *= kept;
      y = heightAt(x, z);

      let left = Math.min(slideSpeed * dt, MOST_MOVES * side);
      let hash = combineHash(seed, ids[row]);
      let way = wayDown(heights, x, z, slope, hash);
      while (way >= 0 && left > 0) {
        const move = Math.min(left, side);
        x += WAY_X[way] * move;
        z += WAY_Z[way] * move;
        left -= move;
        if (heightAt(x, z) < y - 2 * SIGHT * side * Math.max(1, slope)) {
          speedsX[row] = (WAY_X[way] * slideSpeed) / 4;
          speedsZ[row] = (WAY_Z[way] * slideSpeed) / 4;
          break;
        }
        y = heightAt(x, z);
        hash = combineHash(hash, way);
        way = wayDown(heights, x, z, slope, hash);
      }
      resting[row] = Number(way < 0 && kept === 0);
    }
    xs[row] = x;
    ys[row] = y + radius;
    zs[row] = z;
    if (resting[row])
      heights.raise(
        heights.columnOf(xs[row]),
        heights.columnOf(zs[row]),
        y + thicknessOf(sizes[row], heights),
      );
  }
}
