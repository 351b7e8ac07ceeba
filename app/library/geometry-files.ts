// Meshes, particles and volumes on disk.
import type { Contents } from '../../engine/formats/format.ts';
import type { FileContents } from '../../engine/formats/read.ts';
import type { VolumeWriting } from '../../engine/formats/volume-file.ts';
import { writeContents } from '../../engine/formats/write.ts';
import { problemsOf, SpindriftError } from '../../engine/problem.ts';
import { createNodePool } from '../../workers/node/pool.ts';
import { fileAsSource, readWholeFile, writeWholeFile } from './files.ts';

/**
 * Reads a file in any format that `docs/formats.md` lists, whatever its name. Of volumes, it reads the list of
 * grids, and their voxels come from the disk when they are needed.
 */
export async function loadFile(file: string): Promise<FileContents> {
  const { checkFileSize, openContents, readContents } = await import('../../engine/formats/read.ts');
  const read = (path: string): Promise<Uint8Array> =>
    readWholeFile(path, (bytes) => checkFileSize(bytes, path));
  const source = await fileAsSource(file);
  return (source && (await openContents(source, file))) ?? readContents(await read(file), file, read);
}

/** Writes in the format that the extension names. After a failure there is no file. The options are for volumes. */
export async function saveFile(
  file: string,
  contents: Contents,
  { codec, half, warn }: Pick<VolumeWriting, 'codec' | 'half' | 'warn'> = {},
): Promise<void> {
  const pool = contents.kind === 'volume' ? createNodePool() : undefined;
  try {
    await writeWholeFile(file, (amend) => writeContents(file, contents, pool, { codec, half, warn, amend }));
  } catch (error) {
    throw new SpindriftError(problemsOf(error, { file }));
  } finally {
    pool?.dispose();
  }
}
