// A .nvdb file: segments of grids, or bare grids one after another.
import { LIMITS } from '../../limits.ts';
import type { Vector3 } from '../../math/vector.ts';
import { SpindriftError } from '../../problem.ts';
import { isSoundMapping } from '../../volume/mapping.ts';
import { cutShort, damaged, UINT16, UINT32, UINT64 } from '../binary.ts';
import { spanOf } from '../blosc/scratch.ts';
import { bytesAsSource, SourceCursor, type ByteSource } from '../byte-source.ts';
import { MOST_INFLATION } from '../inflate.ts';
import { decodeNames } from '../text.ts';
import { inGrid } from '../vdb/layout.ts';
import { mapNameOf } from '../vdb/maps.ts';
import { fileOfTrees, type TreeEntry, type VolumeFile } from '../volume-file.ts';
import { unpackGrid, unpackStart, type Codec } from './codecs.ts';
import {
  CLASSES,
  CODEC_NAMES,
  ENTRY,
  GRID,
  MAGIC,
  MAJOR_SHIFT,
  MAJOR_VERSION,
  NANO_TYPES,
  NodeLayout,
  SEGMENT,
  TREE,
} from './layout.ts';
import { readTree } from './read-tree.ts';

/** Where a grid is in the file. */
interface Body {
  name: string;
  codec: Codec;
  start: number;
  fileBytes: number;
  gridBytes: number;
}

const nameIn = (bytes: Uint8Array): string => decodeNames(bytes).split('\0', 1)[0];

function checkVersion(version: number): void {
  if (version >>> MAJOR_SHIFT === MAJOR_VERSION) return;
  throw new SpindriftError(
    `It is not in version ${MAJOR_VERSION} of NanoVDB's format, the one that Spindrift reads. Convert it again from its .vdb.`,
  );
}

function readBareGrid(cursor: SourceCursor): Body {
  const start = cursor.at;
  const { bytes, view } = spanOf(cursor.take(GRID.bytes));
  const gridBytes = UINT64.get(view, GRID.gridBytes, true);
  const name = nameIn(bytes.subarray(GRID.name, GRID.singleMap));
  cursor.skip(gridBytes - GRID.bytes);
  return { name, codec: 'none', start, fileBytes: gridBytes, gridBytes };
}

function readSegment(cursor: SourceCursor): Body[] {
  cursor.within = 'its list of grids';
  cursor.need(SEGMENT.bytes);
  const { bytes, view } = spanOf(cursor.peek(GRID.version + 4));
  if (String.fromCharCode(...bytes.subarray(0, MAGIC.length)) !== MAGIC)
    throw cursor.at === 0
      ? new SpindriftError('This is not a NanoVDB file.')
      : damaged('a grid is out of place');
  const hasVersion = (at: number): boolean =>
    at + 4 <= bytes.length && view.getUint32(at, true) >>> MAJOR_SHIFT === MAJOR_VERSION;
  const digit = String.fromCharCode(bytes[MAGIC.length]);
  if (digit === '1' || (!hasVersion(SEGMENT.version) && hasVersion(GRID.version)))
    return [readBareGrid(cursor)];
  cursor.skip(SEGMENT.version);
  checkVersion(cursor.number(UINT32));
  const [count, codec] = [cursor.number(UINT16), CODEC_NAMES.at(cursor.number(UINT16))];
  if (!codec) throw damaged('its grids are compressed in no known way');
  const listed = Array.from({ length: count }, () => {
    const { view } = spanOf(cursor.take(ENTRY.bytes));
    const [gridBytes, fileBytes] = [ENTRY.gridBytes, ENTRY.fileBytes].map((at) => UINT64.get(view, at, true));
    return { gridBytes, fileBytes, name: nameIn(cursor.take(view.getUint32(ENTRY.nameBytes, true))) };
  });
  return listed.map((sizes) => {
    const start = cursor.at;
    inGrid(sizes.name, () => {
      if (sizes.fileBytes > cursor.left) throw cutShort('this grid');
    });
    cursor.skip(sizes.fileBytes);
    return { ...sizes, codec, start };
  });
}

/** Unpacked, a batch is bare grids one after another. fVDB gives them all one name, so ours have their places too. */
function restOfBatch(name: string, whole: Uint8Array, firstBytes: number): TreeEntry[] {
  const source = bytesAsSource(whole);
  const cursor = Object.assign(new SourceCursor(source), { within: 'its batch' });
  const entries: TreeEntry[] = [];
  for (cursor.skip(firstBytes); cursor.left > 0;) {
    const body = readBareGrid(cursor);
    entries.push(entryOf(source, { ...body, name: `${name}[${entries.length + 1}]` }));
  }
  return entries;
}

function entryOf(source: ByteSource, { name, codec, start, fileBytes, gridBytes }: Body): TreeEntry {
  const cursor = (): SourceCursor =>
    Object.assign(new SourceCursor(source, start, start + fileBytes), { within: 'its voxels' });
  const { view } = spanOf(unpackStart(cursor(), codec, TREE.end));
  checkVersion(view.getUint32(GRID.version, true));
  const isSound = gridBytes >= TREE.end && gridBytes <= fileBytes * (codec === 'none' ? 1 : MOST_INFLATION);
  const ownBytes = UINT64.get(view, GRID.gridBytes, true);
  const batched = ownBytes < gridBytes ? view.getUint32(GRID.count, true) : 1;
  if (!isSound || (batched < 2 && ownBytes !== gridBytes)) throw damaged('the grid has the wrong length');
  const unpacked = (): Uint8Array => {
    if (gridBytes >= LIMITS.heapBytes)
      throw new SpindriftError('Unpacked, it is larger than the limit of 4 GiB.');
    return unpackGrid(cursor(), codec, gridBytes);
  };
  const vectorAt = (at: number, stride: number): Vector3 =>
    [0, 1, 2].map((axis) => view.getFloat64(at + axis * stride, true)) as Vector3;
  const [x, y, z] = [0, 8, 16].map((column) => vectorAt(GRID.matrix + column, 24));
  const mapping = { objectFromIndex: { x, y, z, origin: vectorAt(GRID.translation, 8) } };
  if (!isSoundMapping(mapping)) throw damaged('the transform gives its voxels no size');
  const number = view.getUint32(GRID.type, true);
  const { name: typeName, type, bits } = NANO_TYPES[number] ?? { name: `number ${number}` };
  const gridClass = CLASSES[view.getUint32(GRID.gridClass, true)] ?? 'unknown';
  return {
    entry: { name, type, typeName, gridClass, mapping, stored: { map: mapNameOf(mapping) } },
    warning:
      batched > 1
        ? `The grid "${name}" is the first of a batch of ${batched}. The others are read only by name: "${name}[1]" and on, or "${name}*".`
        : undefined,
    batched: batched > 1 ? () => restOfBatch(name, unpacked(), ownBytes) : undefined,
    readTree({ heap }) {
      if (!type) {
        const known = NANO_TYPES.flatMap((other) => (other.type ? other.name : []));
        throw new SpindriftError(
          `Its type, "${typeName}", is not one that Spindrift reads: ${known.join(', ')}.`,
        );
      }
      return readTree(heap, unpacked(), new NodeLayout(type, bits));
    },
  };
}

/** Reads each grid's header, and leaves its voxels until they are asked for. */
export function openNvdb(source: ByteSource): VolumeFile {
  const cursor = new SourceCursor(source);
  const bodies: Body[][] = [];
  do bodies.push(readSegment(cursor));
  while (cursor.left > 0);
  return fileOfTrees(bodies.flat().map((body) => inGrid(body.name, () => entryOf(source, body))));
}
