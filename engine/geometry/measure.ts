import { cross, dot, length, subtract, vectorAt, type Vector3 } from '../math/vector.ts';
import type { Mesh } from './mesh.ts';

export interface Bounds {
  min: Vector3;
  max: Vector3;
}

/** The box around points given as x, y, z, x, y, z…, leaving out any that are not finite. */
export function boundsOf(positions: ArrayLike<number>): Bounds | undefined {
  const min: Vector3 = [Infinity, Infinity, Infinity];
  const max: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < positions.length; at += 3) {
    if (!Number.isFinite(positions[at] + positions[at + 1] + positions[at + 2])) continue;
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[at + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return min[0] <= max[0] ? { min, max } : undefined;
}

export function longestSideOf({ min, max }: Bounds): number {
  return Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
}

function sumOverTriangles(mesh: Mesh, term: (a: Vector3, b: Vector3, c: Vector3) => number): number {
  const { positions, triangles } = mesh;
  const corner = (at: number): Vector3 => vectorAt(positions, triangles[at]);
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) sum += term(corner(at), corner(at + 1), corner(at + 2));
  return sum;
}

export function areaOf(mesh: Mesh): number {
  return sumOverTriangles(mesh, (a, b, c) => length(cross(subtract(b, a), subtract(c, a)))) / 2;
}

/** Of a closed mesh. It is negative if the mesh is inside out. */
export function volumeOf(mesh: Mesh): number {
  return sumOverTriangles(mesh, (a, b, c) => dot(a, cross(b, c))) / 6;
}
