// From a mesh as it comes, to closed solids that face outwards.
import { asOnePart, mergeMeshes } from '../../geometry/combine.ts';
import { boundsOf, longestSideOf, type Bounds } from '../../geometry/measure.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { weld } from '../../geometry/weld.ts';
import { mix, vectorAt, type Vector3 } from '../../math/vector.ts';
import { elementsOf, meshesOf } from './elements.ts';
import { measuresOf, plumpnessOf } from './measure.ts';
import { capped, oriented, welded, withoutRepeats, withTurned } from './repairs.ts';
import { shellOf, type ShellSettings } from './shell.ts';
import { Columns } from './sites.ts';

export interface Mending {
  /** As a share of the mesh's longest side. */
  weldDistance: number;
  /** With a thickness, what is open becomes a shell and is not capped. */
  shell?: ShellSettings;
  /** For warnings, if the mesh has been resized: where a point is in the artist's own, and how much larger that is. */
  original?: { placeOf(point: Vector3): Vector3; size: number };
  warn(message: string): void;
}

/** Of an element's longest side, for a shell that was not asked for. */
const FALLBACK_THICKNESS = 0.01;

/** Less than this is no solid, but two sides of one sheet. */
const LEAST_PLUMPNESS = 1e-7;

const encloses = (outer: Bounds, inner: Bounds): boolean =>
  [0, 1, 2].every((axis) => outer.min[axis] <= inner.min[axis] && inner.max[axis] <= outer.max[axis]);

/** A surface inside one that faces the other way is a hollow in it. Any other that faces inwards is turned over. */
export function withHollows(surfaces: readonly Mesh[]): Mesh[] {
  const all = surfaces.map((mesh) => ({
    mesh,
    volume: measuresOf(mesh).volume,
    hollows: [] as Mesh[],
    isHollow: false,
  }));
  if (all.some(({ volume }) => volume < 0) && all.some(({ volume }) => volume > 0)) {
    const bySize = all
      .map((each) => Object.assign(each, { bounds: boundsOf(each.mesh.positions)! }))
      .sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
    const columns = new Map<Mesh, Columns>();
    const contains = ({ mesh }: { mesh: Mesh }, { positions, triangles }: Mesh): boolean => {
      if (!columns.has(mesh)) columns.set(mesh, new Columns(mesh));
      return columns.get(mesh)!.contains(vectorAt(positions, triangles[0]));
    };
    bySize.forEach((inner, place) => {
      const outer = bySize.findLast(
        (other, at) =>
          at < place &&
          !other.isHollow &&
          other.volume * inner.volume < 0 &&
          encloses(other.bounds, inner.bounds) &&
          contains(other, inner.mesh),
      );
      inner.isHollow = outer !== undefined;
      outer?.hollows.push(inner.mesh);
    });
  }
  return all
    .filter(({ isHollow }) => !isHollow)
    .map(({ mesh, hollows, volume }) => {
      const solid =
        hollows.length > 0 ? asOnePart(mergeMeshes([mesh, ...hollows]), mesh.parts[0].name) : mesh;
      return volume < 0 ? withTurned(solid, () => true) : solid;
    });
}

/** Each is named after the part that its first triangle is in. */
function split(mesh: Mesh): { closed: Mesh[]; open: Mesh[] } {
  const elements = elementsOf(mesh);
  const partNumbers = new Int32Array(triangleCount(mesh));
  mesh.parts.forEach(({ firstTriangle, triangleCount: count }, part) =>
    partNumbers.fill(part, firstTriangle, firstTriangle + count),
  );
  const meshes = meshesOf(
    mesh,
    elements.map(({ triangles }) => triangles),
    (index) => mesh.parts[partNumbers[elements[index].triangles[0]]]?.name ?? '',
  );
  const isSolid = meshes.map(
    (element, index) => elements[index].isClosed && plumpnessOf(measuresOf(element)) > LEAST_PLUMPNESS,
  );
  return {
    closed: meshes.filter((_, index) => isSolid[index]),
    open: meshes.filter((_, index) => !isSolid[index]),
  };
}

function describe({ parts: [{ name }], positions }: Mesh, { original }: Mending): string {
  const { min, max } = boundsOf(positions)!;
  const middle = mix(min, max, 0.5);
  const place = (original?.placeOf(middle) ?? middle).map((part) => Number(part.toPrecision(3)));
  return `The element${name === '' ? '' : ` of "${name}"`} at (${place.join(', ')})`;
}

function mended(element: Mesh, mending: Mending): Mesh[] {
  const { shell, original, warn } = mending;
  const [{ name }] = element.parts;
  const sheet = oriented(element);
  if (!(measuresOf(sheet).area > 0)) return [];
  const { closed, open } = split(sheet);
  if (open.length === 0) return closed.map((solid) => asOnePart(solid, name));
  if (shell) return [asOnePart(shellOf(sheet, shell), name)];
  const solid = capped(sheet);
  const thickness = FALLBACK_THICKNESS * longestSideOf(boundsOf(element.positions)!);
  const described = describe(element, mending);
  warn(
    solid
      ? `${described} is open, so its holes are capped.`
      : `${described} encloses nothing, so it becomes a shell ${Number((thickness * (original?.size ?? 1)).toPrecision(2))} thick.`,
  );
  return [asOnePart(solid ?? shellOf(sheet, { thickness, segments: 1 }), name)];
}

function withoutStrays(mesh: Mesh, { warn }: Mending): Mesh {
  if (mesh.positions.every(Number.isFinite)) return mesh;
  const isFinite = (triangle: number): boolean =>
    [0, 1, 2].every((corner) =>
      vectorAt(mesh.positions, mesh.triangles[3 * triangle + corner]).every(Number.isFinite),
    );
  const kept = Array.from({ length: triangleCount(mesh) }, (_, triangle) => triangle).filter(isFinite);
  warn(`${triangleCount(mesh) - kept.length} triangles have a corner at no finite place, and are left out.`);
  return meshesOf(mesh, [kept], () => mesh.parts[0]?.name ?? '')[0];
}

/** Welds elements together. One that this shrinks to nothing, away from all that is left, is kept as it was. */
function joined(elements: readonly Mesh[], distance: number): ReturnType<typeof split> {
  const moved = welded(mergeMeshes(elements), distance);
  const left = withoutRepeats(moved);
  const places = weld(mergeMeshes([left, moved]).positions);
  const count = left.positions.length / 3;
  let next = count;
  const lost = elements.filter(({ positions }) =>
    places.subarray(next, (next += positions.length / 3)).every((place) => place >= count),
  );
  const { closed, open } = split(left);
  return { closed, open: [...open, ...lost] };
}

/** Only triangles with no area are dropped unsaid. Solids may overlap: each is cut by itself. */
export function solidsOf(whole: Mesh, mending: Mending): Mesh[] {
  const mesh = withoutStrays(whole, mending);
  const { closed, open } = split(mesh);
  if (open.length === 0) return withHollows(closed);
  const distance = mending.weldDistance * longestSideOf(boundsOf(mesh.positions)!);
  const again = joined(open, distance);
  return withHollows([
    ...closed,
    ...again.closed,
    ...again.open.flatMap((element) => mended(element, mending)),
  ]);
}
