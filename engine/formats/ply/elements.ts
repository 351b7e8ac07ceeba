// A PLY file as its header describes it, with no meaning given to any name.
import { LIMITS } from '../../limits.ts';
import {
  Cursor,
  cutShort,
  FLOAT32,
  FLOAT64,
  INT16,
  INT32,
  INT64,
  INT8,
  numbersFor,
  UINT16,
  UINT32,
  UINT64,
  UINT8,
  type Numbers,
  type NumberType,
} from '../binary.ts';
import { Growing } from '../growing.ts';
import { asUtf8 } from '../text.ts';
import { Words } from '../words.ts';

export interface Property {
  name: string;
  type: NumberType;
  /** For a list: the type of its length, and each row's length. */
  sizeType?: NumberType;
  sizes?: Int32Array;
  values: Numbers;
}

export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

// prettier-ignore
const TYPES = new Map(Object.entries({
  char: INT8, uchar: UINT8, short: INT16, ushort: UINT16, int: INT32, uint: UINT32, float: FLOAT32, double: FLOAT64,
  int8: INT8, uint8: UINT8, int16: INT16, uint16: UINT16, int32: INT32, uint32: UINT32, int64: INT64, uint64: UINT64,
  float32: FLOAT32, float64: FLOAT64,
}));

/** An old Blender wrote "Created by" with no "comment" before it. */
const REMARKS = /^(ply|comment|obj_info|created)$/i;
const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

function readProperty(words: Words): Property {
  const typeNamed = (name: string): NumberType => {
    const type = TYPES.get(name.toLowerCase());
    if (!type) throw words.seekWord() ? words.fault(`PLY has no type "${name}".`) : cutShort('its header');
    return type;
  };
  const first = words.word();
  const sizeType = first === 'list' ? typeNamed(words.word()) : undefined;
  const type = typeNamed(sizeType ? words.word() : first);
  return { name: words.word(), type, sizeType, values: new Float32Array() };
}

function readHeader(words: Words): { encoding: string; elements: Element[] } {
  const elements: Element[] = [];
  let encoding = '';
  for (; words.seekWord(); words.skipLine()) {
    const keyword = words.word();
    if (keyword === 'format') encoding = words.word();
    else if (keyword === 'element') {
      const [name, count] = [words.word(), words.number()];
      if (!Number.isInteger(count) || count < 0) throw words.fault(`${count} is not a count.`);
      elements.push({ name, count, properties: [] });
    } else if (keyword === 'property') {
      const properties = elements.at(-1)?.properties;
      if (!properties) throw words.fault('This property belongs to no element.');
      if (properties.push(readProperty(words)) > LIMITS.columns) {
        throw words.fault(`An element may have at most ${LIMITS.columns} properties.`);
      }
    } else if (keyword === 'end_header') {
      if (!ENCODINGS.includes(encoding))
        throw words.fault(`The header needs a format: ${ENCODINGS.join(', ')}.`);
      words.skipLine();
      words.accept('\r');
      words.accept('\n');
      return { encoding, elements };
    } else if (!REMARKS.test(keyword) && words.seekWord()) {
      throw words.fault(`A PLY header has no keyword "${keyword.slice(0, 40)}".`);
    }
  }
  throw cutShort('its header');
}

/** For elements whose rows differ in length. */
function readRows({ count, properties }: Element, next: (type: NumberType) => number): void {
  const lists = properties.map(({ sizeType }) => sizeType && new Growing(Float64Array));
  for (const property of properties) {
    if (property.sizeType) property.sizes = new Int32Array(count);
    else property.values = numbersFor(property.type, count);
  }
  for (let row = 0; row < count; row++) {
    for (let index = 0; index < properties.length; index++) {
      const { type, sizeType, sizes, values } = properties[index];
      if (!sizeType) values[row] = next(type);
      else {
        const size = Math.max(0, Math.floor(next(sizeType)));
        sizes![row] = size;
        for (let entry = 0; entry < size; entry++) lists[index]!.push(next(type));
      }
    }
  }
  lists.forEach((list, index) => list && (properties[index].values = list.toArray()));
}

function readBinary(element: Element, cursor: Cursor): void {
  const { count, properties } = element;
  const stride = properties.reduce((sum, { type, sizeType }) => sum + (sizeType ?? type).bytes, 0);
  cursor.need(count * stride);
  if (properties.some(({ sizeType }) => sizeType)) return readRows(element, (type) => cursor.number(type));
  let at = cursor.skip(count * stride);
  for (const property of properties) {
    property.values = cursor.column(property.type, at, stride, count);
    at += property.type.bytes;
  }
}

export function readElements(file: Uint8Array): Element[] {
  const words = new Words(asUtf8(file));
  const { encoding, elements } = readHeader(words);
  const cursor = new Cursor(words.bytes, encoding === 'binary_little_endian', words.at);
  const filled = elements.filter(({ properties }) => properties.length > 0);
  for (const element of filled) {
    cursor.within = `its ${element.count} "${element.name}" rows`;
    if (encoding !== 'ascii') readBinary(element, cursor);
    else {
      cursor.at = words.at;
      cursor.need(element.count * element.properties.length);
      readRows(element, () => {
        if (!words.seekWord()) throw cutShort(cursor.within);
        return words.number();
      });
    }
  }
  if (encoding === 'ascii' && words.seekWord() && /^[-+.\d]/.test(words.word())) {
    throw words.fault('There are more rows than the header says.');
  }
  return filled;
}
