// A point tree's leaves are saved in passes: the lengths of their voxel offsets, a description of their arrays,
// each attribute's pages' lengths, the voxel offsets, and each attribute's pages.
import { SpindriftError } from '../../../problem.ts';
import { LEAF } from '../../../volume/tree/layout.ts';
import { damaged, INT32, UINT16, UINT8 } from '../../binary.ts';
import { bloscLength, unpackBlosc } from '../../blosc/blosc.ts';
import { spanOf } from '../../blosc/scratch.ts';
import type { SourceCursor } from '../../byte-source.ts';
import { MOST_INFLATION } from '../../inflate.ts';
import { checkTableSize } from '../../particle-table.ts';
import { NodeDecoder } from '../decoder.ts';
import { LEAF_MASK_BYTES } from '../encoding.ts';
import { readTopology } from '../read-topology.ts';
import { storageOf } from './codecs.ts';
import { readArrays, type Described, type SavedArray } from './read-arrays.ts';
import {
  FIXED_PASSES,
  NOT_PACKED,
  SAVED,
  type LeafAttribute,
  type PointAttribute,
  type Points,
} from './point-grid.ts';

/** OpenVDB pads less than this before it packs it. */
const PADDED_BYTES = 128;

interface Page {
  /** Negative if it is not packed. */
  stored: number;
  length: number;
}

/** The bytes last until the next call. */
function unpacked(cursor: SourceCursor, stored: number, length: number): Uint8Array {
  const source = spanOf(cursor.take(stored));
  const isPadded = length < PADDED_BYTES && bloscLength(source, 0, stored) === PADDED_BYTES;
  const plain =
    length <= MOST_INFLATION * stored && unpackBlosc(source, 0, stored, isPadded ? PADDED_BYTES : length);
  if (!plain) throw damaged("the points' values cannot be unpacked");
  return plain.bytes.subarray(0, length);
}

/** Gives the page that each array starts, if it starts one. */
function readPageLengths(cursor: SourceCursor, arrays: readonly SavedArray[]): (Page | undefined)[] {
  let left = 0;
  return arrays.map(({ saved, length }) => {
    if (!(saved & SAVED.paged) || length === 0) return undefined;
    let page: Page | undefined;
    if (left === 0) {
      const stored = cursor.number(INT32);
      page = { stored, length: stored > 0 ? cursor.number(INT32) : -stored };
      left = page.length;
    }
    left -= length;
    if (left < 0) throw damaged('an attribute does not fit its page');
    return page;
  });
}

function readVoxels(
  cursor: SourceCursor,
  counts: Int32Array,
  count: number,
): Pick<Points, 'masks' | 'entries'> {
  const [masks, entries] = [new Uint8Array(LEAF_MASK_BYTES * counts.length), new Uint16Array(count)];
  let first = 0;
  counts.forEach((inLeaf, leaf) => {
    masks.set(cursor.take(LEAF_MASK_BYTES), LEAF_MASK_BYTES * leaf);
    const [stored, length] = [cursor.number(UINT16), 4 * LEAF.entries];
    const { view } = spanOf(stored === NOT_PACKED ? cursor.take(length) : unpacked(cursor, stored, length));
    let done = 0;
    for (let entry = 0; entry < LEAF.entries; entry++) {
      const end = view.getInt32(4 * entry, true);
      if (end < done || end > inLeaf) throw damaged("a leaf's voxels have other points than its attributes");
      while (done < end) entries[first + done++] = entry;
    }
    // A leaf's arrays may be longer than it needs, as they always are if it has no points.
    counts[leaf] = done;
    first += done;
  });
  return { masks, entries: entries.subarray(0, first) };
}

/** Calls `visit` with the bytes of each leaf's array. */
function readPages(
  cursor: SourceCursor,
  { arrays, valueBytes }: Described,
  pages: readonly (Page | undefined)[],
  visit: (bytes: Uint8Array, leaf: number) => void,
): void {
  let rest: Uint8Array = new Uint8Array();
  arrays.forEach(({ saved, length, values }, leaf) => {
    const page = pages[leaf];
    if (page) rest = page.stored > 0 ? unpacked(cursor, page.stored, page.length) : cursor.take(page.length);
    if (saved & SAVED.paged) {
      visit(rest.subarray(0, length), leaf);
      rest = rest.subarray(length);
    } else {
      const isPacked = !(saved & SAVED.uniform) && cursor.number(UINT8) === 1;
      visit(isPacked ? unpacked(cursor, length, values * valueBytes) : cursor.take(length), leaf);
    }
  });
}

function readAttribute(
  cursor: SourceCursor,
  described: Described,
  pages: readonly (Page | undefined)[],
  { counts, count }: Pick<Points, 'counts' | 'count'>,
): PointAttribute {
  const { name, type, codec, flags, stride, valueBytes, arrays } = described;
  const bytes = new Uint8Array(count * stride * valueBytes);
  let to = 0;
  readPages(cursor, described, pages, (given, leaf) => {
    const end = to + counts[leaf] * stride * valueBytes;
    const isUniform = arrays[leaf].saved & SAVED.uniform;
    if (end === to) return;
    if (given.length !== valueBytes * (isUniform ? 1 : arrays[leaf].values))
      throw damaged(`the attribute "${name}" has the wrong length`);
    for (const used = given.subarray(0, end - to); to < end; to += used.length) bytes.set(used, to);
  });
  return { name, type, codec, stride, flags, bytes };
}

function readLeafAttribute(
  cursor: SourceCursor,
  described: Described,
  pages: readonly (Page | undefined)[],
): LeafAttribute {
  const { name, type, codec, flags, valueBytes } = described;
  const arrays: LeafAttribute['arrays'] = [];
  readPages(cursor, described, pages, (bytes, leaf) => {
    const { saved, values: count } = described.arrays[leaf];
    if (count === 0 || bytes.length !== valueBytes * (saved & SAVED.uniform ? 1 : count))
      throw damaged(`the attribute "${name}" has the wrong length`);
    arrays.push({ count, bytes: Uint8Array.from(bytes) });
  });
  return { name, type, codec, flags, arrays };
}

export function readPoints(cursor: SourceCursor, compression: number): Points {
  const start = cursor.at;
  const origins = readTopology(cursor, new NodeDecoder({ type: 'int32', compression }));
  const leaves = origins.length / 3;
  cursor.within = 'its points';
  const passes = cursor.number(UINT16);
  cursor.skip(leaves * UINT16.bytes);
  const { described, counts, groups, metadata } = readArrays(cursor, leaves);
  if (leaves > 0 && passes < FIXED_PASSES + 2 * described.length)
    throw damaged('some attributes are missing');
  const most = counts.reduce((sum, inLeaf) => sum + inLeaf, 0);
  checkTableSize(
    most,
    described.reduce((sum, each) => sum + each.stride * storageOf(each)!.parts, 0),
  );
  const bytes = described.reduce((sum, { stride, valueBytes }) => sum + most * stride * valueBytes, 0);
  if (bytes > MOST_INFLATION * (cursor.at - start + cursor.left))
    throw new SpindriftError('It says that it has more points than the file could hold.');
  const pages = described.map(({ arrays }) => readPageLengths(cursor, arrays));
  const { masks, entries } = readVoxels(cursor, counts, most);
  const count = entries.length;
  const [attributes, ofLeaves]: [PointAttribute[], LeafAttribute[]] = [[], []];
  described.forEach((each, index) => {
    if (each.stride > 0) attributes.push(readAttribute(cursor, each, pages[index], { counts, count }));
    else ofLeaves.push(readLeafAttribute(cursor, each, pages[index]));
  });
  const omitted = ofLeaves.map(({ name }) => name);
  return { count, origins, masks, counts, entries, attributes, groups, metadata, omitted, ofLeaves };
}
