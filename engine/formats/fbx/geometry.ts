import { gather } from '../../geometry/combine.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { damaged } from '../binary.ts';
import { meshFromPolygons, type Layer } from '../polygons.ts';
import { childNamed, childrenNamed, type FbxRecord } from './records.ts';

const arrayOf = (record: FbxRecord | undefined, name: string): ArrayLike<number> | undefined =>
  childNamed(record, name)?.array?.();

/** Its material ids count through the materials of the model that uses it. */
export function meshOfGeometry(geometry: FbxRecord): Mesh {
  const marked = Int32Array.from(arrayOf(geometry, 'PolygonVertexIndex') ?? []);
  const sizes: number[] = [];
  const polygonOf = new Int32Array(marked.length);
  let first = 0;
  // A polygon's last corner has its bits flipped.
  const corners = marked.map((point, corner) => {
    polygonOf[corner] = sizes.length;
    if (point >= 0) return point;
    sizes.push(corner + 1 - first);
    first = corner + 1;
    return ~point;
  });

  const layerOf = (element: FbxRecord | undefined, name: string, indexName: string): Layer | undefined => {
    const values = arrayOf(element, name);
    if (!values?.length) return undefined;
    const mapping = String(childNamed(element, 'MappingInformationType')?.values[0]);
    let direct: Int32Array;
    if (mapping === 'ByPolygonVertex') direct = corners.map((_, corner) => corner);
    else if (mapping === 'ByPolygon') direct = polygonOf;
    else if (mapping === 'AllSame') direct = new Int32Array(corners.length);
    else if (/^By(Vert|ControlPoint)/.test(mapping)) direct = corners;
    else return undefined;
    const isDirect = childNamed(element, 'ReferenceInformationType')?.values[0] === 'Direct';
    const table = isDirect ? undefined : arrayOf(element, indexName);
    return { values, indices: table ? direct.map((index) => table[index] ?? -1) : direct };
  };

  const colors = layerOf(childNamed(geometry, 'LayerElementColor'), 'Colors', 'ColorIndex');
  if (colors) {
    const withoutAlpha = new Int32Array(3 * Math.floor(colors.values.length / 4)).map(
      (_, at) => at + Math.floor(at / 3),
    );
    colors.values = gather(colors.values, 1, withoutAlpha);
  }
  const points = arrayOf(geometry, 'Vertices') ?? [];
  if (points.length % 3 !== 0) throw damaged('a vertex lacks a coordinate');
  const materials = arrayOf(childNamed(geometry, 'LayerElementMaterial'), 'Materials') ?? [];
  return meshFromPolygons({
    points,
    corners,
    sizes,
    normals: layerOf(childNamed(geometry, 'LayerElementNormal'), 'Normals', 'NormalsIndex'),
    colors,
    uvSets: childrenNamed(geometry, 'LayerElementUV').flatMap(
      (element) => layerOf(element, 'UV', 'UVIndex') ?? [],
    ),
    materialIds: sizes.map((_, polygon) => materials[polygon] ?? materials[0] ?? 0),
    parts: [],
  });
}
