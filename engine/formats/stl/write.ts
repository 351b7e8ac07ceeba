import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { cross, normalize, subtract, type Vector3 } from '../../math/vector.ts';
import { binaryRows, encodeText } from '../rows.ts';
import { FACET_BYTES, HEADER_BYTES } from './layout.ts';

export function* writeStl(mesh: Mesh): Generator<Uint8Array> {
  const { positions, triangles } = mesh;
  const header = new Uint8Array(HEADER_BYTES);
  header.set(encodeText('Binary STL, written by Spindrift'));
  new DataView(header.buffer).setUint32(HEADER_BYTES - 4, triangleCount(mesh), true);
  yield header;
  const corner = (at: number): Vector3 => {
    const first = 3 * triangles[at];
    return [positions[first], positions[first + 1], positions[first + 2]];
  };
  yield* binaryRows(triangleCount(mesh), FACET_BYTES, (view, at, triangle) => {
    const [a, b, c] = [corner(3 * triangle), corner(3 * triangle + 1), corner(3 * triangle + 2)];
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    [...normal, ...a, ...b, ...c].forEach((value, index) => view.setFloat32(at + 4 * index, value, true));
  });
}
