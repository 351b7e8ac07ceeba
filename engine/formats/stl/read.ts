import { checkTriangleCount } from '../../geometry/combine.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { weld } from '../../geometry/weld.ts';
import { Cursor, cutShort, UINT32 } from '../binary.ts';
import { Growing } from '../growing.ts';
import { meshFromPolygons, type Polygons } from '../polygons.ts';
import { asUtf8 } from '../text.ts';
import { Words } from '../words.ts';
import { FACET_BYTES, HEADER_BYTES, isTextStl } from './layout.ts';

/** `points` has every corner of every facet. */
type Facets = Pick<Polygons, 'sizes' | 'parts'> & { points: Float32Array };

function binaryFacets(bytes: Uint8Array): Facets {
  const cursor = new Cursor(bytes, true, HEADER_BYTES - 4);
  const count = cursor.number(UINT32);
  cursor.within = `its ${count} triangles`;
  const start = cursor.skip(count * FACET_BYTES);
  checkTriangleCount(count);
  const points = new Float32Array(9 * count);
  for (let facet = 0; facet < count; facet++) {
    const at = start + facet * FACET_BYTES + 12;
    for (let part = 0; part < 9; part++)
      points[9 * facet + part] = cursor.view.getFloat32(at + 4 * part, true);
  }
  return { points, sizes: new Uint8Array(count).fill(3), parts: [] };
}

function textFacets(words: Words): Facets {
  const [points, sizes] = [new Growing(Float32Array), new Growing(Int32Array)];
  const parts: Facets['parts'] = [];
  let corners = 0;
  let isEnded = false;
  while (words.seekWord()) {
    const keyword = words.word().toLowerCase();
    if (keyword === 'vertex') {
      for (let axis = 0; axis < 3; axis++) points.push(words.number());
      corners++;
    } else if (keyword === 'endloop') {
      if (corners < 3) throw words.fault('This facet has fewer than three vertices.');
      sizes.push(corners);
      corners = 0;
    } else if (keyword === 'solid' || keyword === 'endsolid') {
      const name = words.restOfLine();
      isEnded = keyword === 'endsolid';
      if (!isEnded) parts.push({ name, firstPolygon: sizes.length });
    }
  }
  if (!isEnded || corners > 0) throw cutShort('a solid, before "endsolid"');
  return { points: points.toArray(), sizes: sizes.toArray(), parts };
}

/** Facets are joined where their corners meet. Their normals say nothing that the corners do not. */
export function readStl(bytes: Uint8Array): Mesh {
  const isText = isTextStl(new TextDecoder().decode(asUtf8(bytes.subarray(0, 4096))));
  const { points, sizes, parts } = isText ? textFacets(new Words(asUtf8(bytes))) : binaryFacets(bytes);
  return meshFromPolygons({ points, corners: weld(points), sizes, uvSets: [], parts });
}
