// Meshes and particles on disk.
import type { Contents } from '../../engine/formats/format.ts';
import type { FileContents } from '../../engine/formats/read.ts';
import { writeContents } from '../../engine/formats/write.ts';
import { problemsOf, SpindriftError } from '../../engine/problem.ts';
import { readWholeFile, writeWholeFile } from './files.ts';

/** Reads a mesh or particles in any format that `docs/formats.md` lists, whatever the file's name. */
export async function loadFile(file: string): Promise<FileContents> {
  const { checkFileSize, readContents } = await import('../../engine/formats/read.ts');
  const read = (path: string): Promise<Uint8Array> =>
    readWholeFile(path, (bytes) => checkFileSize(bytes, path));
  return readContents(await read(file), file, read);
}

/** Writes in the format that the extension names. After a failure there is no file. */
export async function saveFile(file: string, contents: Contents): Promise<void> {
  try {
    await writeWholeFile(file, writeContents(file, contents));
  } catch (error) {
    throw new SpindriftError(problemsOf(error, { file }));
  }
}
