// What each node of a NanoVDB grid says of the active values below it. Renderers skip empty space by these.
import type { Coordinates } from '../../volume/tree/layout.ts';
import type { VoxelValue } from '../../volume/tree/values.ts';

export class Statistics {
  /** With nothing active, the box is inside out. */
  readonly min: Coordinates = [2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1];
  readonly max: Coordinates = [-(2 ** 31), -(2 ** 31), -(2 ** 31)];
  count = 0;
  mean = 0;
  /** Vectors are compared by their lengths. */
  least: VoxelValue = [0];
  greatest: VoxelValue = [0];
  private lowest = Infinity;
  private highest = -Infinity;
  /** The sum of the squared differences from the mean. */
  private spread = 0;

  get deviation(): number {
    return this.count > 0 ? Math.sqrt(this.spread / this.count) : 0;
  }

  /** Whether `include` needs the value of this size. */
  isExtreme(size: number): boolean {
    return size < this.lowest || size > this.highest;
  }

  /** Merges in the way of Chan, Golub and LeVeque (1979). */
  add(count: number, mean: number, spread = 0): void {
    const [total, difference] = [this.count + count, mean - this.mean];
    this.spread += spread + (difference * difference * this.count * count) / total;
    this.mean += (difference * count) / total;
    this.count = total;
  }

  include(size: number, value: VoxelValue): void {
    if (size < this.lowest) [this.lowest, this.least] = [size, value];
    if (size > this.highest) [this.highest, this.greatest] = [size, value];
  }

  cover(min: readonly number[], max: readonly number[]): void {
    for (let axis = 0; axis < 3; axis++) {
      this.min[axis] = Math.min(this.min[axis], min[axis]);
      this.max[axis] = Math.max(this.max[axis], max[axis]);
    }
  }

  addTile(origin: Coordinates, span: number, value: VoxelValue): void {
    const [x, y, z, w = 0] = value.map(Number);
    const size = value.length === 1 ? x : Math.sqrt(x * x + y * y + z * z + w * w);
    this.add(span * span * span, size);
    this.include(size, value);
    this.cover(
      origin,
      origin.map((part) => part + span - 1),
    );
  }

  addChild(child: Statistics): void {
    if (child.count === 0) return;
    this.add(child.count, child.mean, child.spread);
    if (child.lowest <= child.highest) {
      this.include(child.lowest, child.least);
      this.include(child.highest, child.greatest);
    }
    this.cover(child.min, child.max);
  }
}
