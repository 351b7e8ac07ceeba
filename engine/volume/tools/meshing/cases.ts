// The cases of marching cubes (Lorensen and Cline, 1987), worked out and not listed.
// Corner n of a cell is at (n >> 2, n >> 1 & 1, n & 1). An edge is 3 × its lower corner + its axis.

const bitOf = (axis: number): number => 4 >> axis;

/** Each face's corners, anticlockwise as seen from outside the cell. */
const FACES = [0, 1, 2].flatMap((axis) => {
  const [u, v] = [bitOf((axis + 1) % 3), bitOf((axis + 2) % 3)];
  return [[0, v, u + v, u], [0, u, u + v, v].map((corner) => corner + bitOf(axis))];
});

function edgeBetween(a: number, b: number): number {
  return 3 * Math.min(a, b) + [4, 2, 1].indexOf(a ^ b);
}

const FACE_EDGES = FACES.map((corners) =>
  corners.map((corner, index) => edgeBetween(corner, corners[(index + 1) % 4])),
);

/**
 * The rims of the surface in a cell. On each face a line cuts off each run of inside corners, so two cells
 * always agree on the face between them, and the whole surface is closed.
 */
function loopsOf(inside: number): number[][] {
  const isInside = (corner: number): boolean => (inside & (1 << corner)) !== 0;
  const next = new Map<number, number>();
  FACES.forEach((corners, face) => {
    for (let first = 0; first < 4; first++) {
      if (isInside(corners[first]) || !isInside(corners[(first + 1) % 4])) continue;
      let last = first + 1;
      while (isInside(corners[(last + 1) % 4])) last++;
      next.set(FACE_EDGES[face][first], FACE_EDGES[face][last % 4]);
    }
  });
  const loops: number[][] = [];
  for (const start of next.keys()) {
    const loop: number[] = [];
    for (let edge = start; next.has(edge); edge = loop.at(-1)!) {
      loop.push(next.get(edge)!);
      next.delete(edge);
    }
    loops.push(loop);
  }
  return loops;
}

/** Uses no diagonal that lies in a face of the cell, where the neighbour might have the same one. */
function triangulate(loop: number[]): number[] | undefined {
  if (loop.length < 3) return [];
  const [first, last] = [loop[0], loop[loop.length - 1]];
  const canJoin = (a: number, b: number): boolean =>
    !FACE_EDGES.some((edges) => edges.includes(a) && edges.includes(b));
  for (let apex = 1; apex < loop.length - 1; apex++) {
    if ((apex > 1 && !canJoin(first, loop[apex])) || (apex < loop.length - 2 && !canJoin(loop[apex], last)))
      continue;
    const [before, after] = [triangulate(loop.slice(0, apex + 1)), triangulate(loop.slice(apex))];
    if (before && after) return [first, loop[apex], last, ...before, ...after];
  }
  return undefined;
}

let cases: Uint8Array[] | undefined;

/** For each set of inside corners, as bits: three edges for each triangle, anticlockwise from outside. */
export function cubeCases(): Uint8Array[] {
  cases ??= Array.from({ length: 256 }, (_, inside) =>
    Uint8Array.from(loopsOf(inside).flatMap((loop) => triangulate(loop)!)),
  );
  return cases;
}
