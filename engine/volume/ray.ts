// Stepping along a ray in index space, where voxel n covers n up to n + 1. Add ½ to a place to get there.
import type { Vector3 } from '../math/vector.ts';
import { Accessor } from './tree/accessor.ts';
import type { Coordinates } from './tree/layout.ts';
import { activeBox } from './tree/survey.ts';
import type { Tree } from './tree/tree.ts';

export interface Ray {
  origin: Readonly<Vector3>;
  direction: Readonly<Vector3>;
  /** The stretch of the ray, in multiples of its direction. */
  start: number;
  end: number;
}

/** A digital differential analyser: visits in order each cube of a size that a ray passes through. */
export class DDA {
  /** The first voxel of the present cube, and when the ray enters it. */
  readonly voxel: Coordinates = [0, 0, 0];
  time: number;
  readonly maxTime: number;

  /** `size` is a power of two. */
  constructor(
    private readonly ray: Ray,
    private size = 1,
  ) {
    this.time = ray.start;
    this.maxTime = ray.end;
    for (let axis = 0; axis < 3; axis++) this.voxel[axis] = this.placeAlong(axis) & -size;
  }

  /** The axis whose face the ray leaves the present cube by. */
  get nextAxis(): number {
    const [x, y, z] = [0, 1, 2].map((axis) => this.exitAlong(axis));
    if (x <= y && x <= z) return 0;
    return y <= z ? 1 : 2;
  }

  /** When the ray leaves the present cube, or ends. */
  get next(): number {
    return Math.max(this.time, Math.min(this.maxTime, this.exitAlong(this.nextAxis)));
  }

  /** Goes to the next cube, and says whether the ray reaches it. */
  step(): boolean {
    const axis = this.nextAxis;
    const exit = this.exitAlong(axis);
    this.time = Math.max(this.time, exit);
    this.voxel[axis] += this.ray.direction[axis] > 0 ? this.size : -this.size;
    return exit <= this.maxTime && exit < Infinity;
  }

  /** Goes on in cubes of another size, from the one that the ray is in now. */
  resize(size: number): void {
    for (let axis = 0; axis < 3; axis++) {
      // Rounding must not put it outside the cube that it has stepped into.
      const inside = Math.max(
        this.voxel[axis],
        Math.min(this.voxel[axis] + this.size - 1, this.placeAlong(axis)),
      );
      this.voxel[axis] = inside & -size;
    }
    this.size = size;
  }

  private placeAlong(axis: number): number {
    return Math.floor(this.ray.origin[axis] + this.time * this.ray.direction[axis]);
  }

  private exitAlong(axis: number): number {
    const { origin, direction } = this.ray;
    if (direction[axis] === 0) return Infinity;
    return (this.voxel[axis] + (direction[axis] > 0 ? this.size : 0) - origin[axis]) / direction[axis];
  }
}

/** Finds where rays pass through a tree's active voxels. It crosses each tile and empty node in one step. */
export class RayMarcher {
  /** How many cubes the last ray visited. */
  steps = 0;
  private readonly accessor: Accessor;
  private readonly box: ReturnType<typeof activeBox>;

  constructor(tree: Tree) {
    this.accessor = new Accessor(tree);
    this.box = activeBox(tree);
  }

  /** The stretches of a ray that are in active voxels, in order. */
  *spans(ray: Ray): Generator<[start: number, end: number]> {
    const clipped = this.clip(ray);
    this.steps = 0;
    if (!clipped) return;
    const dda = new DDA(clipped);
    let entered: number | undefined;
    do {
      dda.resize(1);
      const { span, active } = this.accessor.seek(...dda.voxel);
      dda.resize(span);
      this.steps++;
      if (active) entered ??= dda.time;
      else if (entered !== undefined) {
        if (dda.time > entered) yield [entered, dda.time];
        entered = undefined;
      }
    } while (dda.step());
    if (entered !== undefined && clipped.end > entered) yield [entered, clipped.end];
  }

  private clip(ray: Ray): Ray | undefined {
    const { box } = this;
    if (!box || ray.direction.every((part) => part === 0)) return undefined;
    let { start, end } = ray;
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [box.min[axis] - ray.origin[axis], box.max[axis] + 1 - ray.origin[axis]];
      if (ray.direction[axis] === 0 && (low > 0 || high <= 0)) return undefined;
      if (ray.direction[axis] === 0) continue;
      start = Math.max(start, Math.min(low / ray.direction[axis], high / ray.direction[axis]));
      end = Math.min(end, Math.max(low / ray.direction[axis], high / ray.direction[axis]));
    }
    return start < end ? { ...ray, start, end } : undefined;
  }
}
