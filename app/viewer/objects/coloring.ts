// A mesh as geometry that shows its vertex colours or its materials.
import { BufferAttribute, BufferGeometry, Color, SRGBColorSpace } from 'three';

import { completeNormals, gather } from '../../../engine/geometry/combine.ts';
import type { Mesh } from '../../../engine/geometry/mesh.ts';
import type { Coloring } from '../../../engine/scene/define.ts';
import { fillGeometry } from '../convert.ts';

/** Steps of this share of the colour wheel keep any few hues far apart. */
const GOLDEN_TURN = 0.381966;

/** Triangles of different materials share vertices, so each gets three of its own. */
function byMaterial(mesh: Mesh, normals: Float32Array): Mesh {
  const { positions, triangles, materialIds } = mesh;
  const hues = new Map<number, number[]>();
  const colors = new Float32Array(3 * triangles.length);
  materialIds!.forEach((id, triangle) => {
    if (!hues.has(id)) {
      const { r, g, b } = new Color()
        .setHSL(0.58 + id * GOLDEN_TURN, 0.5, 0.6, SRGBColorSpace)
        .convertLinearToSRGB();
      hues.set(id, [r, g, b, r, g, b, r, g, b]);
    }
    colors.set(hues.get(id)!, 9 * triangle);
  });
  return {
    ...mesh,
    positions: gather(positions, 3, triangles),
    normals: gather(normals, 3, triangles),
    triangles: triangles.map((_, corner) => corner),
    colors,
  };
}

/** It has the attribute `tint` unless it is to have one colour. */
export function coloredGeometry(mesh: Mesh, coloring: Coloring = 'color'): BufferGeometry {
  const { materialIds } = mesh;
  const normals = mesh.normals ?? completeNormals(mesh);
  const showsMaterials =
    coloring === 'auto'
      ? !mesh.colors && materialIds?.some((id) => id !== materialIds[0])
      : coloring === 'materials' && materialIds;
  const shown = showsMaterials ? byMaterial(mesh, normals) : { ...mesh, normals };
  const geometry = fillGeometry(new BufferGeometry(), shown);
  if (shown.colors && (showsMaterials || coloring === 'auto'))
    geometry.setAttribute('tint', new BufferAttribute(shown.colors, 3));
  geometry.computeBoundingBox();
  return geometry;
}
