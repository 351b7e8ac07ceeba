import { SpindriftError } from '../../problem.ts';
import type { Metadatum } from '../../volume/grid.ts';
import { Cursor, FLOAT32, FLOAT64, INT32, UINT32, type NumberType } from '../binary.ts';
import type { SourceCursor } from '../byte-source.ts';
import { ByteWriter } from '../byte-writer.ts';
import { decodeNames } from '../text.ts';

const PARTS = { i: INT32, s: FLOAT32, d: FLOAT64 };

/** What the types that are numbers, or lists of them, are made of. */
function numbersIn(type: string): { part: NumberType; count: number } | undefined {
  if (type === 'int32') return { part: INT32, count: 1 };
  if (type === 'float' || type === 'double') return { part: type === 'float' ? FLOAT32 : FLOAT64, count: 1 };
  const [, shape, side, letter] = /^(vec|mat)([234])([isd])$/.exec(type) ?? [];
  if (!shape) return undefined;
  return {
    part: PARTS[letter as keyof typeof PARTS],
    count: Number(side) * (shape === 'mat' ? Number(side) : 1),
  };
}

export function readText(cursor: SourceCursor): string {
  return decodeNames(cursor.take(cursor.number(UINT32)));
}

export function writeText(writer: ByteWriter, text: string): void {
  const bytes = new TextEncoder().encode(text);
  writer.whole(4, bytes.length).append(bytes);
}

function valueFrom(type: string, bytes: Uint8Array): Metadatum['value'] {
  const cursor = new Cursor(bytes, true);
  if (type === 'string') return decodeNames(bytes);
  if (type === 'bool' && bytes.length === 1) return bytes[0] !== 0;
  if (type === 'int64' && bytes.length === 8) return cursor.view.getBigInt64(0, true);
  const numbers = numbersIn(type);
  if (!numbers || bytes.length !== numbers.count * numbers.part.bytes) return bytes.slice();
  const values = Array.from({ length: numbers.count }, () => cursor.number(numbers.part));
  return values.length === 1 ? values[0] : values;
}

/** It may come from a user's program, so it is checked. */
function bytesOf(name: string, { type, value }: Metadatum): Uint8Array {
  const writer = new ByteWriter();
  if (value instanceof Uint8Array) return value;
  if (type === 'string' && typeof value === 'string') return new TextEncoder().encode(value);
  if (type === 'bool' && typeof value === 'boolean') return writer.whole(1, Number(value)).written;
  if (type === 'int64' && (typeof value === 'bigint' || Number.isInteger(value)))
    return writer.whole(8, value as number | bigint).written;
  const [numbers, values] = [numbersIn(type), [value].flat().filter((part) => typeof part === 'number')];
  if (numbers?.count !== values.length)
    throw new SpindriftError(`The metadata "${name}" is not of its type, ${type}.`);
  const { isWhole, bytes } = numbers.part;
  return (isWhole ? writer.whole(4, ...values) : writer.real(bytes as 4 | 8, ...values)).written;
}

export function readMetadata(cursor: SourceCursor): Map<string, Metadatum> {
  const metadata = new Map<string, Metadatum>();
  for (let left = cursor.number(UINT32); left > 0; left--) {
    const [name, type] = [readText(cursor), readText(cursor)];
    metadata.set(name, { type, value: valueFrom(type, cursor.take(cursor.number(UINT32))) });
  }
  return metadata;
}

export function writeMetadata(
  writer: ByteWriter,
  metadata: ReadonlyMap<string, Metadatum> = new Map(),
): void {
  // OpenVDB refuses an item with no name.
  const names = [...metadata.keys()].filter(Boolean).sort();
  writer.whole(4, names.length);
  for (const name of names) {
    const bytes = bytesOf(name, metadata.get(name)!);
    writeText(writer, name);
    writeText(writer, metadata.get(name)!.type);
    writer.whole(4, bytes.length).append(bytes);
  }
}
