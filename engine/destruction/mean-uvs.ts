// Where on a map each piece of a structure looks.
import type { Mesh } from '../geometry/mesh.ts';
import { cross, length, subtract, vectorAt } from '../math/vector.ts';
import type { Level } from './structure.ts';

/** By area, for each level and then each atom. An atom that has only cut faces takes its level's. */
export function meanUvs(
  kit: Mesh,
  levels: readonly Level[],
  interiors: readonly (number | undefined)[],
): Float32Array | undefined {
  const { positions, triangles, uvSets, parts, materialIds } = kit;
  if (uvSets.length === 0) return undefined;
  const sums = Array.from({ length: levels.length + levels[0].end }, () => [0, 0, 0]);
  const addTo = (unit: number, more: number[]): void => more.forEach((part, at) => (sums[unit][at] += part));
  for (let level = levels.length - 1; level >= 0; level--) {
    const { first, ownEnd, parent } = levels[level];
    for (let atom = first; atom < ownEnd; atom++) {
      const { firstTriangle, triangleCount } = parts[atom];
      for (let triangle = firstTriangle; triangle < firstTriangle + triangleCount; triangle++) {
        if (materialIds![triangle] === interiors[level]) continue;
        const corners = [...triangles.subarray(3 * triangle, 3 * triangle + 3)];
        const [a, b, c] = corners.map((vertex) => vectorAt(positions, vertex));
        const weight = length(cross(subtract(b, a), subtract(c, a)));
        for (const vertex of corners)
          addTo(levels.length + atom, [
            weight * uvSets[0][2 * vertex],
            weight * uvSets[0][2 * vertex + 1],
            weight,
          ]);
      }
      addTo(level, sums[levels.length + atom]);
    }
    for (let atom = first; atom < ownEnd; atom++)
      if (sums[levels.length + atom][2] === 0) sums[levels.length + atom] = sums[level];
    if (parent >= 0) addTo(parent, sums[level]);
  }
  return Float32Array.from(sums.flatMap(([u, v, weight]) => [u / weight || 0, v / weight || 0]));
}
