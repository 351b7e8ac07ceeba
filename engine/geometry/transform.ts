import type { Quaternion } from '../math/quaternion.ts';
import { add, cross, dot, scale, type Vector3 } from '../math/vector.ts';

/** An affine map: where it takes each axis, and where it takes the origin. */
export interface Transform {
  readonly x: Vector3;
  readonly y: Vector3;
  readonly z: Vector3;
  readonly origin: Vector3;
}

export const IDENTITY_TRANSFORM: Transform = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1], origin: [0, 0, 0] };

/** Scales, then turns, then moves. */
export function transformFrom(position: Vector3, [x, y, z, w]: Quaternion, stretch: Vector3): Transform {
  const [sx, sy, sz] = stretch;
  return {
    x: [sx * (1 - 2 * (y * y + z * z)), sx * 2 * (x * y + z * w), sx * 2 * (x * z - y * w)],
    y: [sy * 2 * (x * y - z * w), sy * (1 - 2 * (x * x + z * z)), sy * 2 * (y * z + x * w)],
    z: [sz * 2 * (x * z + y * w), sz * 2 * (y * z - x * w), sz * (1 - 2 * (x * x + y * y))],
    origin: position,
  };
}

export function transformDirection({ x, y, z }: Transform, [u, v, w]: Readonly<Vector3>): Vector3 {
  return [x[0] * u + y[0] * v + z[0] * w, x[1] * u + y[1] * v + z[1] * w, x[2] * u + y[2] * v + z[2] * w];
}

export function transformPoint(transform: Transform, point: Readonly<Vector3>): Vector3 {
  return add(transformDirection(transform, point), transform.origin);
}

/** The map that applies `inner`, and then `outer`. */
export function composeTransforms(outer: Transform, inner: Transform): Transform {
  return {
    x: transformDirection(outer, inner.x),
    y: transformDirection(outer, inner.y),
    z: transformDirection(outer, inner.z),
    origin: transformPoint(outer, inner.origin),
  };
}

/** A map that flattens space has none, and gives numbers that are not finite. */
export function invertTransform({ x, y, z, origin }: Transform): Transform {
  const rows = [cross(y, z), cross(z, x), cross(x, y)].map((row) => scale(row, 1 / dot(x, cross(y, z))));
  const column = (axis: number): Vector3 => [rows[0][axis], rows[1][axis], rows[2][axis]];
  return {
    x: column(0),
    y: column(1),
    z: column(2),
    origin: rows.map((row) => -dot(row, origin)) as Vector3,
  };
}
