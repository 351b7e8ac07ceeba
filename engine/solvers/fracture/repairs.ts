// What can be done for an element that is not closed as it stands.
import { closeShell } from '../../geometry/closing.ts';
import { completeNormals, gather, mergeMeshes } from '../../geometry/combine.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { weld } from '../../geometry/weld.ts';
import { KeyTable } from '../../memory/key-table.ts';
import { edgesOf, meshesOf } from './elements.ts';
import { measuresOf, plumpnessOf } from './measure.ts';

/** Moves each vertex onto an earlier one within a distance along each axis. */
export function welded(mesh: Mesh, distance: number): Mesh {
  if (!(distance > 0)) return mesh;
  const positions = mesh.positions.slice();
  const [cells, holders] = [new KeyTable(positions.length / 3), [] as number[]];
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = [0, 1, 2].map((axis) => Math.floor(positions[at + axis] / distance) | 0);
    let found = -1;
    for (let near = 0; near < 27 && found < 0; near++) {
      const other =
        holders[
          cells.find(x + (near % 3) - 1, y + (Math.floor(near / 3) % 3) - 1, z + Math.floor(near / 9) - 1)
        ];
      if (
        other !== undefined &&
        [0, 1, 2].every((axis) => Math.abs(positions[other + axis] - positions[at + axis]) <= distance)
      )
        found = other;
    }
    if (found >= 0) positions.copyWithin(at, found, found + 3);
    else holders[cells.add(x, y, z)] ??= at;
  }
  return { ...mesh, positions };
}

/** Without triangles that have two corners in one place, or the same three as an earlier one, whichever way it faces. */
export function withoutRepeats(mesh: Mesh): Mesh {
  const [places, seen] = [weld(mesh.positions), new KeyTable(triangleCount(mesh))];
  const kept = Array.from({ length: triangleCount(mesh) }, (_, triangle) => triangle).filter((triangle) => {
    const [a, b, c] = [0, 1, 2]
      .map((corner) => places[mesh.triangles[3 * triangle + corner]])
      .sort((one, other) => one - other);
    const known = seen.count;
    return a !== b && b !== c && seen.add(a, b, c) === known;
  });
  const isKept = new Set(kept);
  const before = new Int32Array(triangleCount(mesh) + 1);
  for (let triangle = 0; triangle < triangleCount(mesh); triangle++)
    before[triangle + 1] = before[triangle] + Number(isKept.has(triangle));
  const parts = mesh.parts.map(({ name, firstTriangle, triangleCount: count }) => ({
    name,
    firstTriangle: before[firstTriangle],
    triangleCount: before[firstTriangle + count] - before[firstTriangle],
  }));
  return { ...meshesOf(mesh, [kept], () => '')[0], parts };
}

/** Turns some triangles over, and the normals that then face inwards. */
export function withTurned(mesh: Mesh, isTurned: (triangle: number) => boolean): Mesh {
  const triangles = mesh.triangles.map((vertex, at, all) =>
    isTurned(Math.floor(at / 3)) ? all[at + 2 - 2 * (at % 3)] : vertex,
  );
  const { normals } = mesh;
  if (!normals) return { ...mesh, triangles };
  const facing = completeNormals({ ...mesh, triangles, normals: undefined });
  const agreement = (first: number): number =>
    [0, 1, 2].reduce((sum, axis) => sum + normals[first + axis] * facing[first + axis], 0);
  return {
    ...mesh,
    triangles,
    normals: normals.map((part, at) => (agreement(at - (at % 3)) < 0 ? -part : part)),
  };
}

/** Makes neighbours face the same way: that of most of them. */
export function oriented(mesh: Mesh): Mesh {
  const { count, numbers, ways } = edgesOf(mesh);
  const users = Array.from({ length: count }, (): number[] => []);
  numbers.forEach((edge, corner) => users[edge].push(corner));
  const signs = new Int8Array(triangleCount(mesh));
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0) continue;
    const patch = [seed];
    signs[seed] = 1;
    for (const triangle of patch) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const pair = users[numbers[corner]];
        const other = pair.length === 2 ? pair[0] + pair[1] - corner : corner;
        if (signs[Math.floor(other / 3)] !== 0) continue;
        signs[Math.floor(other / 3)] = -signs[triangle] * ways[corner] * ways[other];
        patch.push(Math.floor(other / 3));
      }
    }
    if (patch.reduce((sum, triangle) => sum + signs[triangle], 0) < 0)
      for (const triangle of patch) signs[triangle] *= -1;
  }
  return signs.includes(-1) ? withTurned(mesh, (triangle) => signs[triangle] < 0) : mesh;
}

/** Beyond these, what is capped is a sheet that happens to be bent, and not a solid with holes. */
const CAPS = { mostShare: 0.75, leastPlumpness: 0.002 };

/** With its holes capped, if that makes a solid of it. */
export function capped(mesh: Mesh): Mesh | undefined {
  const { positions, triangles, isOriented, caps } = closeShell(mesh);
  const [whole, surface] = [measuresOf({ positions, triangles }), measuresOf(mesh).area];
  if (
    !isOriented ||
    whole.area - surface > CAPS.mostShare * surface ||
    plumpnessOf(whole) < CAPS.leastPlumpness
  )
    return undefined;
  const corners = triangles.subarray(triangles.length - 3 * caps);
  // The middle of a cap looks like the first corner of each of its triangles.
  const models = corners.map((vertex, at) => (at % 3 === 2 ? corners[at - 2] : vertex));
  const lids: Mesh = {
    positions: gather(positions, 3, corners),
    triangles: corners.map((_, at) => at),
    uvSets: mesh.uvSets.map((uvs) => gather(uvs, 2, models)),
    colors: mesh.colors && gather(mesh.colors, 3, models),
    materialIds: new Uint32Array(caps).fill(mesh.materialIds?.[0] ?? 0),
    parts: [],
  };
  return mergeMeshes([mesh, lids]);
}
