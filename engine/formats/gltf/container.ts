// A glTF file's JSON and buffers, cut down to its geometry and checked, since glTF-Transform trusts every count.
import { Accessor, GLB_BUFFER, type GLTF, type JSONDocument } from '@gltf-transform/core';

import { LIMITS } from '../../limits.ts';
import { SpindriftError } from '../../problem.ts';
import { Cursor, damaged, UINT32 } from '../binary.ts';
import type { Reading } from '../format.ts';
import { parseJson } from '../json.ts';
import { decodeText } from '../text.ts';
import { BINARY_CHUNK, GLB_MAGIC, JSON_CHUNK } from './write.ts';

export const DRACO = 'KHR_draco_mesh_compression';
export const MESHOPT = 'EXT_meshopt_compression';
const INSTANCING = 'EXT_mesh_gpu_instancing';
const OF_GEOMETRY = [DRACO, MESHOPT, INSTANCING, 'KHR_mesh_quantization'];
const OF_LOOKS = /material|technique|texture|light|animation|xmp/;

/** The most that the compressors, or an accessor of zeros, are believed to save. */
const MOST_EXPANSION = 4096;

type Bytes = Uint8Array<ArrayBuffer>;

function unwrap(bytes: Uint8Array): { text: Uint8Array; binary?: Bytes } {
  const cursor = new Cursor(bytes, true);
  if (cursor.number(UINT32) !== GLB_MAGIC) return { text: bytes };
  const version = cursor.number(UINT32);
  if (version !== 2) throw new SpindriftError(`This is glTF ${version}, and Spindrift reads glTF 2.`);
  const length = cursor.number(UINT32);
  cursor.within = `the ${length} bytes that its header promises`;
  cursor.need(length - cursor.at);
  const chunks = new Map<number, Uint8Array>();
  while (cursor.at < length) {
    const size = cursor.number(UINT32);
    chunks.set(cursor.number(UINT32), cursor.take(size));
  }
  const [text, binary] = [chunks.get(JSON_CHUNK), chunks.get(BINARY_CHUNK)];
  if (!text) throw damaged('it has no JSON chunk');
  return { text, binary: binary && new Uint8Array(binary) };
}

export function bytesOfDataUri(uri: string): Bytes {
  const text = atob(uri.slice(uri.indexOf(',') + 1));
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

async function loadBuffer(uri: string, { readBeside }: Reading): Promise<Bytes> {
  if (uri.startsWith('data:')) return bytesOfDataUri(uri);
  const path = decodeURIComponent(uri);
  if (/^([a-z][-+.\w]*:|[\\/])/i.test(path) || path.split(/[\\/]/).includes('..')) {
    throw new SpindriftError(
      `Its buffer "${uri}" is outside its own folder, and is not read. Export it as .glb.`,
    );
  }
  try {
    return new Uint8Array(await readBeside(path));
  } catch (error) {
    throw new SpindriftError(`It needs "${path}" beside it. ${(error as Error).message}`);
  }
}

function checkCounts({ accessors = [], bufferViews = [] }: GLTF.IGLTF, buffers: (Bytes | undefined)[]): void {
  const checkSpan = (start = 0, length: number, room = 0): void => {
    const isInside = Number.isInteger(start + length) && start >= 0 && length >= 0 && start + length <= room;
    if (!isInside)
      throw new SpindriftError(
        'The file is cut short or damaged: it describes more data than its buffers hold.',
      );
  };
  let budget = Math.min(
    LIMITS.fileBytes,
    MOST_EXPANSION * buffers.reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0),
  );
  const spend = (bytes: number): void => {
    checkSpan(0, bytes, budget);
    budget -= bytes;
  };
  for (const view of bufferViews) {
    const packed = view.extensions?.[MESHOPT] as (GLTF.IBufferView & { count: number }) | undefined;
    const { buffer, byteOffset, byteLength } = packed ?? view;
    checkSpan(byteOffset, byteLength, buffers[buffer]?.length);
    if (!packed) continue;
    spend(packed.count * packed.byteStride!);
    checkSpan(0, view.byteLength, packed.count * packed.byteStride! + 3);
  }
  for (const { type, componentType, count, bufferView, byteOffset, sparse } of accessors) {
    if (typeof type !== 'string' || typeof componentType !== 'number')
      throw damaged('an accessor has no type');
    const size = Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
    spend(count * size);
    if (sparse) checkSpan(0, sparse.count, count);
    if (bufferView === undefined || count === 0) continue;
    const { byteStride = size, byteLength } = bufferViews[bufferView];
    checkSpan(byteOffset, (count - 1) * byteStride + size, byteLength);
  }
}

/** The second parser is slower, but says where a fault is. */
function jsonIn(bytes: Uint8Array): GLTF.IGLTF {
  // Some exporters fill up the JSON chunk with NULs.
  const text = decodeText(bytes).replaceAll('\0', '');
  try {
    return JSON.parse(text) as GLTF.IGLTF;
  } catch {
    return parseJson(text) as GLTF.IGLTF;
  }
}

/** JavaScript's exporters write null for what is not a number. */
const isPlacedByNull = ({ translation, rotation, scale, matrix }: GLTF.INode): boolean =>
  [translation, rotation, scale, matrix].some(
    (parts) => Array.isArray(parts) && parts.some((part) => part === null),
  );

export async function openContainer(bytes: Uint8Array, reading: Reading): Promise<JSONDocument> {
  const { text, binary } = unwrap(bytes);
  const whole = jsonIn(text);
  const { asset, scene = 0, scenes, meshes, accessors, bufferViews, buffers = [] } = whole;
  if (!String(asset?.version).startsWith('2.'))
    throw new SpindriftError('This is not glTF 2, which is the version that Spindrift reads.');
  const unknown = whole.extensionsRequired?.find(
    (name) => !OF_GEOMETRY.includes(name) && !name.match(OF_LOOKS),
  );
  if (unknown)
    throw new SpindriftError(
      `It needs the extension ${unknown.slice(0, 100)}, which Spindrift lacks. Export it without.`,
    );
  if (whole.skins?.length || whole.animations?.length) reading.warn('Its animation and skins are left out.');
  if ([...(meshes ?? []), ...(whole.nodes ?? [])].some(({ weights }) => weights?.some(Boolean)))
    reading.warn('Its morph targets are left out.');
  if (whole.nodes?.some(isPlacedByNull))
    reading.warn("A node's transform has null for a number, which is taken as 0.");
  const resources: JSONDocument['resources'] = binary ? { [GLB_BUFFER]: binary } : {};
  const loaded: (Bytes | undefined)[] = [];
  const byUri = new Map<string, Bytes>();
  for (const [index, buffer] of buffers.entries()) {
    if (buffer.uri === undefined) loaded.push(index === 0 ? binary : undefined);
    else {
      if (!byUri.has(buffer.uri)) byUri.set(buffer.uri, await loadBuffer(buffer.uri, reading));
      loaded.push(byUri.get(buffer.uri));
      buffer.uri = `${index}.bin`;
      resources[buffer.uri] = loaded[index]!;
    }
  }
  const json: GLTF.IGLTF = {
    asset: { ...asset, version: '2.0' },
    ...{ meshes, accessors, bufferViews, buffers },
    // The library's time grows with the square of how often a node is named.
    scenes: scenes?.length ? [{ nodes: [...new Set((scenes[scene] ?? scenes[0]).nodes)] }] : [],
    nodes: whole.nodes?.map(({ skin, camera, children, ...node }) => ({
      ...node,
      children: [...new Set(children)],
    })),
    materials: whole.materials?.map(({ name }) => ({ name })),
    extensionsUsed: whole.extensionsUsed?.filter((name) => OF_GEOMETRY.includes(name)),
  };
  checkCounts(json, loaded);
  return { json, resources };
}
