import { Earcut } from 'three/src/extras/Earcut.js';

const QUAD = [0, 1, 2, 0, 2, 3];

/** An outline goes round once. A long one that goes round often has no inside, and Earcut's time grows with its square. */
const TANGLED = { corners: 256, rounds: 16 };

/** A polygon as seen along its main axis, from the side where it runs anticlockwise: u, v, u, v… */
function flatten(
  points: ArrayLike<number>,
  corners: ArrayLike<number>,
  first: number,
  size: number,
): number[] {
  const normal = [0, 0, 0];
  for (let corner = 0; corner < size; corner++) {
    const [from, to] = [3 * corners[first + corner], 3 * corners[first + ((corner + 1) % size)]];
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      normal[axis] += (points[from + u] - points[to + u]) * (points[from + v] + points[to + v]);
    }
  }
  let main = Math.abs(normal[0]) > Math.abs(normal[1]) ? 0 : 1;
  if (Math.abs(normal[2]) > Math.abs(normal[main])) main = 2;
  const [u, v] = normal[main] > 0 ? [(main + 1) % 3, (main + 2) % 3] : [(main + 2) % 3, (main + 1) % 3];
  const flat: number[] = [];
  for (let at = first; at < first + size; at++)
    flat.push(points[3 * corners[at] + u], points[3 * corners[at] + v]);
  return flat;
}

/** How often an outline's direction goes all the way round, counted where it turns from falling to rising. */
function roundsOf(flat: readonly number[], turn: (a: number, b: number, c: number) => number): number {
  const size = flat.length / 2;
  let rounds = 0;
  for (let a = 0; a < size; a++) {
    const [b, c] = [(a + 1) % size, (a + 2) % size];
    const [rose, rises] = [flat[2 * b + 1] >= flat[2 * a + 1], flat[2 * c + 1] >= flat[2 * b + 1]];
    const side = Math.sign(turn(a, b, c));
    if (rose !== rises && side === (rises ? 1 : -1)) rounds += side;
  }
  return Math.abs(rounds);
}

/** Splits a polygon, concave or not, into triangles that face as it does. Gives corners, counted from `first`. */
export function triangulate(
  points: ArrayLike<number>,
  corners: ArrayLike<number>,
  first: number,
  size: number,
): readonly number[] {
  const flat = flatten(points, corners, first, size);
  const turn = (a: number, b: number, c: number): number =>
    (flat[2 * b] - flat[2 * a]) * (flat[2 * c + 1] - flat[2 * a + 1]) -
    (flat[2 * b + 1] - flat[2 * a + 1]) * (flat[2 * c] - flat[2 * a]);
  let isFan = true;
  for (let corner = 2; corner < size && isFan; corner++) isFan = turn(0, corner - 1, corner) > 0;
  if (size === 4) return isFan ? QUAD : QUAD.map((corner) => (corner + 1) % 4);
  if (isFan || (size > TANGLED.corners && roundsOf(flat, turn) > TANGLED.rounds))
    return Array.from({ length: size - 2 }, (_, index) => [0, index + 1, index + 2]).flat();
  const triangles = Earcut.triangulate(flat, [], 2);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.slice(at, at + 3);
    if (turn(a, b, c) < 0) triangles.splice(at, 2, b, a);
  }
  return triangles;
}
