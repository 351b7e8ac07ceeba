// The points of a classic Houdini file. Its primitives and groups come after them, and are not read.
import { SpindriftError } from '../../problem.ts';
import { tableFrom } from '../attributes.ts';
import {
  Cursor,
  cutShort,
  damaged,
  FLOAT32,
  INT16,
  INT32,
  numbersFor,
  type Numbers,
  type NumberType,
} from '../binary.ts';
import { HOUDINI } from '../conventions.ts';
import type { Contents, Reading } from '../format.ts';
import { checkTableSize } from '../particle-table.ts';
import { asUtf8 } from '../text.ts';
import { Words } from '../words.ts';
import { ATTRIBUTE_TYPES } from './write.ts';

interface Field {
  name: string;
  size: number;
  type: NumberType;
}

const POSITION_AND_WEIGHT: Field = { name: 'position', size: 4, type: FLOAT32 };

function notClassic(what: string): SpindriftError {
  return new SpindriftError(
    `This is ${what}, which Spindrift does not read. In Houdini, save it in the classic format, as .bhclassic or .hclassic.`,
  );
}

function fieldOf(name: string, size: number, type: string | undefined, { warn }: Reading): Field {
  if (!['float', 'int', 'index', 'vector'].includes(type ?? '') || !Number.isInteger(size) || size < 1) {
    throw damaged(`the attribute "${name}" has no known type`);
  }
  checkTableSize(0, size);
  if (type === 'index')
    warn(`The attribute "${name}" holds text. Each text is read as its number in the file's list.`);
  return { name, size, type: type === 'int' || type === 'index' ? INT32 : FLOAT32 };
}

/** The type of each number in a point's row. */
function rowTypes(count: number, fields: readonly Field[]): NumberType[] {
  checkTableSize(
    count,
    fields.reduce((sum, { size }) => sum + size, 0),
  );
  return fields.flatMap(({ size, type }) => new Array<NumberType>(size).fill(type));
}

function contentsOf(
  count: number,
  primitives: number,
  fields: Field[],
  columns: Numbers[],
  reading: Reading,
): Contents {
  // A particle system is itself one primitive.
  if (primitives > 1) reading.warn(`Only its points are read. Its ${primitives} primitives are left out.`);
  const attributes = fields.map(({ name, size, type }) => ({
    name,
    isWhole: type.isWhole,
    columns: columns.splice(0, size),
  }));
  attributes[0].columns.pop();
  return { kind: 'particles', particles: tableFrom(count, attributes, reading, HOUDINI) };
}

function readBinaryField(cursor: Cursor, reading: Reading): Field {
  // A length that does not fit 16 bits follows a -1.
  const length = (): number => {
    const short = cursor.number(INT16);
    return short === -1 ? cursor.number(INT32) : short;
  };
  const [name, size] = [cursor.text(length()), length()];
  // The upper half of the code says what the numbers stand for.
  const type = ATTRIBUTE_TYPES[cursor.number(INT32) & 0xffff];
  const field = fieldOf(name, size, type, reading);
  if (type === 'index') for (let texts = cursor.number(INT32); texts > 0; texts--) cursor.skip(length());
  else cursor.skip(4 * size);
  return field;
}

export function readBgeo(bytes: Uint8Array, reading: Reading): Contents {
  const cursor = new Cursor(bytes, false);
  const magic = cursor.text(5);
  if (magic.startsWith('scf1')) throw notClassic('a Blosc-compressed JSON .bgeo.sc of Houdini 14 or later');
  if (!magic.startsWith('Bgeo')) throw notClassic('a JSON .bgeo of Houdini 12 or later');
  const [version, count, primitives, , , attributes] = Array.from({ length: 9 }, () => cursor.number(INT32));
  if (version !== 5)
    throw new SpindriftError(`This is version ${version} of .bgeo, and Spindrift reads version 5.`);
  checkTableSize(count, attributes);
  const fields = [POSITION_AND_WEIGHT];
  while (fields.length <= attributes) fields.push(readBinaryField(cursor, reading));
  const types = rowTypes(count, fields);
  cursor.within = `its ${count} points`;
  const start = cursor.skip(4 * types.length * count);
  if (cursor.left < 2 || bytes.at(-1) !== 0xff) throw cutShort('what follows its points');
  const columns = types.map((type, index) => cursor.column(type, start + 4 * index, 4 * types.length, count));
  return contentsOf(count, primitives, fields, columns, reading);
}

function nextWord(words: Words): string {
  if (!words.seekWord()) throw cutShort('its header');
  return words.word();
}

/** It may be in quotes, with blanks in it. */
function skipText(words: Words): void {
  let word = nextWord(words);
  if (!word.startsWith('"')) return;
  for (word = word.slice(1); !/(^|[^\\])"$/.test(word);) word = nextWord(words);
}

function readTextField(words: Words, reading: Reading): Field {
  const [name, size, type] = [nextWord(words), words.number(), words.word().split(':')[0]];
  const field = fieldOf(name, size, type, reading);
  for (let left = type === 'index' ? words.number() : size; left > 0; left--) skipText(words);
  return field;
}

export function readGeo(bytes: Uint8Array, reading: Reading): Contents {
  const words = new Words(asUtf8(bytes));
  if (nextWord(words) !== 'PGEOMETRY') throw notClassic('a JSON .geo of Houdini 12 or later');
  words.skipLine();
  const counts = new Map<string, number>();
  while (!counts.has('NAttrib')) counts.set(nextWord(words), words.number());
  const [count = NaN, primitives = 0, attributes = 0] = ['NPoints', 'NPrims', 'NPointAttrib'].map((name) =>
    counts.get(name),
  );
  checkTableSize(count, attributes);
  if (attributes > 0 && nextWord(words) !== 'PointAttrib') throw words.fault('"PointAttrib" should be here.');
  const fields = [POSITION_AND_WEIGHT];
  while (fields.length <= attributes) fields.push(readTextField(words, reading));
  const types = rowTypes(count, fields);
  if (count * types.length > words.bytes.length - words.at) throw cutShort(`its ${count} points`);
  const columns = types.map((type) => numbersFor(type, count));
  for (let row = 0; row < count; row++) {
    for (const column of columns) {
      while (words.seekWord() && (words.accept('(') || words.accept(')')));
      column[row] = words.number('()');
    }
  }
  const end = new TextDecoder().decode(words.bytes.subarray(Math.max(words.at, words.bytes.length - 4096)));
  if (!end.includes('endExtra')) throw cutShort('what follows its points, before "endExtra"');
  return contentsOf(count, primitives, fields, columns, reading);
}
