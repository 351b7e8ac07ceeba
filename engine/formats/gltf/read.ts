import {
  Logger,
  WebIO,
  type Accessor,
  type Document,
  type JSONDocument,
  type Material,
  type Node,
  type Primitive,
} from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
  type InstancedMesh,
} from '@gltf-transform/extensions';

import {
  asOnePart,
  checkTriangleCount,
  completeNormals,
  extractPart,
  mergeMeshes,
  transformMesh,
} from '../../geometry/combine.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import {
  composeTransforms,
  IDENTITY_TRANSFORM,
  transformFrom,
  type Transform,
} from '../../geometry/transform.ts';
import { LIMITS } from '../../limits.ts';
import { srgbFromLinear } from '../../math/color.ts';
import type { Quaternion } from '../../math/quaternion.ts';
import type { Vector3 } from '../../math/vector.ts';
import { SpindriftError } from '../../problem.ts';
import { UniqueNames } from '../../unique-names.ts';
import { damaged, isAccident } from '../binary.ts';
import type { Reading } from '../format.ts';
import { withMaterials } from '../materials.ts';
import { checkIndices, checkPositions } from '../polygons.ts';
import { DRACO, MESHOPT, openContainer } from './container.ts';
import { flipUvs } from './write.ts';

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

/** Primitives may share an accessor, which is then converted once for each meaning that it has. */
class Floats {
  private readonly known = new Map<Accessor, Record<string, Float32Array>>();

  of(
    primitive: Primitive,
    meaning: string,
    size: number,
    convert = (values: Float32Array) => values,
  ): Float32Array | undefined {
    const accessor = primitive.getAttribute(meaning);
    if (!accessor) return undefined;
    const known = this.known.get(accessor) ?? {};
    this.known.set(accessor, known);
    if (known[meaning]) return known[meaning];
    if (accessor.getElementSize() < size) throw damaged(`its ${meaning} has too few numbers for a vertex`);
    const values = new Float32Array(size * accessor.getCount());
    const element: number[] = [];
    for (let entry = 0; entry < accessor.getCount(); entry++) {
      accessor.getElement(entry, element);
      for (let part = 0; part < size; part++) values[size * entry + part] = element[part];
    }
    return (known[meaning] = convert(values));
  }
}

function trianglesOf(primitive: Primitive, vertices: number): Uint32Array {
  const given = primitive.getIndices()?.getArray();
  const indices = given ? new Uint32Array(given) : new Uint32Array(vertices).map((_, at) => at);
  checkIndices(indices, vertices, 'vertex');
  const mode = primitive.getMode();
  if (mode === TRIANGLES) return indices.subarray(0, indices.length - (indices.length % 3));
  return new Uint32Array(3 * Math.max(0, indices.length - 2)).map((_, at) => {
    const [triangle, corner] = [Math.floor(at / 3), at % 3];
    if (mode === FAN) return indices[corner === 0 ? 0 : triangle + corner];
    return indices[triangle + (triangle % 2 === 0 ? corner : 2 - corner)];
  });
}

function meshOfPrimitive(primitive: Primitive, floats: Floats, material: number): Mesh {
  const positions = floats.of(primitive, 'POSITION', 3)!;
  const vertices = positions.length / 3;
  if (primitive.listAttributes().some((accessor) => accessor.getCount() !== vertices)) {
    throw damaged("a primitive's attributes differ in length");
  }
  const uvSets: Float32Array[] = [];
  for (let uvs; (uvs = floats.of(primitive, `TEXCOORD_${uvSets.length}`, 2, flipUvs));) uvSets.push(uvs);
  const triangles = trianglesOf(primitive, vertices);
  const shared: Mesh = {
    positions,
    triangles,
    normals: floats.of(primitive, 'NORMAL', 3),
    uvSets,
    colors: floats.of(primitive, 'COLOR_0', 3, (values) => values.map(srgbFromLinear)),
    materialIds: new Uint32Array(triangles.length / 3).fill(material),
    parts: [],
  };
  const mesh = extractPart(shared, '', 0, triangles.length / 3);
  return { ...mesh, normals: mesh.normals && completeNormals(mesh) };
}

function instancesOf(node: Node): Transform[] {
  const batch = node.getExtension<InstancedMesh>(EXTMeshGPUInstancing.EXTENSION_NAME);
  if (!batch) return [IDENTITY_TRANSFORM];
  const read = <T extends number[]>(name: string, index: number, absent: T): T =>
    batch.getAttribute(name)?.getElement(index, absent) ?? absent;
  return Array.from({ length: batch.listAttributes()[0].getCount() }, (_, index) =>
    transformFrom(
      read<Vector3>('TRANSLATION', index, [0, 0, 0]),
      read<Quaternion>('ROTATION', index, [0, 0, 0, 1]),
      read<Vector3>('SCALE', index, [1, 1, 1]),
    ),
  );
}

interface Place {
  worldFromLocal: Transform;
  path: string[];
}

/** glTF-Transform takes a matrix apart, which loses a shear, and gives no numbers for a scale of 0. */
function parentFromNode(node: Node, matrix?: number[]): Transform {
  if (!matrix) return transformFrom(node.getTranslation(), node.getRotation(), node.getScale());
  const [x, y, z, origin] = [0, 4, 8, 12].map((at): Vector3 => [matrix[at], matrix[at + 1], matrix[at + 2]]);
  return { x, y, z, origin };
}

/** The nodes of the scene that the file opens with, each with its place in the world and in the hierarchy. */
function placedNodes(document: Document, { json }: JSONDocument): Map<Node, Place> {
  const root = document.getRoot();
  const scene = root.listScenes().at(0);
  const tops = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode());
  const matrices = new Map(root.listNodes().map((node, index) => [node, json.nodes![index].matrix]));
  const placed = new Map<Node, Place>();
  const labels = new UniqueNames();
  const origin: Place = { worldFromLocal: IDENTITY_TRANSFORM, path: [] };
  const waiting = tops.toReversed().map((node): [Node, Place] => [node, origin]);
  for (let next; (next = waiting.pop());) {
    const [node, parent] = next;
    if (placed.has(node)) throw damaged('a node is inside itself');
    const parentFromLocal = parentFromNode(node, matrices.get(node));
    const label = labels.take(String(node.getName() || node.getMesh()?.getName() || 'node'));
    placed.set(node, {
      worldFromLocal: composeTransforms(parent.worldFromLocal, parentFromLocal),
      path: [...parent.path.slice(0, LIMITS.nesting), label],
    });
    for (const child of node.listChildren().toReversed()) waiting.push([child, placed.get(node)!]);
  }
  return placed;
}

function meshOfDocument(document: Document, container: JSONDocument, { warn }: Reading): Mesh {
  const materials = document.getRoot().listMaterials();
  const indices = new Map<Material | null, number>(materials.map((material, index) => [material, index]));
  const names = materials.map((material, index) => material.getName() || `material_${index}`);
  const floats = new Floats();
  const shapes = new Map<object, Mesh>();
  const placed: { name: string; path: string[]; shape: Mesh; transform: Transform }[] = [];
  let triangles = 0;
  for (const [node, { worldFromLocal, path }] of placedNodes(document, container)) {
    const source = node.getMesh();
    if (!source) continue;
    if (!shapes.has(source)) {
      const all = source.listPrimitives().filter((primitive) => primitive.getAttribute('POSITION'));
      const surfaces = all.filter((primitive) => [TRIANGLES, STRIP, FAN].includes(primitive.getMode()));
      if (surfaces.length < all.length) warn('Its points and lines are left out.');
      let corners = 0;
      const pieces = surfaces.map((primitive) => {
        corners += (primitive.getIndices() ?? primitive.getAttribute('POSITION')!).getCount();
        checkTriangleCount(triangles + corners / 3);
        if (!indices.has(primitive.getMaterial()) && names.length > 0)
          indices.set(null, names.push('default') - 1);
        return meshOfPrimitive(primitive, floats, indices.get(primitive.getMaterial()) ?? 0);
      });
      shapes.set(source, mergeMeshes(pieces));
    }
    const shape = shapes.get(source)!;
    for (const instance of triangleCount(shape) > 0 ? instancesOf(node) : []) {
      triangles += triangleCount(shape);
      checkTriangleCount(triangles);
      const name = node.getName() || source.getName() || `mesh${placed.length}`;
      placed.push({
        name: String(name),
        path,
        shape,
        transform: composeTransforms(worldFromLocal, instance),
      });
    }
  }
  const mesh = mergeMeshes(
    placed.map(({ name, shape, transform }) => asOnePart(transformMesh(shape, transform), name)),
  );
  if (placed.some(({ path }) => path.length > 1))
    mesh.parts.forEach((part, index) => (part.path = placed[index].path));
  checkPositions(mesh.positions);
  return withMaterials(mesh, names.map(String));
}

async function documentOf(container: JSONDocument): Promise<Document> {
  const { extensionsUsed = [] } = container.json;
  const [draco, meshopt] = await Promise.all([
    extensionsUsed.includes(DRACO) ? import('./draco.ts') : undefined,
    extensionsUsed.includes(MESHOPT) ? import('meshoptimizer/decoder') : undefined,
  ]).catch((error) => {
    throw new SpindriftError(`The decoder for its compression could not be loaded: ${error}`);
  });
  await meshopt?.MeshoptDecoder.ready;
  try {
    return await new WebIO()
      .setLogger(new Logger(Logger.Verbosity.SILENT))
      .registerExtensions([
        KHRDracoMeshCompression,
        EXTMeshoptCompression,
        KHRMeshQuantization,
        EXTMeshGPUInstancing,
      ])
      .registerDependencies({
        'draco3d.decoder': await draco?.dracoDecoder(),
        'meshopt.decoder': meshopt?.MeshoptDecoder,
      })
      .readJSON(container);
  } catch (error) {
    draco?.dropDracoDecoder();
    throw error;
  }
}

/** Each node with a mesh becomes a part, where the hierarchy puts it. */
export async function readGltf(bytes: Uint8Array, reading: Reading): Promise<Mesh> {
  try {
    const container = await openContainer(bytes, reading);
    return meshOfDocument(await documentOf(container), container, reading);
  } catch (error) {
    // JSON can be wrong in more ways than are worth a message each.
    if (error instanceof SpindriftError) throw error;
    const cause = isAccident(error)
      ? 'a part of it is missing, or of the wrong kind'
      : (error as Error).message;
    throw new SpindriftError(`The file is cut short, or is not valid glTF (${cause}).`);
  }
}
