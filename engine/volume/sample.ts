// Values between voxels, in plain code. `kernels/reader.ts` has the same for kernels.
import { add, scale, type Vector3 } from '../math/vector.ts';
import type { Grid } from './grid.ts';
import { indexFromWorld } from './mapping.ts';
import { Accessor } from './tree/accessor.ts';

/** `cubic` is Catmull-Rom: it passes through the voxels' values, and can overshoot between them. */
export const INTERPOLATIONS = ['nearest', 'linear', 'cubic'] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** The first voxel that counts along an axis, and the weights from there on. */
function weightsAt(place: number, interpolation: Interpolation): [first: number, weights: number[]] {
  if (interpolation === 'nearest') return [Math.floor(place + 0.5), [1]];
  const first = Math.floor(place);
  const t = place - first;
  if (interpolation === 'linear') return [first, [1 - t, t]];
  return [
    first - 1,
    [
      (t * (t * (2 - t) - 1)) / 2,
      (t * t * (3 * t - 5) + 2) / 2,
      (t * (t * (4 - 3 * t) + 1)) / 2,
      (t * t * (t - 1)) / 2,
    ],
  ];
}

export class Sampler {
  readonly accessor: Accessor;

  constructor(
    readonly grid: Grid,
    private readonly interpolation: Interpolation = 'linear',
  ) {
    this.accessor = new Accessor(grid.tree);
  }

  /** One component, at a place in index space. */
  atIndex(index: Readonly<Vector3>, component = 0): number {
    const isStaggered = this.grid.gridClass === 'staggered' && this.grid.tree.components === 3;
    const [[x, xs], [y, ys], [z, zs]] = index.map((place, axis) =>
      weightsAt(isStaggered && axis === component ? place + 0.5 : place, this.interpolation),
    );
    let sum = 0;
    for (let i = 0; i < xs.length; i++) {
      for (let j = 0; j < ys.length; j++) {
        for (let k = 0; k < zs.length; k++)
          sum += xs[i] * ys[j] * zs[k] * this.accessor.get(x + i, y + j, z + k, component);
      }
    }
    return sum;
  }

  at(world: Readonly<Vector3>, component = 0): number {
    return this.atIndex(indexFromWorld(this.grid.mapping, world), component);
  }

  /** For each metre, by central differences over a distance. */
  gradientAt(world: Readonly<Vector3>, step: number, component = 0): Vector3 {
    const axes: Vector3[] = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const at = (axis: Vector3, side: number): number =>
      this.at(add(world, scale(axis, (side * step) / 2)), component);
    return axes.map((axis) => (at(axis, 1) - at(axis, -1)) / step) as Vector3;
  }
}
