import { splitParts } from '../../geometry/combine.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { distinctIn, weld } from '../../geometry/weld.ts';
import { materialName } from '../materials.ts';
import { encodeText, floatText, textRows } from '../rows.ts';

/** All that marks a file with no triangles as OBJ. */
export const OBJ_COMMENT = '# Wavefront OBJ';

/** A line break or a last backslash in a name would make it more than a name. */
const oneLine = (name: string): string => name.replace(/[\p{Cc}\\]/gu, '_');

function numbers(values: Float32Array, size: number, entry: number): string {
  let text = '';
  for (let part = 0; part < size; part++) text += ` ${floatText(values[size * entry + part])}`;
  return text;
}

/** An `o` for each part. Vertices that differ only in their normal or UV share a `v`, so surfaces stay joined. */
export function* writeObj(mesh: Mesh): Generator<Uint8Array> {
  yield encodeText(`${OBJ_COMMENT}, written by Spindrift\n`);
  let [firstPoint, firstVertex] = [1, 1];
  for (const part of splitParts(mesh)) {
    const { positions, colors, normals, triangles, materialIds } = part;
    const uvs = part.uvSets.at(0);
    const vertices = positions.length / 3;
    const welded = normals || uvs ? weld(positions, colors) : new Int32Array(vertices).map((_, at) => at);
    const [points, pointOf] = [distinctIn(welded), new Int32Array(vertices)];
    points.forEach((vertex, point) => (pointOf[vertex] = point));
    yield encodeText(`o ${oneLine(part.parts[0].name)}\n`);
    yield* textRows(points.length, (point) => {
      const vertex = points[point];
      return `v${numbers(positions, 3, vertex)}${colors ? numbers(colors, 3, vertex) : ''}`;
    });
    if (uvs) yield* textRows(vertices, (vertex) => `vt${numbers(uvs, 2, vertex)}`);
    if (normals) yield* textRows(vertices, (vertex) => `vn${numbers(normals, 3, vertex)}`);
    const corner = (at: number): string => {
      const point = firstPoint + pointOf[welded[triangles[at]]];
      const vertex = firstVertex + triangles[at];
      if (normals) return `${point}/${uvs ? vertex : ''}/${vertex}`;
      return uvs ? `${point}/${vertex}` : `${point}`;
    };
    yield* textRows(triangleCount(part), (triangle) => {
      const face = `f ${corner(3 * triangle)} ${corner(3 * triangle + 1)} ${corner(3 * triangle + 2)}`;
      if (!materialIds || materialIds[triangle] === materialIds[triangle - 1]) return face;
      return `usemtl ${oneLine(materialName(mesh, materialIds[triangle]))}\n${face}`;
    });
    firstPoint += points.length;
    firstVertex += vertices;
  }
}
