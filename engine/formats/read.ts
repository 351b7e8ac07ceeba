import type { ReadFile } from '../assets.ts';
import { LIMITS } from '../limits.ts';
import { blaming, problemsOf, SpindriftError } from '../problem.ts';
import { SourceCursor, type ByteSource } from './byte-source.ts';
import { farPositionsWarning } from './far-positions.ts';
import { foreignRefusal } from './foreign.ts';
import type { Contents, Format, Head } from './format.ts';
import { inflate } from './inflate.ts';
import { formatByExtension, FORMATS } from './list.ts';
import { asUtf8 } from './text.ts';
import type { VolumeFile } from './volume-file.ts';

/** Enough to see past any comments at the top of a text file. */
const HEAD_BYTES = 65_536;

export type FileContents = Contents & {
  format: string;
  /** A sentence for each thing in the file that was left out. */
  warnings: string[];
};

function headOf(bytes: Uint8Array): Head {
  const start = bytes.subarray(0, HEAD_BYTES);
  return {
    raw: String.fromCharCode(...bytes.subarray(0, 128)),
    text: new TextDecoder().decode(asUtf8(start)),
    length: bytes.length,
  };
}

function formatOf(bytes: Uint8Array, path: string): Format {
  if (bytes.length === 0) throw new SpindriftError('The file is empty.');
  const head = headOf(bytes);
  if (head.text.startsWith('version https://git-lfs')) {
    throw new SpindriftError('This is a Git LFS pointer, not the file itself. Run "git lfs pull".');
  }
  const format = FORMATS.find((candidate) => candidate.recognizes(head));
  if (format) return format;
  const named = formatByExtension(path);
  const names = FORMATS.map(({ name }) => name).join(', ');
  const doubt = named ? `It is named as ${named.name}, but does not begin like it. ` : '';
  throw new SpindriftError(`${doubt}This is in no format that Spindrift reads: ${names}.`);
}

async function unpacked(bytes: Uint8Array, path: string): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  // Something foreign is refused by its start, before all of it is unpacked.
  formatOf(await inflate(bytes, 'gzip', HEAD_BYTES), path);
  return inflate(bytes, 'gzip', LIMITS.fileBytes);
}

export function checkFileSize(length: number, file?: string): void {
  if (length > LIMITS.fileBytes) throw new SpindriftError('It is larger than the limit of 2 GiB.', { file });
}

/** Grids are decoded later, by which time only this knows the file's name. */
function named(volumes: VolumeFile, file?: string): VolumeFile {
  return {
    metadata: volumes.metadata,
    grids: volumes.grids,
    batched: () => blaming({ file }, () => volumes.batched?.() ?? []),
    warnings: volumes.warnings,
    read: (...choice) => blaming({ file }, () => volumes.read(...choice)),
    readPoints: () => blaming({ file }, () => volumes.readPoints()),
  };
}

/** `undefined` unless the file is of a format that can be read a range at a time. */
export async function openContents(
  source: ByteSource,
  file?: string,
): Promise<(FileContents & Contents<'volume'>) | undefined> {
  try {
    const head = { ...headOf(new SourceCursor(source).peek(HEAD_BYTES)), length: source.length };
    const format = FORMATS.find((candidate) => candidate.open && candidate.recognizes(head));
    if (!format) return undefined;
    const volumes = named(await format.open!(source), file);
    return {
      kind: 'volume',
      volumes,
      format: format.name,
      warnings: [...(volumes.warnings ?? [])],
    };
  } catch (error) {
    throw new SpindriftError(problemsOf(error, { file }));
  }
}

/** Reads a file of any format, which it tells by the content. `read` is for the files that this one names. */
export async function readContents(packed: Uint8Array, path: string, read: ReadFile): Promise<FileContents> {
  const warnings = new Set<string>();
  const folder = path.replace(/[^\\/]*$/, '');
  try {
    const bytes = await unpacked(packed, path);
    checkFileSize(bytes.length);
    const format = formatOf(bytes, path);
    const contents = await format.read(bytes, {
      readBeside: (name) => read(folder + name),
      warn: (message) => warnings.add(message),
    });
    if (contents.kind === 'volume') {
      contents.volumes = named(contents.volumes, path);
      for (const warning of contents.volumes.warnings ?? []) warnings.add(warning);
    }
    const far = farPositionsWarning(contents);
    if (far) warnings.add(far);
    // Krakatoa gives an unknown unit as 0.
    if (!(contents.metersPerUnit! > 0 && contents.metersPerUnit! < Infinity)) delete contents.metersPerUnit;
    return { ...contents, format: format.name, warnings: [...warnings] };
  } catch (error) {
    // Only now, since the formats with no signature may begin with anything.
    const cause = foreignRefusal(headOf(packed)) ?? error;
    throw Object.assign(new SpindriftError(problemsOf(cause, { file: path })), { cause });
  }
}
