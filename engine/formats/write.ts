import { Heap } from '../memory/heap.ts';
import { serialMachine, type Machine } from '../memory/tasks.ts';
import type { Channel } from '../particles/channels.ts';
import { SpindriftError } from '../problem.ts';
import { deflated } from './deflate.ts';
import { KIND_WORDS, type ContentKind, type Contents, type Writers, type Written } from './format.ts';
import { extensionsToWrite, formatByExtension } from './list.ts';
import { sourceOf } from './particle-table.ts';
import { ply } from './ply/format.ts';
import { asPlySplats } from './splats/ply.ts';
import type { VolumeWriting } from './volume-file.ts';

function writerFor<Kind extends ContentKind>(path: string, kind: Kind): NonNullable<Writers[Kind]> {
  const write = formatByExtension(path)?.write[kind];
  if (!write) {
    const extensions = extensionsToWrite(kind).join(', ');
    throw new SpindriftError(`To hold ${KIND_WORDS[kind]}, its name must end in one of ${extensions}.`, {
      file: path,
    });
  }
  return write;
}

/** A file's bytes, a piece at a time, in the format that its name asks for. */
export function writeAs<Kind extends ContentKind>(
  path: string,
  kind: Kind,
  ...written: Written<Kind>
): Iterable<Uint8Array> {
  const write = writerFor(path, kind);
  return /\.gz$/i.test(path) ? deflated(write(...written), 'gzip') : write(...written);
}

/** Those of some channels that a file of this name can hold. */
export function channelsFor(
  path: string,
  channels: readonly Channel[],
  warn?: (message: string) => void,
): Channel[] {
  const format = formatByExtension(path);
  const fits = ({ type }: Channel): boolean => type !== 'text' || format?.holdsText === true;
  for (const { name } of channels.filter((channel) => !fits(channel)))
    warn?.(`The channel "${name}" is text, and is left out. A .csv or a .vdb file can hold it.`);
  return channels.filter(fits);
}

/** Grids pass through the machine's heap, and stay there until the heap is dropped. */
export function writeContents(
  path: string,
  contents: Contents,
  machine?: Machine,
  options?: VolumeWriting,
): Iterable<Uint8Array> {
  if (contents.kind === 'mesh') return writeAs(path, 'mesh', contents.mesh);
  if (contents.kind === 'volume') {
    const { volumes } = contents;
    const write = writerFor(path, 'volume');
    machine ??= serialMachine(new Heap());
    return write(machine, volumes.read(machine), { metadata: volumes.metadata, ...options });
  }
  const { particles } = contents;
  const isPlyOfSplats = particles.isSplats && formatByExtension(path) === ply;
  const source = sourceOf(isPlyOfSplats ? asPlySplats(particles) : particles);
  return writeAs(path, 'particles', [source], channelsFor(path, source.channels, options?.warn));
}
