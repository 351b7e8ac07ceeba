// Turns points on a nozzle into particles. The loop over a layer's points allocates nothing.
import { cos, sin } from '../../math/elementary.ts';
import { rotate } from '../../math/quaternion.ts';
import { combineHash, unitFromHash } from '../../math/random.ts';
import { RADIANS_PER_DEGREE } from '../../math/series.ts';
import type { Vector3 } from '../../math/vector.ts';
import type { Nozzle } from './nozzle.ts';
import { Opening } from './opening.ts';

/** Numbers for each particle: its position, its velocity, and the share of the step left at its birth. */
export const DROP_SIZE = 7;

/** At least half of its bounds is free in any opening, so this many draws all but never miss. */
const MOST_DRAWS = 32;

/** A list of newborn particles that grows. */
export class Drops {
  values = new Float32Array(256 * DROP_SIZE);
  count = 0;

  /** Makes room for one more, and gives the index of its first number. */
  push(): number {
    if ((this.count + 1) * DROP_SIZE > this.values.length) {
      const values = new Float32Array(2 * this.values.length);
      values.set(this.values);
      this.values = values;
    }
    return this.count++ * DROP_SIZE;
  }
}

export class Spout {
  opening!: Opening;
  private nozzle!: Nozzle;
  private axes!: [Vector3, Vector3, Vector3];
  private rimCosine = 1;
  private draws = 0;

  /** `velocity` is the nozzle's own. Random numbers depend on `seed` and on how many were drawn before. */
  constructor(
    private readonly drops: Drops,
    private readonly velocity: Vector3,
    private readonly seed: number,
  ) {}

  moveTo(nozzle: Nozzle): void {
    const { alignment } = nozzle;
    this.nozzle = nozzle;
    this.opening = new Opening(nozzle);
    this.axes = [rotate(alignment, [1, 0, 0]), rotate(alignment, [0, 1, 0]), rotate(alignment, [0, 0, 1])];
    this.rimCosine = nozzle.spreadAngle > 0 ? cos(nozzle.spreadAngle * RADIANS_PER_DEGREE) : 1;
  }

  /** Emits from anywhere in the opening. */
  emitAnywhere(share: number): void {
    const { left, right, bottom, top } = this.opening;
    this.emitNear((left + right) / 2, (bottom + top) / 2, right - left, top - bottom, 0, share);
  }

  /** Emits from a point of the raster, or with variation from somewhere in that point's cell. */
  emitFromRaster(x: number, y: number, share: number): void {
    const { variation, rasterSize, radii } = this.nozzle;
    const reach = variation * rasterSize;
    if (reach === 0) this.emit(x, y, 0, share);
    else this.emitNear(x, y, reach / radii[0], reach / radii[1], reach * this.random(), share);
  }

  private random(): number {
    return unitFromHash(combineHash(this.seed, this.draws++));
  }

  private emitNear(x: number, y: number, width: number, height: number, ahead: number, share: number): void {
    for (let draw = 0; draw < MOST_DRAWS; draw++) {
      const movedX = x + (this.random() - 0.5) * width;
      const movedY = y + (this.random() - 0.5) * height;
      if (this.opening.contains(movedX, movedY)) return this.emit(movedX, movedY, ahead, share);
    }
    this.emit(x, y, ahead, share);
  }

  private emit(x: number, y: number, ahead: number, share: number): void {
    const { position, radii, speed, motionInheritance } = this.nozzle;
    const [xAxis, yAxis, zAxis] = this.axes;
    let along = 1;
    let towardsX = 0;
    let towardsY = 0;
    if (this.rimCosine < 1) {
      along = 1 + (this.rimCosine - 1) * this.random();
      const across = Math.sqrt(Math.max(0, 1 - along * along));
      const turn = 2 * Math.PI * this.random();
      towardsX = across * cos(turn);
      towardsY = across * sin(turn);
    }
    const at = this.drops.push();
    const { values } = this.drops;
    for (let axis = 0; axis < 3; axis++) {
      const offset = xAxis[axis] * x * radii[0] + yAxis[axis] * y * radii[1] + zAxis[axis] * ahead;
      const direction = xAxis[axis] * towardsX + yAxis[axis] * towardsY + zAxis[axis] * along;
      values[at + axis] = position[axis] + offset;
      values[at + 3 + axis] = direction * speed + this.velocity[axis] * motionInheritance;
    }
    values[at + 6] = 1 - share;
  }
}
