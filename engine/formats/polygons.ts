// From polygons, as most files hold them, to a mesh.
import { checkTriangleCount, completeNormals, gather } from '../geometry/combine.ts';
import type { Mesh, MeshPart } from '../geometry/mesh.ts';
import { LIMITS } from '../limits.ts';
import { SpindriftError } from '../problem.ts';
import { damaged } from './binary.ts';
import { Growing } from './growing.ts';
import { triangulate } from './triangulate.ts';

/** Normals, colours or UVs. */
export interface Layer {
  values: ArrayLike<number>;
  /** For each corner its entry, or -1 for none. Left out, there is an entry for each point. */
  indices?: ArrayLike<number>;
}

export interface Polygons {
  points: ArrayLike<number>;
  /** The point at each corner of each polygon. */
  corners: ArrayLike<number>;
  /** How many corners each polygon has. Those with fewer than three are left out. */
  sizes: ArrayLike<number>;
  normals?: Layer;
  colors?: Layer;
  uvSets: Layer[];
  /** One for each polygon. */
  materialIds?: ArrayLike<number>;
  /** In order. Polygons before the first make a part of their own. */
  parts: { name: string; firstPolygon: number }[];
}

/** How many of a point's vertices are tried for a corner, so that the tip of a fine cone is not slow. */
const MOST_TRIES = 16;
const UNCHAINED = -2;

export function checkIndices(indices: ArrayLike<number>, count: number, what: string, lowest = 0): void {
  for (let at = 0; at < indices.length; at++) {
    const index = indices[at];
    if (!(index >= lowest && index + 1 <= count && Number.isInteger(index))) {
      throw damaged(`a face uses a ${what} that is not among the ${Math.floor(count)} that it has`);
    }
  }
}

export function checkPositions(positions: Float32Array): void {
  if (!positions.every(Number.isFinite)) throw damaged('the position of a vertex is not a finite number');
}

/** Gives the corners of the triangles, and for each polygon and the end, the first triangle. */
function split({ points, corners, sizes }: Polygons): { used: Uint32Array; starts: Uint32Array } {
  const used = new Growing(Uint32Array);
  const starts = new Uint32Array(sizes.length + 1);
  for (let polygon = 0, first = 0; polygon < sizes.length; first += sizes[polygon++]) {
    const size = sizes[polygon];
    if (size > LIMITS.polygonCorners) {
      throw new SpindriftError(`A polygon has ${size} corners, and the limit is ${LIMITS.polygonCorners}.`);
    }
    if (size === 3) for (let corner = 0; corner < 3; corner++) used.push(first + corner);
    if (size > 3) for (const corner of triangulate(points, corners, first, size)) used.push(first + corner);
    starts[polygon + 1] = used.length / 3;
    checkTriangleCount(used.length / 3);
  }
  return { used: used.toArray(), starts };
}

/** Makes a vertex for each way in which a point is used, in the order of the points. Gives a corner of each. */
function shareVertices(
  { points, corners }: Polygons,
  layers: [Layer, number][],
  triangles: Uint32Array,
): Uint32Array {
  const indexed = layers.filter(([{ indices }]) => indices);
  const isAlike = (a: number, b: number): boolean =>
    indexed.every(([{ values, indices }, size]) => {
      const [from, to] = [size * indices![a], size * indices![b]];
      for (let part = 0; from !== to && part < size; part++)
        if (values[from + part] !== values[to + part]) return false;
      return true;
    });
  // Each point has a chain of the corners that stand for its vertices, the newest first.
  const newest = new Int32Array(points.length / 3).fill(-1);
  const older = new Int32Array(corners.length).fill(UNCHAINED);
  triangles.forEach((corner, at) => {
    if (older[corner] !== UNCHAINED) return;
    let match = newest[corners[corner]];
    for (let tries = 1; match >= 0 && !isAlike(match, corner); tries++) {
      match = tries < MOST_TRIES ? older[match] : -1;
    }
    if (match >= 0) triangles[at] = match;
    else {
      older[corner] = newest[corners[corner]];
      newest[corners[corner]] = corner;
    }
  });
  const standing = new Growing(Uint32Array);
  const vertexOf = new Uint32Array(corners.length);
  for (const head of newest) {
    for (let corner = head; corner >= 0; corner = older[corner]) {
      vertexOf[corner] = standing.length;
      standing.push(corner);
    }
  }
  triangles.forEach((corner, at) => (triangles[at] = vertexOf[corner]));
  return standing.toArray();
}

function partsOf({ parts, sizes }: Polygons, starts: Uint32Array): MeshPart[] {
  return [{ name: 'mesh', firstPolygon: 0 }, ...parts]
    .map(({ name, firstPolygon }, index) => ({
      name: name || 'mesh',
      firstTriangle: starts[firstPolygon],
      triangleCount: starts[parts[index]?.firstPolygon ?? sizes.length] - starts[firstPolygon],
    }))
    .filter(({ triangleCount }) => triangleCount > 0);
}

/** Checks every index. Points that no polygon uses are left out. */
export function meshFromPolygons(polygons: Polygons): Mesh {
  const { points, corners, sizes, normals, colors, uvSets, materialIds } = polygons;
  const layers = [
    ...[normals, colors].flatMap((layer): [Layer, number][] => (layer ? [[layer, 3]] : [])),
    ...uvSets.map((layer): [Layer, number] => [layer, 2]),
  ];
  checkIndices(corners, points.length / 3, 'vertex');
  for (const [{ values, indices }, size] of layers) {
    checkIndices(indices ?? corners, values.length / size, 'normal, colour or UV', -1);
  }
  const { used: triangles, starts } = split(polygons);
  const standing = shareVertices(polygons, layers, triangles);
  const pick = ({ values, indices = corners }: Layer, size: number, absent = 0): Float32Array =>
    gather(
      values,
      size,
      Int32Array.from(standing).map((corner) => indices[corner]),
      absent,
    );
  const mesh: Mesh = {
    positions: pick({ values: points }, 3),
    triangles,
    normals: normals && pick(normals, 3),
    uvSets: uvSets.map((layer) => pick(layer, 2)),
    colors: colors && pick(colors, 3, 1),
    materialIds: materialIds && new Uint32Array(triangles.length / 3),
    parts: partsOf(polygons, starts),
  };
  checkPositions(mesh.positions);
  for (let polygon = 0; materialIds && polygon < sizes.length; polygon++) {
    mesh.materialIds!.fill(Math.max(0, materialIds[polygon]), starts[polygon], starts[polygon + 1]);
  }
  return { ...mesh, normals: normals && completeNormals(mesh) };
}
