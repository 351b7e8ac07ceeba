import { SpindriftError } from '../../problem.ts';
import { tableFrom } from '../attributes.ts';
import {
  Cursor,
  damaged,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  INT16,
  INT32,
  INT64,
  INT8,
  UINT16,
  UINT32,
  UINT64,
  UINT8,
  type NumberType,
} from '../binary.ts';
import { KRAKATOA } from '../conventions.ts';
import type { Contents, Reading, Space } from '../format.ts';
import { inflate, MOST_INFLATION } from '../inflate.ts';
import { checkTableSize } from '../particle-table.ts';
import { checkFileSize } from '../read.ts';
import { CHANNEL_BYTES, HEADER_BYTES, MAGIC, NAME_BYTES } from './layout.ts';

/** By their codes. */
const TYPES = [INT16, INT32, INT64, FLOAT16, FLOAT32, FLOAT64, UINT16, UINT32, UINT64, INT8, UINT8];
/** By `CoordSys`. The last two are left-handed. */
const UP_AXES = [undefined, 'y', 'z', 'y', 'z'] as const;

interface Field {
  name: string;
  type: NumberType;
  arity: number;
  offset: number;
}

/** Each chunk has a channel's name, which is empty for the whole file, a name, a type and a value. */
function spaceOf(metadata: Uint8Array, { warn }: Reading): Space {
  const cursor = new Cursor(metadata, true);
  const space: Space = {};
  while (cursor.left >= 8) {
    const isMeta = cursor.text(4) === 'Meta';
    const chunk = new Cursor(cursor.take(cursor.number(INT32)), true, 1);
    if (!isMeta || chunk.bytes[0] !== 0) continue;
    const name = chunk.text(chunk.bytes.indexOf(0, 1));
    const type = TYPES[chunk.number(INT32)];
    const value = type && chunk.left >= type.bytes ? chunk.number(type) : NaN;
    if (name === 'LengthUnitInMeters') space.metersPerUnit ??= value;
    if (name === 'LengthUnitInMicrometers') space.metersPerUnit = value / 1e6;
    if (name !== 'CoordSys') continue;
    space.upAxis = UP_AXES[value];
    if (space.upAxis && value > 2) warn('Its axes are left-handed, so it is seen mirrored.');
  }
  return space;
}

function readFields(cursor: Cursor): Field[] {
  cursor.skip(4);
  const [count, length] = [cursor.number(INT32), cursor.number(INT32)];
  if (length < CHANNEL_BYTES) throw damaged('its table of channels has the wrong layout');
  cursor.need(count * length);
  checkTableSize(0, count);
  return Array.from({ length: count }, () => {
    const name = cursor.text(NAME_BYTES);
    const [type, arity, offset] = [TYPES[cursor.number(INT32)], cursor.number(INT32), cursor.number(INT32)];
    cursor.skip(length - CHANNEL_BYTES);
    if (!type || arity < 1 || offset < 0) throw damaged(`the channel "${name}" has no known type`);
    return { name, type, arity, offset };
  });
}

export async function readPrt(bytes: Uint8Array, reading: Reading): Promise<Contents> {
  if (bytes[4] === '2'.charCodeAt(0)) {
    throw new SpindriftError(
      'This is a PRT2 file, which Spindrift does not read. Save it as PRT 1.0 or 1.1.',
    );
  }
  const cursor = new Cursor(bytes, true);
  if (cursor.take(8).some((byte, at) => byte !== MAGIC[at])) throw damaged('it was copied as text');
  const headerBytes = cursor.number(INT32);
  cursor.skip(NAME_BYTES + 4);
  const count = cursor.number(INT64);
  const space = spaceOf(cursor.take(headerBytes - HEADER_BYTES), reading);
  const fields = readFields(cursor);
  checkTableSize(
    count,
    fields.reduce((sum, { arity }) => sum + arity, 0),
  );
  let stride = 0;
  for (const { name, type, arity, offset } of fields.toSorted((a, b) => a.offset - b.offset)) {
    if (offset < stride) throw damaged(`the channel "${name}" overlaps another`);
    stride = offset + arity * type.bytes;
  }
  cursor.within = `its ${count} particles`;
  cursor.need(Math.floor((count * stride) / MOST_INFLATION));
  checkFileSize(count * stride);
  const rows = new Cursor(await inflate(cursor.take(cursor.left), 'deflate', count * stride), true);
  if (rows.left !== count * stride)
    throw damaged(`it does not hold the ${count} particles that its header says`);
  const attributes = fields.map(({ name, type, arity, offset }) => ({
    name,
    isWhole: type.isWhole,
    columns: Array.from({ length: arity }, (_, part) =>
      rows.column(type, offset + part * type.bytes, stride, count),
    ),
  }));
  return { kind: 'particles', particles: tableFrom(count, attributes, reading, KRAKATOA), ...space };
}
