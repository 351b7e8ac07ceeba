// Each is centred on the origin, with Y as its axis. All but the plane and the disc are closed.
import type { Vector3 } from '../math/vector.ts';
import { arc, creased, MeshBuilder, straight } from './builder.ts';
import type { Mesh } from './mesh.ts';

/** The faces' material ids are 0 to 5 for +X, -X, +Y, -Y, +Z and -Z. */
export function boxMesh([width, height, depth]: Vector3): Mesh {
  const corner = (signs: string): Vector3 => {
    const [x, y, z] = [...signs].map((sign) => (sign === '+' ? 0.5 : -0.5));
    return [x * width, y * height, z * depth];
  };
  const faces = [
    '+-+ +-- ++- +++',
    '--- --+ -++ -+-',
    '-++ +++ ++- -+-',
    '--- +-- +-+ --+',
    '--+ +-+ +++ -++',
    '+-- --- -+- ++-',
  ];
  const builder = new MeshBuilder();
  for (const face of faces) builder.face(face.split(' ').map(corner));
  return builder.build('box');
}

/** It faces +Y. */
export function planeMesh(width: number, depth: number, segments: number): Mesh {
  return new MeshBuilder()
    .sheet(segments, segments, (column, row) => [
      [(column / segments - 0.5) * width, 0, (0.5 - row / segments) * depth],
      [0, 1, 0],
    ])
    .build('plane');
}

/** It faces +Y. */
export function discMesh(radius: number, segments: number): Mesh {
  return new MeshBuilder().revolve([straight([radius, 0], [0, 0])], segments).build('disc');
}

export function sphereMesh(radius: number, segments: number): Mesh {
  const profile = arc([0, 0], radius, [-0.25, 0.25], Math.ceil(segments / 2));
  return new MeshBuilder().revolve([profile], segments).build('sphere');
}

/** A cone, or a cylinder if the radii are equal. The material ids are 0 for the bottom, 1 and 2 for the top. */
export function frustumMesh(bottomRadius: number, topRadius: number, height: number, segments: number): Mesh {
  const profiles = creased([
    [0, -height / 2],
    [bottomRadius, -height / 2],
    [topRadius, height / 2],
    [0, height / 2],
  ]);
  return new MeshBuilder()
    .revolve(profiles, segments)
    .build(bottomRadius === topRadius ? 'cylinder' : 'cone');
}

/** `radius` reaches the middle of the tube. */
export function torusMesh(radius: number, tubeRadius: number, segments: number): Mesh {
  const profile = arc([radius, 0], tubeRadius, [0, 1], Math.max(3, Math.ceil(segments / 2)));
  return new MeshBuilder().revolve([profile], segments).build('torus');
}
