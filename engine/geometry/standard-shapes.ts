// The meshes of `STANDARD_SHAPES`. They are drawn by the thousand, so each has few triangles.
import type { Vector3 } from '../math/vector.ts';
import type { StandardShapeName } from '../particles/shapes.ts';
import { arc, creased, MeshBuilder, type ProfilePoint } from './builder.ts';
import type { Mesh } from './mesh.ts';
import { boxMesh } from './primitives.ts';

const SEGMENTS = 16;

function turned(name: string, profiles: ProfilePoint[][]): Mesh {
  return new MeshBuilder().revolve(profiles, SEGMENTS, 'z').build(name);
}

/** Joins a ring of corners, anticlockwise when seen from +Z, to a tip at +Z. */
function pointed(ring: Vector3[]): MeshBuilder {
  const builder = new MeshBuilder();
  ring.forEach((corner, index) => builder.face([corner, ring[(index + 1) % ring.length], [0, 0, 0.5]]));
  return builder;
}

function rod(name: string, halfLength: number): Mesh {
  // prettier-ignore
  return turned(name, creased([[0, -halfLength], [0.5, -halfLength], [0.5, halfLength], [0, halfLength]]));
}

function pyramid(): Mesh {
  // prettier-ignore
  const base: Vector3[] = [[-0.5, -0.5, -0.5], [0.5, -0.5, -0.5], [0.5, 0.5, -0.5], [-0.5, 0.5, -0.5]];
  return pointed(base).face(base.toReversed()).build('pyramid');
}

/** Swept wings along X, and a fin towards +Y that shows which way is up. */
function dart(): Mesh {
  // prettier-ignore
  const ring: Vector3[] = [
    [0.5, 0, -0.5], [0.07, 0.05, -0.3], [0, 0.25, -0.5], [-0.07, 0.05, -0.3], [-0.5, 0, -0.5], [0, -0.1, -0.3],
  ];
  const builder = pointed(ring);
  ring.forEach((corner, index) => builder.face([ring[(index + 1) % ring.length], corner, [0, 0, -0.25]]));
  return builder.build('dart');
}

/** The barrel leaves the ball a sixteenth of a turn from its pole, and has a lip and a bore. */
function cannon(): Mesh {
  const ball = arc([0, 0], 0.5, [-0.25, 0.1875], 10);
  const { radius, height } = ball.at(-1)!;
  // prettier-ignore
  const barrel = creased([[radius, height], [0.14, 0.9], [0.18, 0.9], [0.18, 1], [0.1, 1], [0.1, 0.6], [0, 0.6]]);
  return turned('cannon', [ball, ...barrel]);
}

// prettier-ignore
const MAKERS: Record<StandardShapeName, () => Mesh> = {
  sphere: () => turned('sphere', [arc([0, 0], 0.5, [-0.25, 0.25], SEGMENTS / 2)]),
  cube: () => boxMesh([1, 1, 1]),
  cone: () => turned('cone', creased([[0, -0.5], [0.5, -0.5], [0, 0.5]])),
  cylinder: () => rod('cylinder', 0.5),
  pyramid,
  torus: () => turned('torus', [arc([0.35, 0], 0.15, [0, 1], SEGMENTS / 2)]),
  disc: () => rod('disc', 0.025),
  arrow: () => turned('arrow', creased([[0, -0.5], [0.07, -0.5], [0.07, 0.1], [0.2, 0.1], [0, 0.5]])),
  dart,
  cannon,
};

const made = new Map<StandardShapeName, Mesh>();

/** A closed mesh that all callers share, so it must not be changed. */
export function standardShapeMesh(name: StandardShapeName): Mesh {
  if (!made.has(name)) made.set(name, MAKERS[name]());
  return made.get(name)!;
}
