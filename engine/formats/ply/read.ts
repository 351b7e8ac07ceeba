import type { Mesh } from '../../geometry/mesh.ts';
import { SpindriftError } from '../../problem.ts';
import { joinColumns, tableFrom } from '../attributes.ts';
import { UINT16, type Numbers } from '../binary.ts';
import type { Contents, Reading } from '../format.ts';
import { Growing } from '../growing.ts';
import { checkTableSize } from '../particle-table.ts';
import { meshFromPolygons, type Layer } from '../polygons.ts';
import { isCompressedPly, splatsFromCompressedPly } from '../splats/compressed-ply.ts';
import { splatsFromPly } from '../splats/ply.ts';
import { readElements, type Element, type Property } from './elements.ts';
import { uvProperties } from './write-mesh.ts';

const COLORS = ['red green blue', 'r g b', 'diffuse_red diffuse_green diffuse_blue'];
const FIRST_UVS = ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t'];

function named({ properties }: Element, ...names: string[]): Property | undefined {
  return properties.find(({ name }) => names.includes(name.toLowerCase()));
}

/** The first of some sets of properties that the element has, side by side. */
function interleaved(element: Element, choices: string[], areColors = false): Float32Array | undefined {
  const found = choices
    .map((names) => names.split(' ').map((name) => named(element, name)))
    .find((properties): properties is Property[] =>
      properties.every((property) => property && !property.sizes),
    );
  if (!found) return undefined;
  const result = new Float32Array(found.length * element.count);
  found.forEach(({ type, values }, part) => {
    const most = areColors && type.isWhole ? (type === UINT16 ? 65_535 : 255) : 1;
    for (let row = 0; row < element.count; row++) result[found.length * row + part] = values[row] / most;
  });
  return result;
}

function faceColors(faces: Element, { sizes, values: corners }: Property): Layer | undefined {
  const values = interleaved(faces, COLORS, true);
  if (!values) return undefined;
  const indices = new Int32Array(corners.length);
  for (let face = 0, at = 0; face < faces.count; at += sizes![face++])
    indices.fill(face, at, at + sizes![face]);
  return { values, indices };
}

function uvSetsOf(vertices: Element, faces: Element, corners: Numbers): Layer[] {
  const ofCorners = named(faces, 'texcoord')?.values;
  if (ofCorners?.length === 2 * corners.length)
    return [{ values: ofCorners, indices: corners.map((_, at) => at) }];
  const sets: Layer[] = [];
  for (let values = interleaved(vertices, FIRST_UVS); values;) {
    sets.push({ values });
    values = interleaved(vertices, [uvProperties(sets.length).join(' ')]);
  }
  return sets;
}

function meshOf(vertices: Element, faces: Element): Mesh {
  const points = interleaved(vertices, ['x y z']);
  const corners = named(faces, 'vertex_indices', 'vertex_index');
  if (!points) throw new SpindriftError('Its vertices have no x, y and z.');
  if (!corners?.sizes) throw new SpindriftError('Its faces have no list named vertex_indices.');
  const normals = interleaved(vertices, ['nx ny nz']);
  const colors = interleaved(vertices, COLORS, true);
  const materials = named(faces, 'material_index');
  return meshFromPolygons({
    points,
    corners: corners.values,
    sizes: corners.sizes,
    normals: normals && { values: normals },
    colors: colors ? { values: colors } : faceColors(faces, corners),
    uvSets: uvSetsOf(vertices, faces, corners.values),
    materialIds: materials?.sizes ? undefined : materials?.values,
    parts: [],
  });
}

/** The Stanford scans keep their triangles in strips, parted by -1. */
function facesOfStrips(strips: Element | undefined): Element | undefined {
  const list = strips && named(strips, 'vertex_indices', 'vertex_index');
  if (!list?.sizes) return undefined;
  const corners = new Growing(Float64Array);
  let at = 0;
  for (const size of list.sizes) {
    for (let start = at, end = at + size; at < end; at++) {
      const [a, b, c] = [list.values[at - 2], list.values[at - 1], list.values[at]];
      if (c < 0) start = at + 1;
      if (at < start + 2 || a === b || b === c || a === c) continue;
      for (const corner of (at - start) % 2 === 0 ? [a, b, c] : [b, a, c]) corners.push(corner);
    }
  }
  const sizes = new Int32Array(corners.length / 3).fill(3);
  return {
    name: 'tristrips',
    count: sizes.length,
    properties: [{ ...list, sizes, values: corners.toArray() }],
  };
}

/** A file with faces is a mesh, and one without is particles. */
export function readPly(bytes: Uint8Array, reading: Reading): Contents {
  const elements = readElements(bytes);
  const [vertices, polygons, strips, chunks, sh] = ['vertex', 'face', 'tristrips', 'chunk', 'sh'].map(
    (wanted) => elements.find(({ name }) => name === wanted),
  );
  const faces = polygons?.count ? polygons : (facesOfStrips(strips) ?? polygons);
  if (!vertices) throw new SpindriftError('It has no element named "vertex".');
  if (isCompressedPly(vertices))
    return { kind: 'particles', particles: splatsFromCompressedPly(vertices, chunks, sh) };
  for (const { name, count } of elements) {
    if (count > 0 && name !== 'vertex' && name !== faces?.name)
      reading.warn(`Its element "${name}" is left out.`);
  }
  if (faces && (faces.count > 0 || vertices.count === 0))
    return { kind: 'mesh', mesh: meshOf(vertices, faces) };
  checkTableSize(vertices.count, vertices.properties.length);
  const singles = vertices.properties.flatMap(({ name, type, sizes, values }) => {
    if (sizes) reading.warn(`The list "${name}" is left out.`);
    return sizes ? [] : { name, isWhole: type.isWhole, columns: [values] };
  });
  const splats = splatsFromPly(vertices.count, singles, reading);
  return { kind: 'particles', particles: splats ?? tableFrom(vertices.count, joinColumns(singles), reading) };
}
