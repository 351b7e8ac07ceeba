import { SpindriftError } from '../problem.ts';
import { deflated } from './deflate.ts';
import { KIND_WORDS, type ContentKind, type Contents, type Written } from './format.ts';
import { extensionsToWrite, formatByExtension } from './list.ts';
import { sourceOf } from './particle-table.ts';

/** A file's bytes, a piece at a time, in the format that its name asks for. */
export function writeAs<Kind extends ContentKind>(
  path: string,
  kind: Kind,
  ...written: Written<Kind>
): Iterable<Uint8Array> {
  const write = formatByExtension(path)?.write[kind];
  if (!write) {
    const extensions = extensionsToWrite(kind).join(', ');
    throw new SpindriftError(`To hold ${KIND_WORDS[kind]}, its name must end in one of ${extensions}.`, {
      file: path,
    });
  }
  return /\.gz$/i.test(path) ? deflated(write(...written), 'gzip') : write(...written);
}

export function writeContents(path: string, contents: Contents): Iterable<Uint8Array> {
  if (contents.kind === 'mesh') return writeAs(path, 'mesh', contents.mesh);
  const source = sourceOf(contents.particles);
  return writeAs(path, 'particles', [source], source.channels);
}
