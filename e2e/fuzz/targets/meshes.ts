import {
  binaryFbx,
  geometryOf,
  modelOf,
  sceneOf,
  textFbx,
} from '../../../engine/formats/fbx/testing/write.ts';
import { sampleMesh, sampleParticles, write } from '../../../engine/formats/testing/files.ts';
import { asGlbChunks, corpus, whole } from '../samples.ts';
import { reading } from './contents.ts';

const DART = [0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 3, 0, 1, 2, 0];

export function obj() {
  const odd = `o a\nv 0 0 0 1 0 0\nv 2 1 0\nv 4 0 \\\n0\nv 2 3 0\nv 1 2 0\nvt 0 1\nvn 0 0 1\n#MRGB ff102030
usemtl b\ng c\nf -5/1/1 2//1 3/-1 4 5\nl 1 2\np 1\n`;
  return reading(...[write('a.obj', sampleMesh()), odd, ...corpus(/\.obj$/)].map(whole));
}

export function stl() {
  const facet =
    'facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1e0 0\nendloop\nendfacet\n';
  const text = `solid a\n${facet}${facet}endsolid a\n`.repeat(2);
  return reading(...[write('a.stl', sampleMesh()), text, ...corpus(/\.stl$/)].map(whole));
}

export function ply() {
  const text = `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty double y\nproperty short z
element face 1\nproperty list uchar int vertex_indices\nproperty list uint float texcoord\nproperty uchar red
property uchar green\nproperty uchar blue\nproperty int material_index\nelement tristrips 1
property list int int vertex_indices\nend_header
0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3 8 0 0 1 0 1 1 0 1 255 0 0 2\n8 0 1 3 2 -1 0 1 2\n`;
  const files = [write('a.ply', sampleMesh()), write('a.ply', sampleParticles()), text];
  return reading(...[...files, ...corpus(/ply\/.*\.ply$/)].map(whole));
}

export function fbx() {
  const layer = (kind, name, mapping, values, indices) => [
    `LayerElement${kind}`,
    [0],
    ['MappingInformationType', [mapping]],
    ['ReferenceInformationType', ['IndexToDirect']],
    [name, [values]],
    ...(indices ? [[indices, [Int32Array.of(0, 1, 0, 1, 0)]]] : []),
  ];
  const layers = [
    layer('Normal', 'Normals', 'ByVertice', Float64Array.from(DART)),
    layer('UV', 'UV', 'ByPolygonVertex', Float64Array.of(0, 0, 1, 1), 'UVIndex'),
    layer('Color', 'Colors', 'ByPolygon', new Float64Array(8), 'ColorIndex'),
    layer('Material', 'Materials', 'AllSame', Int32Array.of(0)),
  ];
  const objects = [
    geometryOf(1, DART, [0, 1, 2, 3, -5], ...layers),
    modelOf(2, 'dart', { 'Lcl Rotation': [0, 0, 90], RotationOrder: 2, RotationActive: 1, InheritType: 2 }),
    modelOf(3, 'holder', { 'Lcl Scaling': [1, 2, -3], GeometricTranslation: [0, 1, 0] }),
    ['Material', [4n, 'steel', '']],
  ];
  const links = ['30', '23', '12', '13', '42'].map((pair) => [...pair]);
  const scene = sceneOf(objects, links, { UpAxis: 2, UnitScaleFactor: 100 });
  const files = [textFbx(scene), binaryFbx(scene), binaryFbx(scene, { version: 7500, isPacked: true })];
  return reading(...[...files, ...corpus(/\.fbx$/)].map(whole));
}

/** Draco's decoder is loaded only by the built package, and is not ours. */
export function gltf() {
  const data = Buffer.concat(
    [Float32Array.from(DART), Uint16Array.of(0, 1, 2, 3)].map(({ buffer }) => Buffer.from(buffer)),
  );
  const points = { bufferView: 0, componentType: 5126, type: 'VEC3', count: 5 };
  const sparse = { count: 2, indices: { bufferView: 1, componentType: 5123 }, values: { bufferView: 0 } };
  const text = JSON.stringify({
    asset: { version: '2.0' },
    extensionsUsed: ['EXT_mesh_gpu_instancing'],
    scenes: [{ nodes: [0] }],
    nodes: [
      { matrix: [1, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, 0, 1, 2, 3, 1], children: [1] },
      { mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0 } } } },
    ],
    meshes: [
      {
        weights: [0.5],
        primitives: [
          { mode: 5, attributes: { POSITION: 0, COLOR_0: 1 }, targets: [{ POSITION: 1 }] },
          { mode: 6, attributes: { POSITION: 1, NORMAL: 0 }, indices: 2 },
        ],
      },
    ],
    accessors: [
      points,
      { ...points, sparse },
      { bufferView: 1, componentType: 5123, type: 'SCALAR', count: 4 },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 60, byteStride: 12 },
      { buffer: 0, byteOffset: 60, byteLength: 8 },
    ],
    buffers: [{ uri: `data:;base64,${data.toString('base64')}`, byteLength: 68 }],
  });
  const binary = [write('a.glb', sampleMesh()), ...corpus(/(?<!draco)\.glb$/)];
  return reading(whole(text), whole(text), whole(binary[0]), ...binary.map(asGlbChunks));
}
