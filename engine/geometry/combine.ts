// Meshes made of other meshes.
import { formatCount } from '../count.ts';
import { LIMITS } from '../limits.ts';
import { cross, dot, scale } from '../math/vector.ts';
import { SpindriftError } from '../problem.ts';
import { triangleCount, type Mesh, type MeshAttribute } from './mesh.ts';
import type { Transform } from './transform.ts';

export function emptyMesh(): Mesh {
  return { positions: new Float32Array(), triangles: new Uint32Array(), uvSets: [], parts: [] };
}

export function checkTriangleCount(count: number): void {
  if (count <= LIMITS.triangles) return;
  const limit = formatCount(LIMITS.triangles);
  throw new SpindriftError(`The mesh has more than ${limit} triangles, which is the limit.`);
}

export function normalizeAll(vectors: Float32Array): Float32Array {
  for (let at = 0; at < vectors.length; at += 3) {
    const x = vectors[at];
    const y = vectors[at + 1];
    const z = vectors[at + 2];
    const length = Math.sqrt(x * x + y * y + z * z);
    const isUsable = length > 0 && length < Infinity;
    vectors[at] = isUsable ? x / length : 0;
    vectors[at + 1] = isUsable ? y / length : 1;
    vectors[at + 2] = isUsable ? z / length : 0;
  }
  return vectors;
}

function addTo(sums: Float32Array, at: number, x: number, y: number, z: number): void {
  sums[at] += x;
  sums[at + 1] += y;
  sums[at + 2] += z;
}

/** Adds twice a triangle's area, as a vector, to the sums of its corners. */
function addArea(sums: Float32Array, positions: Float32Array, a: number, b: number, c: number): void {
  const bx = positions[b] - positions[a];
  const by = positions[b + 1] - positions[a + 1];
  const bz = positions[b + 2] - positions[a + 2];
  const cx = positions[c] - positions[a];
  const cy = positions[c + 1] - positions[a + 1];
  const cz = positions[c + 2] - positions[a + 2];
  const x = by * cz - bz * cy;
  const y = bz * cx - bx * cz;
  const z = bx * cy - by * cx;
  addTo(sums, a, x, y, z);
  addTo(sums, b, x, y, z);
  addTo(sums, c, x, y, z);
}

/** Unit normals: the mesh's own, and where those are missing or zero, the mean of the triangles around. */
export function completeNormals({ positions, triangles, normals }: Mesh): Float32Array {
  const sums = new Float32Array(positions.length);
  for (let at = 0; at < triangles.length; at += 3) {
    addArea(sums, positions, 3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]);
  }
  for (let at = 0; normals && at < normals.length; at += 3) {
    if (!normals[at] && !normals[at + 1] && !normals[at + 2]) continue;
    for (let axis = 0; axis < 3; axis++) sums[at + axis] = normals[at + axis];
  }
  return normalizeAll(sums);
}

export function transformAll(vectors: Float32Array, { x, y, z, origin }: Transform): Float32Array {
  const result = new Float32Array(vectors.length);
  for (let axis = 0; axis < 3; axis++) {
    const [fromX, fromY, fromZ, shift] = [x[axis], y[axis], z[axis], origin[axis]];
    for (let at = 0; at < vectors.length; at += 3)
      result[at + axis] = fromX * vectors[at] + fromY * vectors[at + 1] + fromZ * vectors[at + 2] + shift;
  }
  return result;
}

/** A mirrored mesh has its triangles turned over, so that they still face outwards. */
export function transformMesh(mesh: Mesh, transform: Transform): Mesh {
  const { x, y, z } = transform;
  const sign = dot(x, cross(y, z)) < 0 ? -1 : 1;
  const forNormals: Transform = {
    x: scale(cross(y, z), sign),
    y: scale(cross(z, x), sign),
    z: scale(cross(x, y), sign),
    origin: [0, 0, 0],
  };
  return {
    ...mesh,
    positions: transformAll(mesh.positions, transform),
    normals: mesh.normals && normalizeAll(transformAll(mesh.normals, forNormals)),
    triangles: sign > 0 ? mesh.triangles : mesh.triangles.map((_, at, all) => all[at + 2 - 2 * (at % 3)]),
  };
}

/** The entries at some indices, each of `size` numbers. An index of -1 gives `absent`. */
export function gather(
  values: ArrayLike<number>,
  size: number,
  indices: ArrayLike<number>,
  absent = 0,
): Float32Array {
  const result = new Float32Array(size * indices.length);
  for (let entry = 0, at = 0; entry < indices.length; entry++) {
    const from = size * indices[entry];
    for (let part = 0; part < size; part++) result[at++] = from < 0 ? absent : values[from + part];
  }
  return result;
}

/** Some triangles as one part, with only the vertices that they use, in the order that those had. */
export function extractPart(mesh: Mesh, name: string, first: number, count: number): Mesh {
  const corners = mesh.triangles.subarray(3 * first, 3 * (first + count));
  let [lowest, highest] = [Infinity, -1];
  for (const vertex of corners) {
    if (vertex < lowest) lowest = vertex;
    if (vertex > highest) highest = vertex;
  }
  const used: number[] = [];
  // A table by vertex is quickest, but would cost a small part of a large mesh too much.
  const table =
    highest - lowest < 8 * corners.length ? new Uint32Array(Math.max(0, highest - lowest + 1)) : undefined;
  let triangles: Uint32Array;
  if (table) {
    for (const vertex of corners) table[vertex - lowest] = 1;
    table.forEach((isUsed, offset) => isUsed && (table[offset] = used.push(lowest + offset) - 1));
    triangles = corners.map((vertex) => table[vertex - lowest]);
  } else {
    const places = new Map<number, number>();
    for (const vertex of corners.toSorted())
      if (!places.has(vertex)) places.set(vertex, used.push(vertex) - 1);
    triangles = corners.map((vertex) => places.get(vertex)!);
  }
  return {
    positions: gather(mesh.positions, 3, used),
    triangles,
    normals: mesh.normals && gather(mesh.normals, 3, used),
    uvSets: mesh.uvSets.map((uvs) => gather(uvs, 2, used)),
    colors: mesh.colors && gather(mesh.colors, 3, used),
    attributes: mesh.attributes?.map((attribute) => ({
      ...attribute,
      values: gather(attribute.values, attribute.size, used),
    })),
    materialIds: mesh.materialIds?.slice(first, first + count),
    materialNames: mesh.materialNames,
    parts: [{ name, firstTriangle: 0, triangleCount: count }],
  };
}

export function asOnePart(mesh: Mesh, name: string): Mesh {
  return { ...mesh, parts: [{ name, firstTriangle: 0, triangleCount: triangleCount(mesh) }] };
}

/** A mesh for each part, made as it is asked for. A mesh with no parts is one part. */
export function* splitParts(mesh: Mesh): Generator<Mesh> {
  const { parts } = mesh.parts.length > 0 ? mesh : asOnePart(mesh, 'mesh');
  for (const { name, firstTriangle, triangleCount } of parts) {
    if (triangleCount > 0) yield extractPart(mesh, name, firstTriangle, triangleCount);
  }
}

/** What only some of the meshes have, the others get too: white, zero UVs and attributes, material 0, smooth normals. */
export function mergeMeshes(meshes: readonly Mesh[]): Mesh {
  const vertices = meshes.reduce((sum, mesh) => sum + mesh.positions.length / 3, 0);
  const triangles = meshes.reduce((sum, mesh) => sum + triangleCount(mesh), 0);
  checkTriangleCount(triangles);
  const uvSets = meshes.reduce((most, mesh) => Math.max(most, mesh.uvSets.length), 0);
  const attributes = new Map<string, MeshAttribute>();
  const merged: Mesh = {
    positions: new Float32Array(3 * vertices),
    triangles: new Uint32Array(3 * triangles),
    normals: meshes.some((mesh) => mesh.normals) ? new Float32Array(3 * vertices) : undefined,
    uvSets: Array.from({ length: uvSets }, () => new Float32Array(2 * vertices)),
    colors: meshes.some((mesh) => mesh.colors) ? new Float32Array(3 * vertices).fill(1) : undefined,
    materialIds: meshes.some((mesh) => mesh.materialIds) ? new Uint32Array(triangles) : undefined,
    parts: [],
  };
  const { materialNames } = meshes.at(0) ?? {};
  if (materialNames && meshes.every((mesh) => mesh.materialNames === materialNames))
    merged.materialNames = materialNames;
  let [vertex, triangle] = [0, 0];
  for (const mesh of meshes) {
    merged.positions.set(mesh.positions, 3 * vertex);
    merged.normals?.set(mesh.normals ?? completeNormals(mesh), 3 * vertex);
    mesh.uvSets.forEach((uvs, set) => merged.uvSets[set].set(uvs, 2 * vertex));
    if (mesh.colors) merged.colors!.set(mesh.colors, 3 * vertex);
    for (const { name, size, values } of mesh.attributes ?? []) {
      const key = `${size} ${name}`;
      if (!attributes.has(key))
        attributes.set(key, { name, size, values: new Float32Array(size * vertices) });
      attributes.get(key)!.values.set(values, size * vertex);
    }
    if (mesh.materialIds) merged.materialIds!.set(mesh.materialIds, triangle);
    for (let at = 0; at < mesh.triangles.length; at++)
      merged.triangles[3 * triangle + at] = vertex + mesh.triangles[at];
    for (const part of mesh.parts)
      merged.parts.push({ ...part, firstTriangle: triangle + part.firstTriangle });
    vertex += mesh.positions.length / 3;
    triangle += triangleCount(mesh);
  }
  return attributes.size > 0 ? { ...merged, attributes: [...attributes.values()] } : merged;
}
