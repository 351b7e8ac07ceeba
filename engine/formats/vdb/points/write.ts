// The passes of `read.ts`, the other way.
import { entryOf, LEAF, LOWER, UPPER, type Coordinates, type Level } from '../../../volume/tree/layout.ts';
import { packBlosc } from '../../blosc/blosc.ts';
import { spanOf } from '../../blosc/scratch.ts';
import { ByteWriter } from '../../byte-writer.ts';
import { LEAF_MASK_BYTES, ValueSizes } from '../encoding.ts';
import { COMPRESSION, INACTIVE } from '../layout.ts';
import { writeMetadata, writeText } from '../metadata.ts';
import { storageOf } from './codecs.ts';
import {
  ARRAY_HEAD_BYTES,
  CONSTANT_STRIDE,
  FIXED_PASSES,
  NOT_PACKED,
  SAVED,
  type LeafAttribute,
  type PointAttribute,
  type Points,
} from './point-grid.ts';

/** A page holds whole arrays, up to this size unless one alone is larger. */
const PAGE_BYTES = 2 ** 20;

const maskOf = ({ masks }: Points, leaf: number): Uint8Array =>
  masks.subarray(LEAF_MASK_BYTES * leaf, LEAF_MASK_BYTES * (leaf + 1));

export function writePointTopology(points: Points, compression: number): Uint8Array {
  const originOf = (leaf: number): Coordinates =>
    [...points.origins.subarray(3 * leaf, 3 * leaf + 3)] as Coordinates;
  /** The leaves are in the file's order, so those of each node are together. */
  const split = (leaves: readonly number[], { span }: Level): number[][] => {
    const nodes: number[][] = [];
    for (const leaf of leaves) {
      const last = nodes.at(-1);
      if (
        last &&
        originOf(last[0]).every((part, axis) => ((part ^ points.origins[3 * leaf + axis]) & -span) === 0)
      )
        last.push(leaf);
      else nodes.push([leaf]);
    }
    return nodes;
  };
  const writer = new ByteWriter();
  const writeNode = (leaves: readonly number[], level: Level): void => {
    const masks = new Uint8Array(level.entries / 4);
    for (const entry of leaves.map((leaf) => entryOf(level, ...originOf(leaf))))
      masks[entry >> 3] |= 1 << (entry & 7);
    writer.append(masks).whole(1, INACTIVE.background);
    if (new ValueSizes({ type: 'int32', compression }).hasLength(0)) writer.whole(8, 0);
    if (level === UPPER) for (const lower of split(leaves, LOWER)) writeNode(lower, LOWER);
    else for (const leaf of leaves) writer.append(maskOf(points, leaf));
  };
  const uppers = split([...points.counts.keys()], UPPER);
  // One buffer, a background of 0, and no tiles.
  writer.whole(4, 1, 0, 0, uppers.length);
  for (const leaves of uppers) {
    writer.whole(4, ...originOf(leaves[0]).map((part) => part & -UPPER.span));
    writeNode(leaves, UPPER);
  }
  return writer.written;
}

/** It lasts until the next call. */
function packed(bytes: Uint8Array): Uint8Array | undefined {
  return packBlosc(spanOf(bytes), bytes.length);
}

function writeDescriptor(writer: ByteWriter, points: Points): void {
  const { groups, metadata, ofLeaves = [] } = points;
  const attributes = [...points.attributes, ...ofLeaves];
  const writeNames = (names: Iterable<[string, number]>): void => {
    for (const [name, place] of names) {
      writeText(writer, name);
      writer.whole(8, place);
    }
  };
  // All the leaves share it.
  writer.whole(1, 1).whole(8, attributes.length);
  for (const { type, codec } of attributes) for (const text of [type, codec]) writeText(writer, text);
  writeNames(attributes.map(({ name }, place) => [name, place]));
  writer.whole(8, groups.size);
  writeNames(groups);
  writeMetadata(writer, metadata);
}

/** One leaf's share of an attribute. */
interface LeafArray {
  flags: number;
  /** Values for each point, or without the flag of a constant stride, in all. */
  stride: number;
  isUniform: boolean;
  bytes: Uint8Array;
}

/** An array is never empty: that of a leaf with no points is one value that stands for all. */
function arraysOf(attribute: PointAttribute, counts: Int32Array): LeafArray[] {
  const { part, parts } = storageOf(attribute)!;
  const { flags, stride } = attribute;
  let at = 0;
  return Array.from(counts, (count) => {
    const start = at;
    at += count * stride * parts * part.bytes;
    const bytes = count === 0 ? new Uint8Array(parts * part.bytes) : attribute.bytes.subarray(start, at);
    return { flags: flags | CONSTANT_STRIDE, stride, isUniform: count === 0, bytes };
  });
}

function arraysOfLeaves(attribute: LeafAttribute): LeafArray[] {
  const { part, parts } = storageOf(attribute)!;
  return attribute.arrays.map(({ count, bytes }) => ({
    flags: attribute.flags & ~CONSTANT_STRIDE,
    stride: count,
    isUniform: bytes.length === parts * part.bytes,
    bytes,
  }));
}

function writePages(arrays: readonly Uint8Array[], lengths: ByteWriter, pages: ByteWriter): void {
  const page = new ByteWriter();
  arrays.forEach((array, leaf) => {
    page.append(array);
    if (leaf + 1 < arrays.length && page.length + arrays[leaf + 1].length <= PAGE_BYTES) return;
    const smaller = packed(page.written);
    lengths.whole(4, ...(smaller ? [smaller.length, page.length] : [-page.length]));
    pages.append(smaller ?? page.written);
    page.length = 0;
  });
}

/** For each voxel, how many of its leaf's points are in it and those before it. */
function writeVoxels(points: Points, isPacked: boolean, lengths: ByteWriter, voxels: ByteWriter): void {
  const ends = new Int32Array(LEAF.entries);
  const bytes = new Uint8Array(ends.buffer);
  let first = 0;
  points.counts.forEach((count, leaf) => {
    for (let entry = 0, done = 0; entry < LEAF.entries; entry++) {
      while (done < count && points.entries[first + done] === entry) done++;
      ends[entry] = done;
    }
    first += count;
    const smaller = isPacked ? packed(bytes) : undefined;
    lengths.whole(2, smaller?.length ?? NOT_PACKED);
    voxels
      .append(maskOf(points, leaf))
      .whole(2, smaller?.length ?? NOT_PACKED)
      .append(smaller ?? bytes);
  });
}

export function* writePointLeaves(points: Points, compression: number): Generator<Uint8Array> {
  const { attributes, counts, ofLeaves = [] } = points;
  const isPaged = (compression & COMPRESSION.blosc) !== 0;
  const arrays = [
    ...attributes.map((attribute) => arraysOf(attribute, counts)),
    ...ofLeaves.map(arraysOfLeaves),
  ];
  // The first passes describe the later ones.
  const [head, voxels] = [new ByteWriter(), new ByteWriter()];
  head.whole(2, counts.length === 0 ? 0 : FIXED_PASSES + 2 * arrays.length);
  writeVoxels(points, isPaged, head, voxels);
  if (counts.length > 0) writeDescriptor(head, points);
  counts.forEach((count, leaf) => {
    for (const { flags, stride, isUniform, bytes } of arrays.map((each) => each[leaf])) {
      const isStrided = stride > 1 || !(flags & CONSTANT_STRIDE);
      const saved =
        (isPaged ? SAVED.paged : 0) | (isStrided ? SAVED.strided : 0) | (isUniform ? SAVED.uniform : 0);
      head
        .whole(8, ARRAY_HEAD_BYTES + bytes.length)
        .whole(1, flags, saved)
        .whole(4, Math.max(1, count));
      if (isStrided) head.whole(4, stride);
    }
  });
  const bodies = arrays.map((each) => {
    const body = new ByteWriter();
    if (isPaged)
      writePages(
        each.map(({ bytes }) => bytes),
        head,
        body,
      );
    // Each that is not uniform begins by saying that it is not packed.
    else for (const { isUniform, bytes } of each) (isUniform ? body : body.whole(1, 0)).append(bytes);
    return body;
  });
  for (const { written } of [head, voxels, ...bodies]) yield written;
}
