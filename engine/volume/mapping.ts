// Where a grid's voxels are. A voxel's centre is at whole index coordinates, as in OpenVDB.
import {
  composeTransforms,
  IDENTITY_TRANSFORM,
  invertTransform,
  transformPoint,
  type Transform,
} from '../geometry/transform.ts';
import { length, subtract, type Vector3 } from '../math/vector.ts';

/**
 * OpenVDB's frustum. The index box's face of least Z goes to a rectangle one unit wide, centred on the
 * origin, and the opposite face to one `1 / taper` times as large, at `depth` along Z.
 */
export interface Frustum {
  min: Vector3;
  max: Vector3;
  taper: number;
  depth: number;
}

/** Index space goes through the frustum, if there is one, and then `objectFromIndex`, to object space. */
export interface Mapping {
  readonly frustum?: Frustum;
  readonly objectFromIndex: Transform;
  /** Where the grid has been put, as by a particle that it rides on. Left out, object space is the world. */
  readonly worldFromObject?: Transform;
}

export function uniformMapping(voxelSize: number, origin: Vector3 = [0, 0, 0]): Mapping {
  return { objectFromIndex: { x: [voxelSize, 0, 0], y: [0, voxelSize, 0], z: [0, 0, voxelSize], origin } };
}

/** The part of a mapping that follows its frustum. */
export function affinePart({ objectFromIndex, worldFromObject }: Mapping): Transform {
  return worldFromObject ? composeTransforms(worldFromObject, objectFromIndex) : objectFromIndex;
}

/** A frustum as numbers for its two formulas: `z' = (z - centre.z) × depthScale`, and `x' = (x - centre.x) × (near + slope × z')`. */
export function frustumTerms({ min, max, taper, depth }: Frustum): {
  centre: Vector3;
  depthScale: number;
  near: number;
  slope: number;
} {
  const near = 1 / (max[0] - min[0]);
  const centre: Vector3 = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, min[2]];
  return { centre, depthScale: depth / (max[2] - min[2]), near, slope: (near * (1 / taper - 1)) / depth };
}

export function worldFromIndex(mapping: Mapping, index: Readonly<Vector3>): Vector3 {
  if (!mapping.frustum) return transformPoint(affinePart(mapping), index);
  const { centre, depthScale, near, slope } = frustumTerms(mapping.frustum);
  const [x, y, z] = subtract(index, centre);
  const width = near + slope * z * depthScale;
  return transformPoint(affinePart(mapping), [x * width, y * width, z * depthScale]);
}

export function indexFromWorld(mapping: Mapping, world: Readonly<Vector3>): Vector3 {
  const [x, y, z] = transformPoint(invertTransform(affinePart(mapping)), world);
  if (!mapping.frustum) return [x, y, z];
  const { centre, depthScale, near, slope } = frustumTerms(mapping.frustum);
  const width = near + slope * z;
  return [x / width + centre[0], y / width + centre[1], z / depthScale + centre[2]];
}

export function objectFromWorld(
  { worldFromObject = IDENTITY_TRANSFORM }: Mapping,
  world: Readonly<Vector3>,
): Vector3 {
  return transformPoint(invertTransform(worldFromObject), world);
}

/** In the world, along each of its own axes. Of a frustum, in the middle. */
export function voxelSizeOf(mapping: Mapping): Vector3 {
  const { frustum } = mapping;
  const at = [0, 1, 2].map((axis) => (frustum ? (frustum.min[axis] + frustum.max[axis]) / 2 : 0)) as Vector3;
  const { x, y, z } = affinePart(mapping);
  if (!frustum) return [length(x), length(y), length(z)];
  return at.map((part, axis) =>
    length(
      subtract(worldFromIndex(mapping, at.with(axis, part + 1) as Vector3), worldFromIndex(mapping, at)),
    ),
  ) as Vector3;
}

/** Whether two grids' voxels are in the same places. */
export function isSameMapping(a: Mapping, b: Mapping): boolean {
  const numbersOf = (mapping: Mapping): string => {
    const { x, y, z, origin } = affinePart(mapping);
    return String([x, y, z, origin, mapping.frustum && Object.values(frustumTerms(mapping.frustum))]);
  };
  return numbersOf(a) === numbersOf(b);
}
