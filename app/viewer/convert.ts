// From the engine's plain data to three's.
import { BufferAttribute, Matrix4, Vector3, type BufferGeometry } from 'three';

import type { Mesh } from '../../engine/geometry/mesh.ts';
import type { Transform } from '../../engine/geometry/transform.ts';

export function matrixOf({ x, y, z, origin }: Transform): Matrix4 {
  return new Matrix4().fromArray([...x, 0, ...y, 0, ...z, 0, ...origin, 1]);
}

export function vectorOf(numbers: ArrayLike<number>, first = 0): Vector3 {
  return new Vector3().fromArray(numbers, first);
}

/** The geometry shares the mesh's arrays. */
export function fillGeometry<Geometry extends BufferGeometry>(geometry: Geometry, mesh: Mesh): Geometry {
  geometry.setIndex(new BufferAttribute(mesh.triangles, 1));
  geometry.setAttribute('position', new BufferAttribute(mesh.positions, 3));
  if (mesh.normals) geometry.setAttribute('normal', new BufferAttribute(mesh.normals, 3));
  else geometry.computeVertexNormals();
  return geometry;
}
