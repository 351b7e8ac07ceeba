// Cuts solids into Voronoi chunks.
import { completeNormals, mergeMeshes } from '../../geometry/combine.ts';
import { cutsOf, IS_CUT } from '../../geometry/kit.ts';
import { boundsOf, longestSideOf, type Bounds } from '../../geometry/measure.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { weld } from '../../geometry/weld.ts';
import { pow } from '../../math/elementary.ts';
import { combineHash, unitFromHash } from '../../math/random.ts';
import { dot, normalize, scale, type Vector3 } from '../../math/vector.ts';
import { cellsOf, type CellTree } from './cells.ts';
import { surfacesOf, type Interior } from './chunk.ts';
import { Cutter, type Face, type Plane } from './cutter.ts';
import { measuresOf } from './measure.ts';
import { sitesIn, type Siting } from './sites.ts';
import { withHollows } from './solids.ts';

export interface Cutting extends Omit<Siting, 'spacing'> {
  /** The least distance between cells' centres, as a share of the longest side. */
  raster: number;
  seed: number;
  zSnap: number;
  interior: Interior;
  /** It is called now and then, and may throw to stop the work. */
  check?(): void;
}

type Manner = Pick<Cutting, 'zSnap' | 'interior' | 'check'>;

/** As shares of the longest side: how near two sites may ever be, and how far a box stands off from what is in it. */
const NEAREST_SITES = 1e-5;
const MARGIN = 1e-4;

/** Of a mean chunk's side. A wider snap swallows the cuts, until each chunk is the whole solid. */
const WIDEST_SNAP = 0.1;

/** Fewer faces than this are not worth trimming to a box before the cells' own cuts. */
const FEW_FACES = 48;

/** What has less than this share of its solid's volume is the rounding of a cut, not a chunk. */
const LEAST_SHARE = 1e-13;

const overlap = (a: Bounds, b: Bounds): boolean =>
  [0, 1, 2].every((axis) => a.min[axis] <= b.max[axis] && b.min[axis] <= a.max[axis]);

/** On the way down the tree the solid is trimmed to each branch's box, so that a cell meets only the faces near it. */
function cutByCells(solid: Mesh, cells: CellTree, { zSnap, interior, check }: Manner): Mesh[] {
  const [places, cutter, bounds] = [
    weld(solid.positions),
    new Cutter(solid.positions),
    boundsOf(solid.positions)!,
  ];
  const marks = solid.colors &&
    !cutsOf(solid) && { name: IS_CUT, size: 1, values: new Float32Array(places.length) };
  const attributes = marks ? [...(solid.attributes ?? []), marks] : solid.attributes;
  const source = { mesh: { ...solid, attributes, normals: completeNormals(solid) }, places, interior };
  const [margin, least] = [
    2 * zSnap + MARGIN * longestSideOf(bounds),
    LEAST_SHARE * measuresOf(solid).volume,
  ];
  const chunks: Mesh[] = [];
  const descend = (tree: CellTree, given: readonly Face[], within: Bounds): void => {
    if (given.length === 0 || !overlap(tree.bounds, within)) return;
    const [{ count }, box] = [cutter, { min: [...within.min], max: [...within.max] } as Bounds];
    let faces = given;
    for (let side = 0; side < 6 && faces.length > FEW_FACES && tree.halves; side++) {
      const [axis, end, sign] = side < 3 ? ([side, 'max', 1] as const) : ([side - 3, 'min', -1] as const);
      const offset = sign * tree.bounds[end][axis] + margin;
      if (offset >= sign * box[end][axis]) continue;
      box[end][axis] = sign * offset;
      faces = cutter.cut(faces, { normal: [0, 0, 0].with(axis, sign) as Vector3, offset });
    }
    for (const half of tree.halves ?? []) descend(half, faces, box);
    if (tree.planes) {
      check?.();
      for (const plane of tree.planes) faces = cutter.cut(faces, plane, zSnap);
      const surfaces = faces.length > 0 ? surfacesOf(source, cutter.points, faces) : [];
      const real = surfaces.filter((surface) => Math.abs(measuresOf(surface).volume) > least);
      chunks.push(...(real.length > 1 ? withHollows(real) : real));
    }
    cutter.count = count;
  };
  const faces: Face[] = [];
  for (let triangle = 0; triangle < triangleCount(solid); triangle++) {
    const a = places[solid.triangles[3 * triangle]],
      b = places[solid.triangles[3 * triangle + 1]],
      c = places[solid.triangles[3 * triangle + 2]];
    if (a !== b && b !== c && c !== a) faces.push({ edges: [a, b, b, c, c, a], source: triangle });
  }
  descend(cells, faces, bounds);
  return chunks;
}

const PLAIN: Manner = { zSnap: 0, interior: { materialId: 0, color: [1, 1, 1] } };

/** The solids on each side of a plane. */
export function halvesOf(solid: Mesh, { normal, offset }: Plane, manner = PLAIN): Mesh[] {
  const bounds = boundsOf(solid.positions)!;
  const halves = [1, -1].map((side) => ({
    bounds,
    planes: [{ normal: scale(normal, side), offset: side * offset }],
  }));
  return cutByCells(solid, { bounds, halves }, manner);
}

/** Halves the largest chunks until there are enough. A cut that would give more than two is tried another way. */
function topUp(chunks: Mesh[], wanted: number, cutting: Cutting, random: () => number): Mesh[] {
  const measured = (mesh: Mesh) => ({ mesh, ...measuresOf(mesh) });
  const queue = chunks.map(measured).sort((a, b) => b.volume - a.volume);
  for (
    let at = 0, count = chunks.length, tries = 20 * (wanted - count);
    count < wanted && tries > 0;
    at++, tries--
  ) {
    const { mesh, centroid } = queue[at];
    const bounds = boundsOf(mesh.positions)!;
    const normal = normalize(
      bounds.max.map(
        (high, axis) => ((high - bounds.min[axis]) * (random() - 0.5)) / cutting.cellScale[axis],
      ) as Vector3,
    );
    const pieces = halvesOf(mesh, { normal, offset: dot(normal, centroid) }, cutting);
    const isTaken = pieces.length > 1 && count + pieces.length - 1 <= wanted;
    queue.push(...(isTaken ? pieces.map(measured) : [queue[at]]));
    if (isTaken) count += pieces.length - 1;
    queue[at] = undefined!;
  }
  return queue.filter(Boolean).map(({ mesh }) => mesh);
}

/**
 * Each chunk is closed and in one piece. A cell that meets a concave solid twice gives two, so fewer cells are then
 * used. There are more than `maxChunks` only if there are more solids.
 */
export function fracture(solids: readonly Mesh[], asked: Cutting): Mesh[] {
  if (solids.length === 0 || solids.length >= asked.maxChunks) return [...solids];
  const whole = solids.length === 1 ? solids[0] : mergeMeshes(solids);
  const widest = asked.zSnap > 0 ? WIDEST_SNAP * pow(measuresOf(whole).volume / asked.maxChunks, 1 / 3) : 0;
  const cutting = { ...asked, zSnap: Math.min(asked.zSnap, widest) };
  const bounds = boundsOf(whole.positions)!;
  const side = longestSideOf(bounds);
  const box = {
    min: bounds.min.map((low) => low - MARGIN * side),
    max: bounds.max.map((high) => high + MARGIN * side),
  } as Bounds;
  let draws = 0;
  const random = (): number => unitFromHash(combineHash(cutting.seed, draws++));
  const sites = sitesIn(
    whole,
    { ...cutting, spacing: Math.max(cutting.raster, NEAREST_SITES / Math.max(...cutting.cellScale)) * side },
    random,
  );
  for (let count = sites.length, round = 1; count > 1; round++) {
    const cells = cellsOf(sites.slice(0, count), box, cutting.cellScale);
    const chunks = solids.flatMap((solid) => cutByCells(solid, cells, cutting));
    if (chunks.length <= cutting.maxChunks) return topUp(chunks, sites.length, cutting, random);
    count = Math.min(
      count - 1,
      Math.floor((count * (1 - 0.03 * round * round) * cutting.maxChunks) / chunks.length),
    );
  }
  return topUp([...solids], sites.length, cutting, random);
}
