// Files on disk, with messages that name the file and the cause.
import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import {
  mkdir,
  open,
  readdir,
  readFile,
  realpath,
  rename,
  rm,
  stat,
  type FileHandle,
} from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

import { changedFile, type ByteSource } from '../../engine/formats/byte-source.ts';
import type { Amend } from '../../engine/formats/volume-file.ts';
import { checkGraphSize, parseGraph } from '../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../engine/graph/document/serialize.ts';
import type { Graph } from '../../engine/graph/document/types.ts';
import { SpindriftError } from '../../engine/problem.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a part of its path is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is larger than a file may be here',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its links lead in a circle',
};

async function explained<T>(verb: 'read' | 'written', file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new SpindriftError(`It cannot be ${verb}: ${CAUSES[code] ?? message}.`, { file });
  }
}

/** Node's own recursive mkdir never ends where a folder that exists answers "no such file", as /proc does. */
async function makeFolder(folder: string, makesParents = true): Promise<void> {
  try {
    await mkdir(folder);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if ((await stat(folder).catch(() => undefined))?.isDirectory()) return;
    if (code !== 'ENOENT' || dirname(folder) === folder) throw error;
    if (!makesParents) throw Object.assign(error as Error, { code: 'EPERM' });
    await makeFolder(dirname(folder));
    await makeFolder(folder, false);
  }
}

/** Where an input file is, by its path in a graph and the graph's folder. */
export function inputIn(folder: string, path: string): string {
  return resolve(folder, path.replaceAll('\\', '/'));
}

/** `checkSize` may refuse the file before any of it is read. */
export function readWholeFile(file: string, checkSize?: (bytes: number) => void): Promise<Uint8Array> {
  return explained('read', file, async () => {
    const facts = await stat(file);
    // A device may never end.
    if (facts.isCharacterDevice() || facts.isBlockDevice()) {
      throw new SpindriftError('It cannot be read: it is a device, not a file.', { file });
    }
    checkSize?.(facts.size);
    return readFile(file);
  });
}

/** `undefined` for what is not a plain file. It is opened for each range, so that nobody has to close it. */
export function fileAsSource(file: string): Promise<ByteSource | undefined> {
  return explained('read', file, async () => {
    const facts = await stat(file);
    if (!facts.isFile()) return undefined;
    await (await open(file)).close();
    const absolute = resolve(file);
    const read: ByteSource['read'] = (at, into) => {
      let descriptor: number | undefined;
      try {
        descriptor = openSync(absolute, 'r');
        const isWhole = readSync(descriptor, into, 0, into.length, at) === into.length;
        const { mtimeMs, size, ino } = fstatSync(descriptor);
        if (isWhole && mtimeMs === facts.mtimeMs && size === facts.size && ino === facts.ino) return;
      } catch (error) {
        const { code = '', message } = error as NodeJS.ErrnoException;
        if (code !== 'ENOENT')
          throw new SpindriftError(`It cannot be read: ${CAUSES[code] ?? message}.`, { file });
      } finally {
        if (descriptor !== undefined) closeSync(descriptor);
      }
      throw changedFile(file);
    };
    return { length: facts.size, read };
  });
}

const BUFFER_BYTES = 2 ** 21;

/** One buffer is filled while the system writes the other. A piece need last only until the next is asked for. */
async function writePieces(handle: FileHandle, pieces: Iterable<Uint8Array>): Promise<void> {
  const buffers = [Buffer.allocUnsafeSlow(BUFFER_BYTES), Buffer.allocUnsafeSlow(BUFFER_BYTES)];
  let [filled, writing] = [0, Promise.resolve()];
  const flush = async (): Promise<void> => {
    await writing;
    const bytes = buffers.reverse()[1].subarray(0, filled);
    writing = handle
      .write(bytes)
      .then(({ bytesWritten }) =>
        bytesWritten < bytes.length ? handle.writeFile(bytes.subarray(bytesWritten)) : undefined,
      );
    // Its failure is met at the next flush.
    writing.catch(() => undefined);
    filled = 0;
  };
  for (const piece of pieces) {
    for (let at = 0; at < piece.length;) {
      const part = piece.subarray(at, at + BUFFER_BYTES - filled);
      buffers[0].set(part, filled);
      [at, filled] = [at + part.length, filled + part.length];
      if (filled === BUFFER_BYTES) await flush();
    }
  }
  await flush();
  await writing;
}

/** Writes under a temporary name and then renames, so that a file under its own name is always whole. */
export async function writeWholeFile(
  file: string,
  contents: Iterable<Uint8Array> | ((amend: Amend) => Iterable<Uint8Array>),
): Promise<void> {
  const amendments = new Map<number, Uint8Array>();
  const pieces =
    typeof contents === 'function' ? contents((at, bytes) => amendments.set(at, bytes)) : contents;
  return explained('written', file, async () => {
    await makeFolder(dirname(file));
    const temporary = join(dirname(file), `.spindrift-${randomUUID()}`);
    const handle = await open(temporary, 'wx');
    try {
      await writePieces(handle, pieces);
      for (const [at, bytes] of amendments) await handle.write(bytes, 0, bytes.length, at);
      await handle.close();
      await rename(temporary, file);
    } catch (error) {
      await handle.close();
      await rm(temporary, { force: true });
      throw error;
    }
  });
}

export function writeJson(file: string, value: unknown): Promise<void> {
  return writeWholeFile(file, [new TextEncoder().encode(`${JSON.stringify(value, null, 2)}\n`)]);
}

/** Removes the temporary files of a run that was killed. */
export async function removeLeftovers(folder: string): Promise<void> {
  const paths = await readdir(folder, { recursive: true }).catch(() => []);
  for (const path of paths)
    if (/^\.spindrift-[\da-f-]{36}$/.test(basename(path))) await rm(join(folder, path), { force: true });
}

/** The place for an output file. Validation has ruled out `..`, but a link on the way could lead out too. */
export function placeInside(folder: string, path: string): Promise<string> {
  const file = join(folder, path);
  return explained('written', file, async () => {
    await makeFolder(folder);
    const root = await realpath(folder);
    let existing: string | undefined;
    for (let parent = dirname(file); existing === undefined; parent = dirname(parent)) {
      existing = await realpath(parent).catch(() => undefined);
    }
    const inside = relative(root, existing);
    if (isAbsolute(inside) || inside.split(sep)[0] === '..') {
      throw new SpindriftError('A link in this path leaves the output folder.', { file });
    }
    return file;
  });
}

/** Reads a graph file of any released format version. Its nodes are checked when it is run. */
export async function loadGraph(file: string): Promise<Graph> {
  return parseGraph(await readWholeFile(file, (bytes) => checkGraphSize(bytes, file)), file);
}

export function saveGraph(file: string, graph: Graph): Promise<void> {
  return writeWholeFile(file, [new TextEncoder().encode(serializeGraph(graph))]);
}
