import { unzipSync, Zip, ZipPassThrough } from 'fflate';

import { LIMITS } from '../../../engine/limits.ts';
import { SpindriftError } from '../../../engine/problem.ts';

export function checkZipSize(files: number, bytes: number, advice = ''): void {
  if (files <= LIMITS.zipFiles && bytes <= LIMITS.zipBytes) return;
  const limit = `${LIMITS.zipFiles} files and ${LIMITS.zipBytes / 2 ** 30} GiB`;
  throw new SpindriftError(`A zip may hold at most ${limit}. ${advice}`.trim());
}

/** Files are stored as they are: caches and meshes barely shrink, and would take minutes to try. */
export async function writeZip(files: ReadonlyMap<string, Blob>): Promise<Blob> {
  checkZipSize(
    files.size,
    [...files.values()].reduce((total, { size }) => total + size, 0),
  );
  const parts: Blob[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    parts.push(new Blob([chunk as BlobPart]));
  });
  for (const [name, blob] of files) {
    const entry = new ZipPassThrough(name);
    zip.add(entry);
    const reader = blob.stream().getReader();
    for (let read = await reader.read(); !read.done; read = await reader.read()) entry.push(read.value);
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  return new Blob(parts);
}

export function readZip(bytes: Uint8Array): Map<string, Uint8Array> {
  let [files, total] = [0, 0];
  try {
    // The first pass unpacks nothing, so that a zip past the limit is refused at once.
    unzipSync(bytes, {
      filter({ size, originalSize }) {
        checkZipSize(++files, (total += Math.max(size, originalSize)));
        return false;
      },
    });
    return new Map(Object.entries(unzipSync(bytes)));
  } catch (error) {
    if (error instanceof SpindriftError) throw error;
    throw new SpindriftError('This zip is damaged or cut short.');
  }
}
