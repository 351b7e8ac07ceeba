// HDF5, through h5wasm. The library reads from a file system of its own, in which a file here stands for a source.
import * as h5wasm from 'h5wasm';

import { SpindriftError } from '../../problem.ts';
import { cutShort, damaged } from '../binary.ts';
import type { ByteSource } from '../byte-source.ts';
import type { Attribute, Dataset, Group } from './container.ts';

const CLASS = { integer: 0, real: 1 };

/** Emscripten's number for a failure to read. */
const IO_ERROR = 29;

interface Mounted {
  /** Weak, or the last file's bytes would stay in memory. Whoever reads from it holds it. */
  source: WeakRef<ByteSource>;
  path: string;
  file?: h5wasm.File;
  /** What the source threw. */
  failure?: unknown;
}

/** The library has one file open at a time, which is opened again when it is next needed, so nobody has to close it. */
let current: Mounted | undefined;
let mounts = 0;

/** Each is a new file to the library, which would otherwise trust what it remembers of one that failed to close. */
function mount(source: WeakRef<ByteSource>, size: number): Mounted {
  const files = h5wasm.FS!;
  const mounted: Mounted = { source, path: `/source-${mounts++}.f3d` };
  const read = (_stream: unknown, memory: Int8Array, offset: number, most: number, at: number): number => {
    const length = Math.max(0, Math.min(most, size - at));
    try {
      if (length > 0) source.deref()!.read(at, new Uint8Array(memory.buffer, offset, length));
      return length;
    } catch (error) {
      // Thrown through the library, it would leave that half way through a call.
      mounted.failure = error;
      throw new (files as unknown as { ErrnoError: new (code: number) => Error }).ErrnoError(IO_ERROR);
    }
  };
  files.writeFile(mounted.path, '');
  const node = files.lookupPath(mounted.path, {}).node as unknown as { stream_ops: object };
  Object.assign(node, { usedBytes: size, stream_ops: { ...node.stream_ops, read } });
  return mounted;
}

/**
 * An error unwinds the library without moving its stack back, so some thousands of them would overflow it.
 * Emscripten's `ccall` is the one way in that restores the stack, which it does if it has put text there.
 */
function keepingStack<T>(work: () => T): T {
  let outcome: { value: T } | { error: unknown } | undefined;
  const _spindriftWork = (): void => {
    try {
      outcome = { value: work() };
    } catch (error) {
      outcome = { error };
    }
  };
  Object.assign(h5wasm.Module, { _spindriftWork }).ccall('spindriftWork', null, ['string'], ['text']);
  if ('error' in outcome!) throw outcome.error;
  return outcome!.value;
}

function close(): void {
  if (!current) return;
  try {
    keepingStack(() => current!.file?.close());
  } catch {
    // A file that cannot be closed has already been reported as damaged.
  }
  const files = h5wasm.FS!;
  // The library never lets go of a file that it failed on, nor of the one that it words each error in.
  const { streams } = files as unknown as { streams: (FS.FSStream & { path: string })[] };
  for (const stream of streams)
    if (stream?.path === current.path || stream?.path.startsWith('/tmp/tmpfile_')) files.close(stream);
  files.unlink(current.path);
  current = undefined;
}

function withFile<T>(source: ByteSource, work: (file: h5wasm.File) => T): T {
  if (current?.source.deref() !== source) close();
  const mounted = (current ??= mount(new WeakRef(source), source.length));
  try {
    return keepingStack(() => work((mounted.file ??= new h5wasm.File(mounted.path, 'r'))));
  } catch (error) {
    const cause = mounted.failure ?? error;
    close();
    if (cause instanceof SpindriftError) throw cause;
    throw /truncated file/.test(String(cause)) ? cutShort('its layers') : damaged('HDF5 cannot read it');
  }
}

function attributeOf({ metadata, value }: h5wasm.Attribute): Attribute | undefined {
  if (typeof value === 'string') return { text: value };
  if (metadata.type > CLASS.real || value === null) return undefined;
  const numbers =
    typeof value === 'object' ? Array.from(value as ArrayLike<number>, Number) : [Number(value)];
  return { numbers, isWhole: metadata.type === CLASS.integer };
}

function datasetAt(source: ByteSource, path: string): Dataset | undefined {
  const { shape, type, size, littleEndian } = withFile(
    source,
    (file) => new h5wasm.Dataset(file.file_id, path).metadata,
  );
  // Field3D saves halves as 16-bit integers.
  const isKnown = type === CLASS.integer ? size <= 2 : type === CLASS.real && (size === 4 || size === 8);
  if (!shape || !isKnown || shape.length > 2) return undefined;
  const read = (first: number, count: number): Uint8Array => {
    const values = withFile(source, (file) => {
      const dataset = new h5wasm.Dataset(file.file_id, path);
      const row = first / count;
      return dataset.slice([shape.length === 1 ? [first, first + count] : [row, row + 1]]) as Int8Array;
    });
    if (values.length !== count) throw damaged('a block has the wrong length');
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  };
  if (!littleEndian && size > 1)
    throw new SpindriftError('Its values are big-endian, which Spindrift does not read.');
  return { scalars: shape.reduce((product, side) => product * side, 1), scalarBytes: size, read };
}

/** Links, which could lead to other files, are not followed. */
function groupAt(source: ByteSource, path: string): Group {
  return withFile(source, (file) => {
    const group = new h5wasm.Group(file.file_id, path || '/');
    const attributes = new Map<string, Attribute>();
    for (const [name, stored] of Object.entries(group.attrs)) {
      const attribute =
        stored.metadata.vlen || stored.metadata.total_size > 16 ? undefined : attributeOf(stored);
      if (attribute) attributes.set(name, attribute);
    }
    const kinds = new Map(group.keys().map((name) => [name, group.get_type(`${path}/${name}`)]));
    const { H5G_GROUP, H5G_DATASET } = h5wasm.Module;
    return {
      attributes,
      groupNames: [...kinds.keys()].filter((name) => kinds.get(name) === H5G_GROUP),
      group: (name) => (kinds.get(name) === H5G_GROUP ? groupAt(source, `${path}/${name}`) : undefined),
      dataset: (name) => (kinds.get(name) === H5G_DATASET ? datasetAt(source, `${path}/${name}`) : undefined),
    };
  });
}

export async function openHdf5(source: ByteSource): Promise<Group> {
  (await h5wasm.ready).activate_throwing_error_handler();
  return groupAt(source, '');
}
