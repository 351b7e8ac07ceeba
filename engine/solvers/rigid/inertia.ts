// How hard a solid is to turn.
import type { Mesh } from '../../geometry/mesh.ts';
import { atan2 } from '../../math/elementary.ts';
import { multiply, quaternionFromAxisAngle, rotate, type Quaternion } from '../../math/quaternion.ts';
import { add, cross, dot, scale, subtract, times, vectorAt, type Vector3 } from '../../math/vector.ts';
import { measuresOf } from '../fracture/measure.ts';

type Matrix = Vector3[];

export interface Moments {
  volume: number;
  centroid: Vector3;
  /** The integral of each product of two coordinates, about the centroid. */
  spread: Matrix;
}

const AXES: Matrix = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const zeros = (): Matrix => AXES.map(() => [0, 0, 0]);

function addSquare(matrix: Matrix, vector: Vector3, weight: number): void {
  for (let row = 0; row < 3; row++)
    for (let column = 0; column < 3; column++) matrix[row][column] += weight * vector[row] * vector[column];
}

export function momentsOf(solid: Mesh): Moments {
  const [{ volume, centroid }, spread] = [measuresOf(solid), zeros()];
  for (let at = 0; at < solid.triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      subtract(vectorAt(solid.positions, solid.triangles[at + corner]), centroid),
    );
    const weight = dot(a, cross(b, c)) / 120;
    for (const vector of [a, b, c, add(add(a, b), c)]) addSquare(spread, vector, weight);
  }
  return { volume, centroid, spread };
}

export function sumOfMoments(parts: readonly Moments[]): Moments {
  const volume = parts.reduce((sum, part) => sum + part.volume, 0);
  const centroid = parts.reduce<Vector3>(
    (sum, part) => add(sum, scale(part.centroid, part.volume / volume)),
    [0, 0, 0],
  );
  const spread = zeros();
  for (const part of parts) {
    addSquare(spread, subtract(part.centroid, centroid), part.volume);
    part.spread.forEach((row, index) => (spread[index] = add(spread[index], row)));
  }
  return { volume, centroid, spread };
}

/** For each kilogram of a stretched solid, about its principal axes. Those are found by Jacobi's rotations. */
export function inertiaOf(
  { volume, spread }: Moments,
  stretch: Vector3,
): { principal: Vector3; frame: Quaternion } {
  let frame: Quaternion = [0, 0, 0, 1];
  const entry = (first: number, second: number): number => {
    const [a, b] = [first, second].map((axis) => times(rotate(frame, AXES[axis]), stretch));
    return dot(a, spread.map((row) => dot(row, b)) as Vector3) / volume;
  };
  for (let turn = 0; turn < 15; turn++) {
    const [axis, first, second] = [turn % 3, (turn + 1) % 3, (turn + 2) % 3];
    const [across, a, b] = [entry(first, second), entry(first, first), entry(second, second)];
    if (Math.abs(across) <= 1e-9 * (a + b)) continue;
    const angle = atan2(2 * across * (a < b ? -1 : 1), Math.abs(a - b)) / 2;
    frame = multiply(frame, quaternionFromAxisAngle(AXES[axis], angle));
  }
  const [x, y, z] = [0, 1, 2].map((axis) => entry(axis, axis));
  return { principal: [y + z, x + z, x + y], frame };
}
