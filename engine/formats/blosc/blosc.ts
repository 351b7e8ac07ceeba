// Blosc 1's container: a header, where each block starts, and the blocks. A block is shuffled, and then packed
// as one stream or as a stream for each byte of a value.
import { SpindriftError } from '../../problem.ts';
import { unpackBloscLz } from './blosclz.ts';
import { packLz4, unpackLz4 } from './lz4.ts';
import { copyBytes, Scratch, type Span } from './scratch.ts';
import { shuffle, unshuffle } from './shuffle.ts';
import { unpackZlib } from './zlib.ts';

const HEADER = { flags: 2, valueBytes: 3, plainBytes: 4, blockBytes: 8, packedBytes: 12, bytes: 16 };
const FLAG = { shuffled: 1, stored: 2, bitShuffled: 4, unsplit: 16 };
const CODEC_SHIFT = 5;
const UNPACKERS = [unpackBloscLz, unpackLz4, undefined, unpackZlib];
const LZ4 = 1;

/** Blosc itself packs nothing shorter, and splits a block into no shorter streams. */
const SHORTEST_STREAM = 128;
const MOST_STREAMS = 16;

/** `packBlosc` may write this much more than it is given, before it gives up. */
export const BLOSC_OVERHEAD = 64;

const shuffled = new Scratch();

/** How many bytes a container says that it holds. */
export function bloscLength({ view }: Span, from: number, end: number): number {
  return end - from < HEADER.bytes ? -1 : view.getInt32(from + HEADER.plainBytes, true);
}

/** Unpacks to the start of the target. Says whether the container was sound, and held exactly `length` bytes. */
export function unpackBlosc(
  source: Span,
  from: number,
  end: number,
  target: Scratch,
  length: number,
): boolean {
  const { bytes, view } = source;
  if (bloscLength(source, from, end) !== length) return false;
  const flags = bytes[from + HEADER.flags];
  target.reserve(length);
  if (length === 0) return true;
  if (flags & FLAG.stored) {
    if (from + HEADER.bytes + length > end) return false;
    copyBytes(source, from + HEADER.bytes, target, 0, length);
    return true;
  }
  const unpack = UNPACKERS[flags >> CODEC_SHIFT];
  if (!unpack || flags & FLAG.bitShuffled) {
    throw new SpindriftError('It is damaged, or packed with a Blosc codec other than LZ4, BloscLZ and zlib.');
  }
  const valueBytes = bytes[from + HEADER.valueBytes];
  const blockBytes = view.getInt32(from + HEADER.blockBytes, true);
  if (valueBytes === 0 || blockBytes <= 0) return false;
  const isSplit =
    !(flags & FLAG.unsplit) && valueBytes <= MOST_STREAMS && blockBytes >= SHORTEST_STREAM * valueBytes;
  for (let to = 0, entry = from + HEADER.bytes; to < length; to += blockBytes, entry += 4) {
    const size = Math.min(blockBytes, length - to);
    const streams = isSplit && size === blockBytes ? valueBytes : 1;
    if (entry + 4 > end || size % streams !== 0) return false;
    const streamBytes = (size / streams) | 0;
    let at = from + view.getInt32(entry, true);
    shuffled.reserve(size);
    for (let start = 0; start < size; start += streamBytes) {
      if (at < from || at + 4 > end) return false;
      const packed = view.getInt32(at, true);
      at += 4;
      if (packed < 0 || at + packed > end) return false;
      if (packed === streamBytes) copyBytes(source, at, shuffled, start, packed);
      else if (!unpack(source, at, at + packed, shuffled, start, start + streamBytes)) return false;
      at += packed;
    }
    unshuffle(shuffled, size, flags & FLAG.shuffled ? valueBytes : 1, target, to);
  }
  return true;
}

/** Packs the start of the source, as values of four bytes. Gives where the output ends, or -1 if it is no shorter. */
export function packBlosc(source: Span, length: number, target: Span, start: number): number {
  if (length < SHORTEST_STREAM) return -1;
  const { view } = target;
  const blockBytes = length & ~3;
  const isSplit = blockBytes >= 4 * SHORTEST_STREAM;
  let to = start + HEADER.bytes + (blockBytes < length ? 8 : 4);
  shuffled.reserve(length);
  for (let from = 0, entry = start + HEADER.bytes; from < length; from += blockBytes, entry += 4) {
    const size = Math.min(blockBytes, length - from);
    const streamBytes = isSplit && size === blockBytes ? size >> 2 : size;
    view.setInt32(entry, to - start, true);
    shuffle(source, from, size, shuffled);
    for (let at = 0; at < size; at += streamBytes) {
      let end = packLz4(shuffled, at, at + streamBytes, target, to + 4);
      if (end < 0) {
        copyBytes(shuffled, at, target, to + 4, streamBytes);
        end = to + 4 + streamBytes;
      }
      view.setInt32(to, end - to - 4, true);
      to = end;
    }
  }
  // The versions of the container and of the codec.
  view.setUint16(start, 0x0102, true);
  view.setUint8(start + HEADER.flags, (LZ4 << CODEC_SHIFT) | FLAG.shuffled | (isSplit ? 0 : FLAG.unsplit));
  view.setUint8(start + HEADER.valueBytes, 4);
  view.setInt32(start + HEADER.plainBytes, length, true);
  view.setInt32(start + HEADER.blockBytes, blockBytes, true);
  view.setInt32(start + HEADER.packedBytes, to - start, true);
  return to - start < length ? to : -1;
}
