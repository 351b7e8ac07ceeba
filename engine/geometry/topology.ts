// A mesh as a modeller counts it: one point where several vertices share a place, and one edge between two points.
import { cross, dot, length, subtract, type Vector3 } from '../math/vector.ts';
import { KeyTable } from '../memory/key-table.ts';
import { completeNormals } from './combine.ts';
import type { Mesh } from './mesh.ts';
import { weld } from './weld.ts';

/** A corner is three times its triangle plus 0, 1 or 2. Where there is none, it is -1. */
export interface Topology {
  /** For each corner, its point. */
  cornerPoints: Int32Array;
  /** For each of the mesh's own vertices, and for each point, a corner that it is at. */
  vertexCorners: Int32Array;
  pointCorners: Int32Array;
  /** Three numbers for each point. A normal is the sum of those of its vertices. */
  positions: Float32Array;
  normals: Float32Array;
  /** `EDGE_WORDS` for each edge. */
  edges: Int32Array;
}

/** It leads from `corner` to the next corner of that triangle. `other` is the triangle on its other side, or -1. */
export const EDGE = { corner: 0, other: 1, isVisible: 2, words: 3 };

/** The sine of the angle below which two triangles count as one flat face. */
const FLAT = 1e-4;

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

export function cornerPosition({ positions, triangles }: Mesh, corner: number): Vector3 {
  const first = 3 * triangles[corner];
  return [positions[first], positions[first + 1], positions[first + 2]];
}

/** Whether the edge between two triangles only divides a flat face of one material, as a quad's diagonal does. */
function isDiagonal(mesh: Mesh, corner: number, otherCorner: number): boolean {
  const sidesOf = (first: number): Vector3[] => {
    const [a, b, c] = [first, nextCorner(first), nextCorner(nextCorner(first))].map((at) =>
      cornerPosition(mesh, at),
    );
    return [subtract(b, a), subtract(c, b), subtract(a, c)];
  };
  const [own, other] = [sidesOf(corner), sidesOf(otherCorner)];
  const [normal, otherNormal] = [own, other].map(([first, second]) => cross(first, second));
  const isLongest = [own, other].every(([shared, ...rest]) =>
    rest.every((side) => length(side) <= length(shared)),
  );
  return (
    isLongest &&
    mesh.materialIds?.[Math.floor(corner / 3)] === mesh.materialIds?.[Math.floor(otherCorner / 3)] &&
    dot(normal, otherNormal) > 0 &&
    length(cross(normal, otherNormal)) <= FLAT * length(normal) * length(otherNormal)
  );
}

function findEdges(mesh: Mesh, cornerPoints: Int32Array): Int32Array {
  const table = new KeyTable(cornerPoints.length / 2);
  const edges = new Int32Array(EDGE.words * cornerPoints.length);
  cornerPoints.forEach((from, corner) => {
    const [to, known] = [cornerPoints[nextCorner(corner)], table.count];
    if (from === to) return;
    const at = EDGE.words * table.add(Math.min(from, to), Math.max(from, to), 0);
    if (table.count > known) edges.set([corner, -1, 1], at);
    else if (edges[at + EDGE.other] < 0) {
      edges[at + EDGE.other] = Math.floor(corner / 3);
      edges[at + EDGE.isVisible] = Number(!isDiagonal(mesh, edges[at + EDGE.corner], corner));
    }
  });
  return edges.slice(0, EDGE.words * table.count);
}

const made = new WeakMap<Mesh, Topology>();

/** Points and edges are numbered in the order in which the mesh first has them. It is made once for a mesh. */
export function topologyOf(mesh: Mesh): Topology {
  if (made.has(mesh)) return made.get(mesh)!;
  const pointOf = weld(mesh.positions);
  let count = 0;
  pointOf.forEach((first, vertex) => (pointOf[vertex] = first === vertex ? count++ : pointOf[first]));
  const [positions, normals] = [new Float32Array(3 * count), new Float32Array(3 * count)];
  completeNormals(mesh).forEach((part, at) => {
    const to = 3 * pointOf[Math.floor(at / 3)] + (at % 3);
    positions[to] = mesh.positions[at];
    normals[to] += part;
  });
  const cornerPoints = Int32Array.from(mesh.triangles, (vertex) => pointOf[vertex]);
  const [vertexCorners, pointCorners] = [pointOf.length, count].map((size) => new Int32Array(size).fill(-1));
  for (let corner = cornerPoints.length - 1; corner >= 0; corner--) {
    vertexCorners[mesh.triangles[corner]] = corner;
    pointCorners[cornerPoints[corner]] = corner;
  }
  made.set(mesh, {
    cornerPoints,
    vertexCorners,
    pointCorners,
    positions,
    normals,
    edges: findEdges(mesh, cornerPoints),
  });
  return made.get(mesh)!;
}
