// What a point tree says of its attributes, and of each leaf's array of each.
import { SpindriftError } from '../../../problem.ts';
import { damaged, INT32, INT64, UINT8 } from '../../binary.ts';
import type { SourceCursor } from '../../byte-source.ts';
import { readMetadata, readText } from '../metadata.ts';
import { storageOf } from './codecs.ts';
import { ARRAY_HEAD_BYTES, CONSTANT_STRIDE, SAVED, type PointAttribute, type Points } from './point-grid.ts';

/** Bits of the byte before a descriptor. */
const DESCRIPTOR = { isShared: 1, hasExtra: 2 };

export interface SavedArray {
  /** Bits of `SAVED`. */
  saved: number;
  length: number;
  values: number;
}

/** Its stride is 0 if its points have differing numbers of values. */
export interface Described extends Omit<PointAttribute, 'bytes'> {
  valueBytes: number;
  arrays: SavedArray[];
}

type Descriptor = Pick<Points, 'groups' | 'metadata'> & { described: Described[] };

function readNames(cursor: SourceCursor, count: number): Map<string, number> {
  const names = new Map<string, number>();
  for (let index = 0; index < count; index++) names.set(readText(cursor), cursor.number(INT64));
  return names;
}

function readDescriptor(cursor: SourceCursor): Descriptor {
  const types: [type: string, codec: string][] = [];
  for (let left = cursor.number(INT64); left > 0; left--) types.push([readText(cursor), readText(cursor)]);
  const names = new Map([...readNames(cursor, types.length)].map(([name, place]) => [place, name]));
  const described = types.map(([type, codec], place): Described => {
    const [name, storage] = [names.get(place), storageOf({ type, codec })];
    if (name === undefined) throw damaged('an attribute has no name');
    if (!storage) {
      const [attribute, kind] = [name, `${type} ${codec}`].map((text) => JSON.stringify(text.slice(0, 100)));
      throw new SpindriftError(`The attribute ${attribute} has an unknown type or codec, ${kind}.`);
    }
    return {
      name,
      type,
      codec,
      stride: 1,
      flags: 0,
      valueBytes: storage.parts * storage.part.bytes,
      arrays: [],
    };
  });
  return { described, groups: readNames(cursor, cursor.number(INT64)), metadata: readMetadata(cursor) };
}

/** Gives how many points it has. */
function readArray(cursor: SourceCursor, attribute: Described): number {
  const length = cursor.number(INT64) - ARRAY_HEAD_BYTES;
  const [flags, saved, count] = [cursor.number(UINT8), cursor.number(UINT8), cursor.number(INT32)];
  const given = saved & SAVED.strided ? cursor.number(INT32) : 1;
  const stride = flags & CONSTANT_STRIDE || !(saved & SAVED.strided) ? given : 0;
  const first = attribute.arrays[0];
  const isLikeFirst = !first || (stride === attribute.stride && !((saved ^ first.saved) & SAVED.paged));
  if (length < 0 || count < 0 || given < 0 || saved >= 2 * SAVED.paged || !isLikeFirst)
    throw damaged(`the attribute "${attribute.name}" is described wrongly`);
  attribute.stride = stride;
  attribute.flags = flags;
  attribute.arrays.push({ saved, length, values: stride > 0 ? count * stride : given });
  return count;
}

const signatureOf = ({ described, groups }: Descriptor): string =>
  JSON.stringify([described.map(({ name, type, codec }) => [name, type, codec]), [...groups]]);

export function readArrays(cursor: SourceCursor, leaves: number): Descriptor & Pick<Points, 'counts'> {
  const counts = new Int32Array(leaves);
  let first: Descriptor | undefined;
  for (let leaf = 0, header = 0; leaf < leaves; leaf++) {
    if (!(header & DESCRIPTOR.isShared)) {
      header = cursor.number(UINT8);
      const descriptor = readDescriptor(cursor);
      if (header & DESCRIPTOR.hasExtra) cursor.skip(cursor.number(INT64));
      first ??= descriptor;
      if (signatureOf(first) !== signatureOf(descriptor))
        throw new SpindriftError('Its leaves do not all have the same attributes.');
    }
    const [count = 0, ...others] = first!.described.map((attribute) => readArray(cursor, attribute));
    if (others.some((other) => other !== count)) throw damaged("a leaf's attributes have differing lengths");
    counts[leaf] = count;
  }
  return { described: [], groups: new Map(), metadata: new Map(), ...first, counts };
}
