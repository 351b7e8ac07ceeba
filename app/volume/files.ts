import { bytesAsSource, type ByteSource } from '../../engine/formats/byte-source.ts';
import { ByteWriter } from '../../engine/formats/byte-writer.ts';
import { openVdb } from '../../engine/formats/vdb/read.ts';
import { writeVdb as writePieces } from '../../engine/formats/vdb/write.ts';
import {
  CODECS,
  isVolume,
  type GridEntry,
  type VolumeFile,
  type VolumeWriting,
} from '../../engine/formats/volume-file.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { gridMatcher, type Metadatum } from '../../engine/volume/grid.ts';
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

function open(data: FileData): VolumeFile {
  if (data instanceof ArrayBuffer) return open(new Uint8Array(data));
  if (data instanceof Uint8Array) return openVdb(bytesAsSource(data));
  if (typeof data?.read === 'function') return openVdb(data);
  throw new SpindriftError("This takes a file's bytes, not its name.");
}

/** What a file holds, with no voxels read. */
export function listVdb(data: FileData): readonly GridEntry[] {
  return open(data).grids;
}

/** `grids` picks some: by names in which `*` is any text, or by a test. */
export function readVdb(
  data: FileData,
  { grids: choice = '' }: { grids?: string | ((entry: GridEntry, index: number) => boolean) } = {},
): VdbContents {
  const file = open(data);
  const matches = gridMatcher(typeof choice === 'string' ? choice : '');
  const wanted = file.grids.filter(typeof choice === 'string' ? ({ name }) => matches(name) : choice);
  return withMachine((machine) => {
    const all = file.read(machine, wanted);
    return {
      grids: all.filter(isVolume).map((grid) => new VolumeGrid(grid)),
      points: all.flatMap((grid) => (isVolume(grid) ? [] : new PointCloud(grid))),
      metadata: new Map(file.metadata),
    };
  });
}

export function writeVdb(
  grids: readonly (VolumeGrid | PointCloud)[],
  { codec = 'blosc', half, metadata }: VdbWriting = {},
): Uint8Array {
  if (!CODECS.includes(codec))
    throw new SpindriftError(`The codec is one of ${CODECS.join(', ')}, and not "${codec}".`);
  const given = grids.map((grid) =>
    grid instanceof PointCloud ? PointCloud.unwrap(grid) : VolumeGrid.unwrap(grid),
  );
  const writer = new ByteWriter();
  const amend = (at: number, bytes: Uint8Array): void => writer.bytes.set(bytes, at);
  withMachine((machine) => {
    for (const piece of writePieces(machine, given, { codec, half, metadata, amend })) writer.append(piece);
  });
  return writer.written.slice();
}
