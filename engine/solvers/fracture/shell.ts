// Gives faces a thickness, behind them.
import { completeNormals, gather, mergeMeshes } from '../../geometry/combine.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { nextCorner } from '../../geometry/topology.ts';
import { weld } from '../../geometry/weld.ts';
import { cross, dot, mix, normalize, subtract, vectorAt } from '../../math/vector.ts';
import { edgesOf } from './elements.ts';

/** A material id that is left out is that of the face which is extruded. */
export interface ShellSettings {
  thickness: number;
  segments: number;
  outsideId?: number;
  edgeId?: number;
  backsideId?: number;
}

/** At a sharp fold, the back is moved no more than this many thicknesses. */
const LONGEST_MITRE = 3;

export function turnedOver(mesh: Mesh): Mesh {
  return {
    ...mesh,
    triangles: mesh.triangles.map((_, at, all) => all[at + 2 - 2 * (at % 3)]),
    normals: mesh.normals?.map((part) => -part),
  };
}

/** Vertices in one place must stay in one place, so the normals are those of the welded mesh. */
function backOf(mesh: Mesh, thickness: number): Float32Array {
  const { positions } = mesh;
  const places = weld(positions);
  const triangles = mesh.triangles.map((vertex) => places[vertex]);
  const normals = completeNormals({ ...mesh, triangles, normals: undefined });
  const leanings = new Float32Array(places.length).fill(1);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((offset) => vectorAt(positions, triangles[corner + offset]));
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    for (const vertex of dot(normal, normal) > 0 ? triangles.subarray(corner, corner + 3) : [])
      leanings[vertex] = Math.min(
        leanings[vertex],
        Math.max(1 / LONGEST_MITRE, dot(normal, vectorAt(normals, vertex))),
      );
  }
  return positions.map((value, at) => {
    const place = places[Math.floor(at / 3)];
    return value - (normals[3 * place + (at % 3)] * thickness) / leanings[place];
  });
}

/** A wall from each edge that has a face on one side only. */
function rimOf(mesh: Mesh, back: Float32Array, { segments, edgeId }: ShellSettings): Mesh {
  const { count, numbers, ways } = edgesOf(mesh);
  const balances = new Int32Array(count);
  numbers.forEach((edge, corner) => (balances[edge] += ways[corner]));
  const [sources, positions, triangles, materialIds]: number[][] = [[], [], [], []];
  numbers.forEach((edge, corner) => {
    if (ways[corner] === 0 || Math.sign(balances[edge]) !== ways[corner]) return;
    balances[edge] -= ways[corner];
    for (let step = 0; step <= segments; step++) {
      for (const vertex of [mesh.triangles[corner], mesh.triangles[nextCorner(corner)]]) {
        sources.push(vertex);
        positions.push(
          ...(step === segments
            ? vectorAt(back, vertex)
            : mix(vectorAt(mesh.positions, vertex), vectorAt(back, vertex), step / segments)),
        );
      }
      const last = sources.length - 1;
      if (step > 0) triangles.push(last - 2, last - 3, last - 1, last - 2, last - 1, last);
      for (let half = 0; step > 0 && half < 2; half++)
        materialIds.push(edgeId ?? mesh.materialIds?.[Math.floor(corner / 3)] ?? 0);
    }
  });
  return {
    positions: Float32Array.from(positions),
    triangles: Uint32Array.from(triangles),
    uvSets: mesh.uvSets.map((uvs) => gather(uvs, 2, sources)),
    colors: mesh.colors && gather(mesh.colors, 3, sources),
    materialIds: Uint32Array.from(materialIds),
    parts: [],
  };
}

export function shellOf(mesh: Mesh, settings: ShellSettings): Mesh {
  const withId = (side: Mesh, id: number | undefined): Mesh =>
    id === undefined ? side : { ...side, materialIds: new Uint32Array(triangleCount(side)).fill(id) };
  const back = backOf(mesh, settings.thickness);
  const sides = [
    withId(mesh, settings.outsideId),
    withId({ ...turnedOver(mesh), positions: back }, settings.backsideId),
  ];
  return mergeMeshes([...sides, rimOf(mesh, back, settings)]);
}
