// Making a real mesh, with its seams and holes, into the boundary of something.
import { cross, dot, length, type Vector3 } from '../math/vector.ts';
import { KeyTable } from '../memory/key-table.ts';
import type { Mesh } from './mesh.ts';
import { weld } from './weld.ts';

/** Just the shape of a mesh. */
export interface Shell {
  positions: Float32Array;
  triangles: Uint32Array;
}

export interface ClosedShell extends Shell {
  /** Whether its triangles agree on which side is out. If not, only the number of crossings means anything. */
  isOriented: boolean;
  /** How many triangles were added to cap its holes. */
  caps: number;
}

type Edge = [from: number, to: number];

/** The edges that are not matched by one the other way, as pairs of vertices, once for each time over. */
function unmatchedEdges({ positions, triangles }: Shell): { edges: Edge[]; isOriented: boolean } {
  const welded = weld(positions);
  const table = new KeyTable(triangles.length / 2);
  const balances = new Int32Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = welded[triangles[corner]];
    const to = welded[triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
    if (from !== to) balances[table.add(Math.min(from, to), Math.max(from, to), 0)] += from < to ? 1 : -1;
  }
  const isOriented = balances.every((balance) => balance === 0 || balance % 2 !== 0);
  const edges: Edge[] = [];
  for (let edge = 0; edge < table.count; edge++) {
    const times = isOriented ? Math.abs(balances[edge]) : balances[edge] & 1;
    for (let time = 0; time < times; time++) {
      const [low, high] = table.keyAt(edge);
      edges.push(balances[edge] > 0 ? [low, high] : [high, low]);
    }
  }
  return { edges, isOriented };
}

/** For each edge, a number that it shares with all that it is joined to. */
function clustersOf(edges: readonly Edge[]): number[] {
  const leaders = new Map<number, number>();
  const leaderOf = (vertex: number): number => {
    let leader = vertex;
    while (leaders.has(leader)) leader = leaders.get(leader)!;
    if (leader !== vertex) leaders.set(vertex, leader);
    return leader;
  };
  for (const [from, to] of edges)
    if (leaderOf(from) !== leaderOf(to)) leaders.set(leaderOf(from), leaderOf(to));
  return edges.map(([from]) => leaderOf(from));
}

/** The same for loops that pass no vertex twice. As many edges must leave each vertex as reach it. */
function loopsOf(edges: readonly Edge[]): number[] {
  const leaving = new Map<number, number[]>();
  edges.forEach(([from], edge) => leaving.get(from)?.push(edge) ?? leaving.set(from, [edge]));
  const loops = new Array<number>(edges.length);
  const path: number[] = [];
  const placesInPath = new Map<number, number>();
  for (const start of leaving.keys()) {
    for (let edge = leaving.get(start)!.pop(); edge !== undefined;) {
      const [from, to] = edges[edge];
      placesInPath.set(from, path.push(edge) - 1);
      for (const member of path.splice(placesInPath.get(to) ?? path.length)) {
        loops[member] = edge;
        placesInPath.delete(edges[member][0]);
      }
      edge = leaving.get(to)!.pop();
    }
  }
  return loops;
}

/** Caps each hole with a fan from the middle of its rim. Holes that touch get a fan each, or four faces would share an edge. */
export function closeShell(shell: Shell): ClosedShell {
  const { edges, isOriented } = unmatchedEdges(shell);
  if (edges.length === 0) return { ...shell, isOriented, caps: 0 };

  const rimOf = isOriented ? loopsOf(edges) : clustersOf(edges);
  const rims = new Map<number, { vertex: number; sum: number[]; count: number }>();
  const triangles = new Uint32Array(shell.triangles.length + 3 * edges.length);
  triangles.set(shell.triangles);
  edges.forEach(([from, to], index) => {
    const rim = rims.get(rimOf[index]) ?? {
      vertex: shell.positions.length / 3 + rims.size,
      sum: [0, 0, 0],
      count: 0,
    };
    rims.set(rimOf[index], rim);
    rim.sum = rim.sum.map(
      (part, axis) => part + shell.positions[3 * from + axis] + shell.positions[3 * to + axis],
    );
    rim.count += 2;
    triangles.set([to, from, rim.vertex], shell.triangles.length + 3 * index);
  });
  const positions = new Float32Array(shell.positions.length + 3 * rims.size);
  positions.set(shell.positions);
  for (const { vertex, sum, count } of rims.values())
    positions.set(
      sum.map((part) => part / count),
      3 * vertex,
    );
  return { positions, triangles, isOriented, caps: edges.length };
}

/** False for a flat sheet, whose caps lie on the sheet itself. */
export function enclosesAnything({ positions, triangles, caps, isOriented }: ClosedShell): boolean {
  if (caps === 0 || !isOriented) return true;
  let [volume, area] = [0, 0];
  const from = (vertex: number, origin: number): Vector3 =>
    [0, 1, 2].map((axis) => positions[3 * vertex + axis] - positions[3 * origin + axis]) as Vector3;
  for (let at = 0; at < triangles.length; at += 3) {
    const normal = cross(from(triangles[at + 1], triangles[at]), from(triangles[at + 2], triangles[at]));
    volume += dot(normal, from(triangles[at], triangles[0]));
    area += length(normal);
  }
  return Math.abs(volume) > 1e-5 * area * Math.sqrt(area);
}

/** Without the triangles that have two corners in one place, which leaves a closed surface closed. It has no parts. */
export function withoutCollapsed(mesh: Mesh): Mesh {
  const { positions, triangles, materialIds } = mesh;
  const meet = (a: number, b: number): boolean =>
    positions[3 * a] === positions[3 * b] &&
    positions[3 * a + 1] === positions[3 * b + 1] &&
    positions[3 * a + 2] === positions[3 * b + 2];
  const isKept = new Uint8Array(triangles.length / 3);
  for (let triangle = 0; triangle < isKept.length; triangle++) {
    const a = triangles[3 * triangle],
      b = triangles[3 * triangle + 1],
      c = triangles[3 * triangle + 2];
    isKept[triangle] = Number(!meet(a, b) && !meet(b, c) && !meet(c, a));
  }
  if (!isKept.includes(0)) return { ...mesh, parts: [] };
  return {
    ...mesh,
    triangles: triangles.filter((_, corner) => isKept[Math.floor(corner / 3)]),
    materialIds: materialIds?.filter((_, triangle) => isKept[triangle]),
    parts: [],
  };
}
