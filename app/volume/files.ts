import { bytesAsSource, SourceCursor, type ByteSource } from '../../engine/formats/byte-source.ts';
import { ByteWriter } from '../../engine/formats/byte-writer.ts';
import { f3d } from '../../engine/formats/f3d/format.ts';
import type { Format } from '../../engine/formats/format.ts';
import { nvdb } from '../../engine/formats/nvdb/format.ts';
import { vdb } from '../../engine/formats/vdb/format.ts';
import { openVdb } from '../../engine/formats/vdb/read.ts';
import {
  CODECS,
  gridsToChooseFrom,
  isVolume,
  type GridEntry,
  type VolumeFile,
  type VolumeWriting,
} from '../../engine/formats/volume-file.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { gridMatcher, type Metadatum } from '../../engine/volume/grid.ts';
import type { Pager } from '../../engine/volume/tree/pager.ts';
import { VolumeGrid } from './grid.ts';
import { withMachine } from './memory.ts';
import { PointCloud } from './points.ts';

type FileData = Uint8Array | ArrayBuffer | ByteSource;

export interface VdbContents {
  grids: VolumeGrid[];
  points: PointCloud[];
  metadata: Map<string, Metadatum>;
}

export type VdbWriting = Omit<VolumeWriting, 'amend'>;

export interface VolumeReading {
  /** Picks some: by names in which `*` is any text, or by a test. */
  grids?: string | ((entry: GridEntry, index: number) => boolean);
  /** Leaves the voxels of OpenVDB grids and sparse Field3D layers in the file, until they are read. */
  pager?: Pager;
}

function sourceOf(data: FileData): ByteSource {
  if (data instanceof ArrayBuffer) return sourceOf(new Uint8Array(data));
  if (data instanceof Uint8Array) return bytesAsSource(data);
  if (typeof data?.read === 'function') return data;
  throw new SpindriftError("This takes a file's bytes, not its name.");
}

async function openAny(data: FileData): Promise<VolumeFile> {
  const source = sourceOf(data);
  const raw = String.fromCharCode(...new SourceCursor(source).peek(8));
  const format = [vdb, nvdb, f3d].find(({ recognizes }) =>
    recognizes({ raw, text: raw, length: source.length }),
  );
  if (!format) throw new SpindriftError('This is not an OpenVDB, NanoVDB or Field3D file.');
  return format.open!(source);
}

function read(file: VolumeFile, { grids: choice = '', pager }: VolumeReading): VdbContents {
  const patterns = typeof choice === 'string' ? choice : '';
  const matches = gridMatcher(patterns);
  const wanted = gridsToChooseFrom(file, patterns).filter(
    typeof choice === 'string' ? ({ name }) => matches(name) : choice,
  );
  return withMachine((machine) => {
    const all = file.read(machine, wanted, pager);
    return {
      grids: all.filter(isVolume).map((grid) => new VolumeGrid(grid)),
      points: all.flatMap((grid) => (isVolume(grid) ? [] : new PointCloud(grid))),
      metadata: new Map(file.metadata),
    };
  });
}

/** What a file holds, with no voxels read. */
export function listVdb(data: FileData): readonly GridEntry[] {
  return openVdb(sourceOf(data)).grids;
}

export function readVdb(data: FileData, options: VolumeReading = {}): VdbContents {
  return read(openVdb(sourceOf(data)), options);
}

/** As `listVdb`, for a file of any of the three formats. */
export async function listVolumes(data: FileData): Promise<readonly GridEntry[]> {
  return (await openAny(data)).grids;
}

/** As `readVdb`, for a file of any of the three formats. There is a warning for each thing that is left out. */
export async function readVolumes(
  data: FileData,
  options: VolumeReading = {},
): Promise<VdbContents & { warnings: string[] }> {
  const file = await openAny(data);
  return { ...read(file, options), warnings: [...(file.warnings ?? [])] };
}

function write(
  format: Format,
  grids: readonly (VolumeGrid | PointCloud)[],
  { codec = 'blosc', half, metadata, warn }: VdbWriting,
): Uint8Array {
  if (!CODECS.includes(codec))
    throw new SpindriftError(`The codec is one of ${CODECS.join(', ')}, and not "${codec}".`);
  const given = grids.map((grid) =>
    grid instanceof PointCloud ? PointCloud.unwrap(grid) : VolumeGrid.unwrap(grid),
  );
  const writer = new ByteWriter();
  const amend = (at: number, bytes: Uint8Array): void => writer.bytes.set(bytes, at);
  withMachine((machine) => {
    for (const piece of format.write.volume!(machine, given, { codec, half, metadata, warn, amend }))
      writer.append(piece);
  });
  return writer.written.slice();
}

export function writeVdb(grids: readonly (VolumeGrid | PointCloud)[], options: VdbWriting = {}): Uint8Array {
  return write(vdb, grids, options);
}

export function writeNvdb(
  grids: readonly VolumeGrid[],
  options: Omit<VdbWriting, 'metadata'> = {},
): Uint8Array {
  return write(nvdb, grids, options);
}
