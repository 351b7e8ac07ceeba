import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { binaryRows, encodeText } from '../rows.ts';

/** The first set has the names that other programs look for. */
export function uvProperties(set: number): string[] {
  return set === 0 ? ['s', 't'] : [`s${set}`, `t${set}`];
}

/** Binary little-endian PLY. Colours are bytes, since few programs read any other kind on a mesh. */
export function* writePlyMesh(mesh: Mesh): Generator<Uint8Array> {
  const { positions, normals, uvSets, colors, triangles, materialIds } = mesh;
  const layers = [
    { values: positions, names: ['x', 'y', 'z'] },
    ...(normals ? [{ values: normals, names: ['nx', 'ny', 'nz'] }] : []),
    ...uvSets.map((values, set) => ({ values, names: uvProperties(set) })),
  ];
  const taken = new Set([...layers.flatMap(({ names }) => names), 'red', 'green', 'blue']);
  for (const { name, size, values } of mesh.attributes ?? []) {
    const namesFor = (word: string): string[] =>
      size === 1 ? [word] : [...'xyz'].map((axis) => `${word}_${axis}`);
    let word = name.replace(/\W/g, '_') || 'value';
    while (namesFor(word).some((property) => taken.has(property))) word += '_';
    for (const property of namesFor(word)) taken.add(property);
    layers.push({ values, names: namesFor(word) });
  }
  const floats = layers.flatMap(({ names }) => names);
  const bytes = colors ? ['red', 'green', 'blue'] : [];
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${positions.length / 3}`,
    ...floats.map((name) => `property float ${name}`),
    ...bytes.map((name) => `property uchar ${name}`),
    `element face ${triangleCount(mesh)}`,
    'property list uchar int vertex_indices',
    ...(materialIds ? ['property int material_index'] : []),
    'end_header\n',
  ];
  yield encodeText(header.join('\n'));
  yield* binaryRows(positions.length / 3, 4 * floats.length + bytes.length, (view, start, vertex) => {
    let at = start;
    for (const { values, names } of layers) {
      for (let part = 0; part < names.length; part++, at += 4)
        view.setFloat32(at, values[names.length * vertex + part], true);
    }
    for (let part = 0; colors && part < 3; part++) {
      view.setUint8(at + part, Math.round(255 * Math.min(1, Math.max(0, colors[3 * vertex + part]))));
    }
  });
  yield* binaryRows(triangleCount(mesh), materialIds ? 17 : 13, (view, at, triangle) => {
    view.setUint8(at, 3);
    for (let corner = 0; corner < 3; corner++)
      view.setInt32(at + 1 + 4 * corner, triangles[3 * triangle + corner], true);
    if (materialIds) view.setInt32(at + 13, materialIds[triangle], true);
  });
}
