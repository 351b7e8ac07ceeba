// The tree of records in a binary or a text FBX file. three's loader needs a DOM for textures and cameras.
import { unzlibSync } from 'fflate';

import { LIMITS } from '../../limits.ts';
import {
  Cursor,
  cutShort,
  damaged,
  FLOAT32,
  FLOAT64,
  INT16,
  INT32,
  INT64,
  UINT32,
  UINT64,
  UINT8,
  type NumberType,
} from '../binary.ts';
import { MOST_INFLATION } from '../inflate.ts';
import { checkFileSize } from '../read.ts';
import { asUtf8, decodeNames } from '../text.ts';

export interface FbxRecord {
  name: string;
  /** A 64-bit id is text, which keeps all its digits. */
  values: (string | number)[];
  /** It is unpacked only if it is asked for. */
  array?: () => ArrayLike<number>;
  children: FbxRecord[];
}

const TYPES: Record<string, NumberType | undefined> = {
  B: UINT8,
  C: UINT8,
  Z: UINT8,
  Y: INT16,
  I: INT32,
  L: INT64,
  F: FLOAT32,
  D: FLOAT64,
};

function readArray(cursor: Cursor, type: NumberType): () => ArrayLike<number> {
  const [count, isPacked] = [cursor.number(UINT32), cursor.number(UINT32) === 1];
  const stored = cursor.take(cursor.number(UINT32));
  const length = count * type.bytes;
  return () => {
    if (length > stored.length * (isPacked ? MOST_INFLATION : 1))
      throw damaged('an array is shorter than it says');
    checkFileSize(length);
    let bytes = stored;
    try {
      if (isPacked && length > 0) bytes = unzlibSync(stored, { out: new Uint8Array(length) });
    } catch {
      throw damaged('an array cannot be unpacked');
    }
    if (bytes.length < length) throw damaged('an array is shorter than it says');
    return new Cursor(bytes, cursor.isLittleEndian).column(type, 0, type.bytes, count);
  };
}

function readValue(cursor: Cursor, record: FbxRecord): void {
  const code = String.fromCharCode(cursor.number(UINT8));
  const type = TYPES[code.toUpperCase()];
  if (code === 'S') record.values.push(cursor.text(cursor.number(UINT32)));
  else if (code === 'R') cursor.skip(cursor.number(UINT32));
  else if (code === 'L')
    record.values.push(String(cursor.view.getBigInt64(cursor.skip(8), cursor.isLittleEndian)));
  else if (!type) throw damaged('a value has no known type');
  else if (code in TYPES) record.values.push(cursor.number(type));
  else record.array = readArray(cursor, type);
}

/** A list ends at `end`, or with a record of zeros. */
function readBinaryList(cursor: Cursor, sizeType: NumberType, end: number, depth: number): FbxRecord[] {
  if (depth > LIMITS.nesting) throw damaged('its records are nested too deeply');
  const records: FbxRecord[] = [];
  while (cursor.at < end) {
    const [recordEnd, count] = [cursor.number(sizeType), cursor.number(sizeType), cursor.number(sizeType)];
    const record: FbxRecord = { name: cursor.text(cursor.number(UINT8)), values: [], children: [] };
    if (recordEnd === 0) break;
    for (let index = 0; index < count; index++) readValue(cursor, record);
    record.children = readBinaryList(cursor, sizeType, recordEnd, depth + 1);
    cursor.skip(recordEnd - cursor.at);
    records.push(record);
  }
  return records;
}

function readText(text: string): FbxRecord[] {
  const open: FbxRecord[] = [{ name: '', values: [], children: [] }];
  let last = open[0];
  for (const [token, quoted] of text.matchAll(/;.*|"([^"\n]*)"|[{}]|[^\s,{}":;]+:?/g)) {
    if (token.startsWith(';')) continue;
    if (token === '{') open.push(last);
    else if (token === '}') {
      if (open.length === 1) throw damaged('a brace closes nothing');
      open.pop();
    } else if (token.endsWith(':')) {
      const record: FbxRecord = { name: token.slice(0, -1), values: [], children: [] };
      if (record.name === 'a') open.at(-1)!.array = () => record.values as number[];
      open.at(-1)!.children.push(record);
      last = record;
    } else last.values.push(last.name === 'a' ? Number(token) : (quoted?.replace(/^\w+::/, '') ?? token));
  }
  if (open.length > 1) throw cutShort(`the record "${open[1].name}"`);
  return open[0].children;
}

export function readRecords(bytes: Uint8Array): FbxRecord {
  const cursor = new Cursor(bytes, bytes[22] !== 1);
  const root = (children: FbxRecord[]): FbxRecord => ({ name: '', values: [], children });
  if (!cursor.text(Math.min(23, cursor.left)).startsWith('Kaydara'))
    return root(readText(decodeNames(asUtf8(bytes))));
  const version = cursor.number(UINT32);
  cursor.within = 'its records';
  return root(readBinaryList(cursor, version >= 7500 ? UINT64 : UINT32, Infinity, 0));
}

export function childrenNamed(record: FbxRecord | undefined, name: string): FbxRecord[] {
  return record?.children.filter((child) => child.name === name) ?? [];
}

export function childNamed(record: FbxRecord | undefined, name: string): FbxRecord | undefined {
  return record?.children.find((child) => child.name === name);
}

export type Properties = ReadonlyMap<unknown, number[]>;

/** The numbers of each of a record's properties, by its name. */
export function propertiesOf(record: FbxRecord | undefined): Properties {
  const lines = childNamed(record, 'Properties70')?.children ?? [];
  return new Map(lines.map(({ values }) => [values[0], values.slice(4).map(Number)]));
}
