// Ways into a grid's voxels. Each refuses to work once its grid is disposed of.
import { invertTransform, transformDirection } from '../../engine/geometry/transform.ts';
import { add, type Vector3 } from '../../engine/math/vector.ts';
import { SpindriftError } from '../../engine/problem.ts';
import type { GridDescription } from '../../engine/volume/grid.ts';
import { affinePart, indexFromWorld, voxelSizeOf, type Mapping } from '../../engine/volume/mapping.ts';
import { DDA, RayMarcher, type Ray } from '../../engine/volume/ray.ts';
import { Sampler, type Interpolation } from '../../engine/volume/sample.ts';
import { Accessor } from '../../engine/volume/tree/accessor.ts';
import type { Coordinates } from '../../engine/volume/tree/layout.ts';
import type { ValueType } from '../../engine/volume/tree/values.ts';
import type { Hold } from './memory.ts';
import { fromStored, toStored, type GridValue } from './values.ts';

export function checkCoordinates(x: number, y: number, z: number): void {
  if ((x | 0) !== x || (y | 0) !== y || (z | 0) !== z)
    throw new SpindriftError(
      `A voxel's coordinates are whole numbers of 32 bits, and (${x}, ${y}, ${z}) are not.`,
    );
}

/** Single voxels, by their indices. It is quickest from one voxel to a near one. */
export class GridAccessor<Type extends ValueType = ValueType> {
  private readonly accessor: Accessor;
  private readonly type: Type;

  constructor(private readonly hold: Hold) {
    this.accessor = new Accessor(hold.tree);
    this.type = hold.tree.type as Type;
  }

  get(x: number, y: number, z: number): GridValue<Type> {
    const accessor = this.checked(x, y, z);
    if (this.type === 'float') return accessor.get(x, y, z) as GridValue<Type>;
    return fromStored(accessor.tree.heap, this.type, accessor.value(x, y, z));
  }

  isActive(x: number, y: number, z: number): boolean {
    return this.checked(x, y, z).isActive(x, y, z);
  }

  /** A mask's voxel is active just when it is true. */
  set(x: number, y: number, z: number, value: GridValue<Type>, active = true): void {
    this.checked(x, y, z).set(
      x,
      y,
      z,
      toStored(this.accessor.tree.heap, this.type, value),
      this.type === 'mask' ? Boolean(value) : active,
    );
  }

  setActive(x: number, y: number, z: number, active: boolean): void {
    if (this.type === 'mask') this.set(x, y, z, active as GridValue<Type>);
    else this.checked(x, y, z).setActive(x, y, z, active);
  }

  private checked(x: number, y: number, z: number): Accessor {
    checkCoordinates(x, y, z);
    return this.hold.guard(this.accessor);
  }
}

/** Values between voxels, at places in the world. */
export class GridSampler {
  private readonly sampler: Sampler;

  constructor(
    private readonly hold: Hold,
    { name, gridClass, mapping }: GridDescription,
    interpolation: Interpolation,
  ) {
    if (hold.tree.type === 'string')
      throw new SpindriftError('Nothing lies between two strings. Use an accessor.');
    this.sampler = new Sampler({ name, gridClass, mapping, tree: hold.tree }, interpolation);
  }

  /** Of a vector, its X. */
  at(world: Readonly<Vector3>): number {
    return this.hold.guard(this.sampler).at(world);
  }

  /** A number is given three times. */
  vectorAt(world: Readonly<Vector3>): Vector3 {
    const { components } = this.hold.tree;
    return [0, 1, 2].map((axis) => this.sampler.at(world, axis % components)) as Vector3;
  }

  /** For each unit of the world, by central differences a voxel to each side. */
  gradientAt(world: Readonly<Vector3>): Vector3 {
    return this.hold
      .guard(this.sampler)
      .gradientAt(world, 2 * Math.min(...voxelSizeOf(this.sampler.grid.mapping)));
  }
}

export interface WorldRay {
  origin: Readonly<Vector3>;
  direction: Readonly<Vector3>;
  /** In multiples of the direction. Left out, from 0 with no end. */
  start?: number;
  end?: number;
}

/** A cube of voxels on a ray. */
export interface RayStep {
  /** Its first voxel. */
  index: Coordinates;
  /** Where the ray enters and leaves it. */
  start: number;
  end: number;
  /** The axis across the face that it would leave by. */
  axis: number;
}

/** It keeps the bounds that the grid had when it was made. */
export class GridRayMarcher {
  private readonly marcher: RayMarcher;

  constructor(
    private readonly hold: Hold,
    private readonly mapping: Mapping,
  ) {
    if (mapping.frustum)
      throw new SpindriftError("A straight ray is bent in a frustum's voxels, so it cannot be marched.");
    this.marcher = new RayMarcher(hold.tree);
  }

  /** The stretches of a ray that are in active voxels, in order. It crosses each tile and empty node in one step. */
  spans(ray: WorldRay): [start: number, end: number][] {
    return [...this.hold.guard(this.marcher).spans(this.inVoxels(ray))];
  }

  /** Every cube of `size`³ voxels that a ray passes through, active or not, for as long as it is asked. */
  *steps(ray: WorldRay, size = 1): Generator<RayStep> {
    if (!(size >= 1 && (size & -size) === size))
      throw new SpindriftError(`A step's size is a power of two, and ${size} is not.`);
    const dda = new DDA(this.inVoxels(ray), size);
    if (!(dda.time <= dda.maxTime)) return;
    do yield { index: [...dda.voxel], start: dda.time, end: dda.next, axis: dda.nextAxis };
    while (dda.step());
  }

  private inVoxels({ origin, direction, start = 0, end = Infinity }: WorldRay): Ray {
    return {
      origin: add(indexFromWorld(this.mapping, origin), [0.5, 0.5, 0.5]),
      direction: transformDirection(invertTransform(affinePart(this.mapping)), direction),
      start,
      end,
    };
  }
}
