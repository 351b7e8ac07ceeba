// Solids as a few convex hulls, which is what bodies collide by.
import { boundsOf, longestSideOf } from '../../geometry/measure.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { distinctIn, weld } from '../../geometry/weld.ts';
import {
  cross,
  dot,
  length,
  mix,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Vector3,
} from '../../math/vector.ts';
import type { Plane } from '../fracture/cutter.ts';
import { halvesOf } from '../fracture/fracture.ts';
import { measuresOf } from '../fracture/measure.ts';
import { hullOf, middleOf, type Hull } from './hull.ts';

/** As a share of a hull's size. Rapier can find a wrong normal between hulls that touch exactly. */
export const GAP = 0.002;

const MOST_HULLS = 24;
const MOST_FACES_TRIED = 300;

/** A solid is convex enough if no face lies deeper in its hull than this share of its longest side. */
const ALLOWED_DEPTH = 0.05;

/** A piece of it is also if its hull adds less than this share to the volume of the whole. */
const ALLOWED_WASTE = 0.08;

interface Piece extends Hull {
  mesh: Mesh;
  /** How much of the hull is empty. */
  waste: number;
  /** Of its deepest face. */
  depth: number;
  center: Vector3;
  normal: Vector3;
}

function piecesOf(mesh: Mesh): Piece[] {
  const hull = hullOf(
    Array.from(distinctIn(weld(mesh.positions)), (vertex) => vectorAt(mesh.positions, vertex)),
  );
  if (!hull) return [];
  const piece: Piece = {
    ...hull,
    mesh,
    waste: hull.volume - measuresOf(mesh).volume,
    depth: 0,
    center: [0, 0, 0],
    normal: [0, 0, 0],
  };
  const stride = Math.ceil(triangleCount(mesh) / MOST_FACES_TRIED);
  for (let triangle = 0; triangle < triangleCount(mesh); triangle += stride) {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      vectorAt(mesh.positions, mesh.triangles[3 * triangle + corner]),
    );
    const [across, center] = [cross(subtract(b, a), subtract(c, a)), middleOf([a, b, c])];
    // A sliver's plane is mostly rounding.
    if (!(length(across) > 1e-4 * dot(subtract(b, a), subtract(b, a)))) continue;
    const normal = normalize(across);
    // Along the face's normal, since a window in a thin wall is deep only that way.
    let depth = Infinity;
    for (const plane of hull.planes) {
      const rate = dot(plane.normal, normal);
      if (rate > 1e-3) depth = Math.min(depth, (plane.offset - dot(plane.normal, center)) / rate);
    }
    if (depth > piece.depth && depth < Infinity) Object.assign(piece, { depth, center, normal });
  }
  return [piece];
}

/** Along its deepest face, which suits walls, and across it, which suits what is curved. */
function planesFor({ corners, center, normal, depth }: Piece): Plane[] {
  const sideways = corners.map((corner) =>
    subtract(subtract(corner, center), scale(normal, dot(subtract(corner, center), normal))),
  );
  const across = normalize(sideways.reduce((a, b) => (length(b) > length(a) ? b : a)));
  return [
    { normal, offset: dot(normal, center) + depth / 1000 },
    { normal: across, offset: dot(across, center) },
  ];
}

/** The corners of each hull. */
export function hullsOf(solid: Mesh): Vector3[][] {
  const allowed = ALLOWED_DEPTH * longestSideOf(boundsOf(solid.positions)!);
  const volumeOf = (some: Piece[]): number => some.reduce((sum, { volume }) => sum + volume, 0);
  const [pieces, { volume }] = [piecesOf(solid), measuresOf(solid)];
  for (let cuts = 0; cuts < 2 * MOST_HULLS && pieces.length < MOST_HULLS; cuts++) {
    const [worst] = pieces
      .filter(({ depth, waste }) => depth > allowed && waste > ALLOWED_WASTE * volume)
      .sort((a, b) => b.waste - a.waste);
    if (!worst) break;
    const ways = planesFor(worst).map((plane) => halvesOf(worst.mesh, plane).flatMap(piecesOf));
    const [best] = ways.filter((way) => way.length > 1).sort((a, b) => volumeOf(a) - volumeOf(b));
    if (best) pieces.splice(pieces.indexOf(worst), 1, ...best);
    else worst.depth = 0;
  }
  return pieces.map(({ corners }) => {
    const middle = middleOf(corners);
    return corners.map((corner) => mix(corner, middle, GAP));
  });
}
