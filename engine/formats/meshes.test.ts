import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { emptyMesh } from '../geometry/combine.ts';
import { areaOf, boundsOf, volumeOf } from '../geometry/measure.ts';
import { materialName } from './materials.ts';
import { read, sampleMesh, write } from './testing/files.ts';

/** What each triangle has at its corners, whatever the order of vertices and triangles. */
function corners({ positions, triangles }, values, size) {
  const at = (array, width, vertex) =>
    [...array.subarray(width * vertex, width * (vertex + 1))].map((value) => (value + 1e-4).toFixed(2));
  return [...triangles].map((vertex) => `${at(positions, 3, vertex)} ${at(values, size, vertex)}`).sort();
}

const TRIANGLE = 'v 0 0 0\nv 2 0 0\nv 0 2 0\n';

describe.each([
  ['.obj', { uvSets: 1, parts: true }],
  ['.PLY', { uvSets: 2, parts: false }],
  ['.glb', { uvSets: 2, parts: true }],
  ['.stl', undefined],
])('%s', (extension, keeps) => {
  test('gives back all that it can hold', async () => {
    const original = sampleMesh().mesh;
    const { mesh } = await read(write(`a${extension}`, sampleMesh()));
    expect([areaOf(mesh), volumeOf(mesh)]).toEqual([expect.closeTo(28), expect.closeTo(7)]);
    expect(boundsOf(mesh.positions)).toEqual({ min: [-0.5, -1, -1.5], max: [3.5, 1, 1.5] });
    if (!keeps) return expect(mesh.positions).toHaveLength(3 * 16);
    for (const layer of ['normals', 'colors'])
      expect(corners(mesh, mesh[layer], 3)).toEqual(corners(original, original[layer], 3));
    expect(mesh.uvSets.map((uvs) => corners(mesh, uvs, 2))).toEqual(
      original.uvSets.slice(0, keeps.uvSets).map((uvs) => corners(original, uvs, 2)),
    );
    expect(mesh.materialIds).toEqual(original.materialIds);
    if (keeps.parts) expect(mesh.parts).toEqual(original.parts);
  });

  test('holds a mesh with no triangles', async () => {
    const { mesh } = await read(write(`a${extension}`, { kind: 'mesh', mesh: emptyMesh() }));
    expect(mesh.triangles).toHaveLength(0);
  });
});

describe('OBJ', () => {
  test('a star-shaped polygon has the area of the shoelace formula, and faces one way', async () => {
    const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 12 });
    const property = fc.asyncProperty(radii, fc.nat(2), fc.boolean(), async (lengths, axis, isReversed) => {
      const flat = lengths.map((radius, index) =>
        [Math.cos, Math.sin].map((part) => radius * part((2 * Math.PI * index) / lengths.length)),
      );
      if (isReversed) flat.reverse();
      const signed = flat.reduce(
        (sum, [x, y], index) => sum + (flat.at(index - 1)[0] * y - x * flat.at(index - 1)[1]) / 2,
        0,
      );
      const points = flat.map(([x, y]) => [0, 1, 2].map((part) => [3, x, y][(part - axis + 3) % 3]));
      const { mesh } = await read(
        `${points.map((point) => `v ${point.join(' ')}\n`).join('')}f ${flat.map((_, index) => index + 1).join(' ')}`,
      );
      expect(areaOf(mesh)).toBeCloseTo(Math.abs(signed), 3);
      // The cone from the origin to a face at a distance of 3 has that face's signed area as its volume.
      expect(volumeOf(mesh)).toBeCloseTo(signed, 3);
    });
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });

  test.each([
    ['negative indices', `${TRIANGLE}f -3 -2 -1\nv 9 9 9`],
    ['CRLF and a last NUL', `${TRIANGLE}f 1 2 3\n\0`.replaceAll('\n', '\r\n')],
    ['a continued line and comments', `${TRIANGLE}f 1 2 \\\r\n 3 # a face`],
    ['UTF-16', Buffer.from(`\ufeff${TRIANGLE}f 1 2 3`, 'utf16le')],
    ['a legacy code page', Buffer.from(`# Größe\n${TRIANGLE}f 1// 2// 3//`, 'latin1')],
    ['decimal commas and exponents', 'v 0,0 0 0\nv 2,0 0 0\nv 0 20e-1 0\nf 1 2 3'],
  ])('reads %s', async (_, text) => {
    expect([...(await read(text)).mesh.positions]).toEqual([0, 0, 0, 2, 0, 0, 0, 2, 0]);
  });

  test("reads ZBrush's colours, and names of materials", async () => {
    const { mesh } = await read(
      `${TRIANGLE}#MRGB ffff0000ff00ff00ff0000ff\nusemtl oak\nf 1 2 3\nusemtl tin\nf 3 2 1`,
    );
    expect([...mesh.colors]).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1]);
    expect([...mesh.materialIds].map((id) => materialName(mesh, id))).toEqual(['oak', 'tin']);
  });

  test.each([
    [`${TRIANGLE}f 1 2 4`, 'a.obj: The file is damaged: a face uses a vertex that is not among the 3'],
    [`${TRIANGLE}f 1 2 -4`, 'a.obj: line 4, column 7: There is no vertex -4.'],
    [`${TRIANGLE}v 1 two 3`, 'line 4, column 5: There should be a number here, not "two".'],
    [`${TRIANGLE}f 1 2`, 'cut short'],
    [`${TRIANGLE}v nan 0 0\nf 1 2 4`, 'not a finite number'],
    ['<html>Not found</html>', 'a.obj: It is named as OBJ, but does not begin like it.'],
  ])('refuses %j', (text, message) => expect(read(text, 'a.obj')).rejects.toThrow(message));
});

test('a binary STL may begin with "solid", and a text one has a part for each solid', async () => {
  const binary = write('a.stl', sampleMesh());
  binary.write('solid facet '.padEnd(80));
  expect(areaOf((await read(binary)).mesh)).toBeCloseTo(28);
  await expect(read(binary.subarray(0, -1))).rejects.toThrow('cut short');
  const solid = (name) =>
    `SOLID ${name}\nfacet normal 0 0 1\nouter loop\n${TRIANGLE.replaceAll('v', 'vertex')}endloop\nendfacet\nendsolid\n`;
  expect((await read(solid('a') + solid('b c'))).mesh.parts.map(({ name }) => name)).toEqual(['a', 'b c']);
  await expect(read(solid('a').slice(0, -10))).rejects.toThrow('cut short');
});

const PLY_TYPES = {
  char: 'Int8',
  uchar: 'Uint8',
  short: 'Int16',
  ushort: 'Uint16',
  int: 'Int32',
  uint: 'Uint32',
  float: 'Float32',
  double: 'Float64',
};

test.each(Object.entries(PLY_TYPES))(
  'a PLY all of %s, under either name and in either byte order',
  async (type, kind) => {
    const size = parseInt(/\d+/.exec(kind)) / 8;
    const numbers = [0, 0, 0, 2, 0, 0, 0, 100, 0, 3, 2, 0, 1];
    for (const [name, order] of [
      [type, 'little'],
      [kind.toLowerCase(), 'big'],
    ]) {
      const view = new DataView(new ArrayBuffer(size * numbers.length));
      numbers.forEach((number, at) => view[`set${kind}`](size * at, number, order === 'little'));
      const axes = [...'xyz'].map((axis) => `property ${name} ${axis}\r\n`).join('');
      const header = `ply\r\nformat binary_${order}_endian 1.0\r\nelement vertex 3\r\n${axes}element face 1\r
property list ${name} ${name} vertex_indices\r\nend_header \r\n`;
      const { mesh } = await read(Buffer.concat([Buffer.from(header), Buffer.from(view.buffer)]));
      expect([...mesh.positions, 3, ...mesh.triangles]).toEqual(numbers);
    }
  },
);

test("a PLY's strips are triangles that all face one way", async () => {
  const { mesh, warnings } = await read(`ply\nformat ascii 1.0\nelement vertex 5\nproperty float x
property float y\nproperty float z\nelement tristrips 1\nproperty list int int vertex_indices\nend_header
0 0 3 1 0 3 0 1 3 1 1 3 0 2 3\n9 0 1 2 3 -1 2 3 4 4`);
  expect([mesh.triangles.length, volumeOf(mesh), warnings]).toEqual([9, 1.5, []]);
});

test('a long outline is split exactly, and one that goes round and round is not searched for ears', async () => {
  const teeth = Array.from({ length: 300 }, (_, at) => `v ${at} ${1 + (at % 2)} 0\n`).join('');
  const corners = Array.from({ length: 302 }, (_, at) => at + 1).join(' ');
  expect(areaOf((await read(`${teeth}v 299 0 0\nv 0 0 0\nf ${corners}`)).mesh)).toBeCloseTo(1.5 * 299);
  expect((await read(`${TRIANGLE}f${' 1 2 3'.repeat(6000)}`)).mesh.triangles.length).toBe(3 * 17_998);
});

test('an OBJ line may go on straight after a word, and lone points are not left out unsaid', async () => {
  const { mesh, warnings } = await read(`${TRIANGLE}p 1\nf\\\n1 2\\\r\n3`);
  expect([areaOf(mesh), warnings]).toEqual([2, ['Its points that are in no face are left out.']]);
});

test('a text PLY that does not keep to its header is refused', async () => {
  const text =
    'ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n1 2 3\n';
  expect((await read(text)).particles.count).toBe(1);
  await expect(read(`${text}4 5 6`)).rejects.toThrow(
    'line 9, column 1: There are more rows than the header says.',
  );
  await expect(read(text.replace('element', 'elemnt'))).rejects.toThrow('no keyword "elemnt"');
});

describe('glTF', () => {
  const bin = new Uint8Array(Float32Array.of(0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1).buffer);
  const gltf = (more = {}) =>
    JSON.stringify({
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [
        { translation: [10, 0, 0], scale: [-2, 2, 2], children: [1] },
        { name: 'sheet', mesh: 0, translation: [0, 1, 0] },
      ],
      meshes: [{ primitives: [{ mode: 5, attributes: { POSITION: 0 } }] }],
      images: [{ uri: 'missing.png' }],
      accessors: [{ bufferView: 0, componentType: 5126, type: 'VEC3', count: 4 }],
      bufferViews: [{ buffer: 0, byteLength: 48 }],
      buffers: [{ uri: 'my%20data.bin', byteLength: 48 }],
      ...more,
    });

  test('a strip in an outer buffer, under a mirroring parent, still faces +Z', async () => {
    const { mesh } = await read(gltf(), 'in/a.gltf', { 'in/my data.bin': bin });
    expect(boundsOf(mesh.positions)).toEqual({ min: [8, 2, 2], max: [10, 4, 2] });
    expect(volumeOf(mesh)).toBeCloseTo((4 * 2) / 3);
    expect(mesh.parts).toEqual([
      { name: 'sheet', path: ['node', 'sheet'], firstTriangle: 0, triangleCount: 2 },
    ]);
  });

  const meshOf = async (more) => (await read(gltf(more), 'a.gltf', { 'my data.bin': bin })).mesh;

  test('a matrix may shear, and flatten', async () => {
    const matrix = [1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 7, 1];
    const { positions } = await meshOf({ nodes: [{ mesh: 0, matrix }] });
    expect(boundsOf(positions)).toEqual({ min: [0, 0, 7], max: [3, 1, 7] });
  });

  test('of many scenes that each name a node many times, the chosen one has it once', async () => {
    const scenes = [...new Array(30_000).fill({ nodes: [0] }), { nodes: new Array(50_000).fill(1) }];
    const { positions } = await meshOf({ scenes, scene: 30_000 });
    expect([positions.length, boundsOf(positions).min]).toEqual([12, [0, 1, 1]]);
  });

  test('one accessor may have several meanings', async () => {
    const attributes = { POSITION: 0, TEXCOORD_0: 0 };
    const { uvSets } = await meshOf({ meshes: [{ primitives: [{ mode: 6, attributes }] }] });
    expect([...uvSets[0]]).toEqual([0, 1, 1, 1, 0, 0, 1, 0]);
  });

  test('a sparse accessor, as a fan, at each instance', async () => {
    const { positions } = await meshOf({
      extensionsUsed: ['EXT_mesh_gpu_instancing'],
      nodes: [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 1 } } } }],
      meshes: [{ primitives: [{ mode: 6, attributes: { POSITION: 0 } }] }],
      accessors: [
        // Three zeros, of which the first is replaced by (0, 0, 1).
        {
          componentType: 5126,
          type: 'VEC3',
          count: 3,
          sparse: { count: 1, indices: { bufferView: 0, componentType: 5121 }, values: { bufferView: 0 } },
        },
        { bufferView: 0, componentType: 5126, type: 'VEC3', count: 2 },
      ],
    });
    expect([...positions]).toEqual([0, 0, 2, 0, 0, 1, 0, 0, 1, 1, 0, 2, 1, 0, 1, 1, 0, 1]);
  });

  test.each([
    [{ scenes: [{ nodes: [5] }] }, '(a part of it is missing, or of the wrong kind).'],
    [{ buffers: [{ uri: 'gone.bin', byteLength: 48 }] }, 'It needs "gone.bin" beside it.'],
    [{ buffers: [{ uri: '../my data.bin', byteLength: 48 }] }, 'outside its own folder'],
    [{ accessors: [{ componentType: 5126, type: 'VEC3', count: 1e8 }] }, 'more data than its buffers hold'],
    [{ extensionsRequired: ['ACME_geometry'] }, 'needs the extension ACME_geometry'],
  ])('refuses %j', (more, message) =>
    expect(read(gltf(more), 'a.gltf', { 'my data.bin': bin })).rejects.toThrow(message),
  );
});

test('a text FBX: a concave polygon, turned about a pivot, under a parent', async () => {
  const text = `; FBX 7.4.0 project file
    FBXHeaderExtension: { FBXVersion: 7400 }
    GlobalSettings: { Properties70: { P: "UpAxis", "int", "Integer", "",2 } }
    Objects: {
      Geometry: 1, "Geometry::", "Mesh" { Vertices: *12 { a: 0,0,0,2,1,0,4,0,0,
        2,3,0 } PolygonVertexIndex: *4 { a: 0,1,2,-4 } }
      Model: 2, "Model::dart", "Mesh" { Properties70: {
        P: "Lcl Rotation", "Lcl Rotation", "", "A",0,0,90
        P: "RotationPivot", "Vector3D", "Vector", "",4,0,0 } }
      Model: 3, "Model::holder", "Null" { Properties70: { P: "Lcl Translation", "Lcl Translation", "", "A",0,0,5 } }
    }
    Connections: { C: "OO",3,0 C: "OO",2,3 C: "OO",1,2 }`;
  const { mesh, upAxis, metersPerUnit } = await read(text);
  const { min, max } = boundsOf(mesh.positions);
  expect([areaOf(mesh), ...min, ...max]).toEqual(
    [4, 1, -4, 5, 4, 0, 5].map((value) => expect.closeTo(value)),
  );
  expect([mesh.parts[0].name, upAxis, metersPerUnit]).toEqual(['dart', 'z', 0.01]);
  await expect(read(text.slice(0, -20))).rejects.toThrow('cut short');
  await expect(read(text.replace('7400', '6100'))).rejects.toThrow('This is FBX 6.1');
});
