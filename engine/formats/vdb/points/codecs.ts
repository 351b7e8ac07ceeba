// How an attribute's values are stored.
import type { Vector3 } from '../../../math/vector.ts';
import {
  Cursor,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  INT16,
  INT32,
  INT64,
  INT8,
  UINT16,
  UINT32,
  UINT8,
  type Numbers,
  type NumberType,
} from '../../binary.ts';
import type { PointAttribute } from './point-grid.ts';

const SCALARS = new Map(
  Object.entries({
    bool: UINT8,
    int8: INT8,
    uint8: UINT8,
    int16: INT16,
    uint16: UINT16,
    int32: INT32,
    uint32: UINT32,
    int64: INT64,
    half: FLOAT16,
    float: FLOAT32,
    double: FLOAT64,
  }),
);
const PARTS = new Map(Object.entries({ i: INT32, s: FLOAT32, d: FLOAT64 }));
const SHAPES = new Map(Object.entries({ vec2: 2, vec3: 3, vec4: 4, quat: 4, mat3: 9, mat4: 16 }));

export interface Storage {
  /** What the file has for one value. */
  part: NumberType;
  parts: number;
}

/** `undefined` for a type or a codec that we do not know. */
export function storageOf({ type, codec }: Pick<PointAttribute, 'type' | 'codec'>): Storage | undefined {
  const part = SCALARS.get(type) ?? PARTS.get(type.slice(4));
  const parts = SCALARS.has(type) ? 1 : SHAPES.get(type.slice(0, 4));
  if (!part || !parts) return undefined;
  if (['null', 'grp', 'str'].includes(codec)) return { part, parts };
  if (codec === 'trnc' && part === FLOAT32) return { part: FLOAT16, parts };
  if (codec === 'trnc' && part === INT32) return { part: INT16, parts };
  if (codec === 'uvec' && parts === 3) return { part: UINT16, parts: 1 };
  const [, bits] = /^u?fxpt(8|16)$/.exec(codec) ?? [];
  return bits ? { part: bits === '8' ? UINT8 : UINT16, parts } : undefined;
}

/** Three signs, and a place on the triangle where the sizes of X, Y and Z add up to 126. */
function unitVectorOf(bits: number): Vector3 {
  const [high, low] = [(bits >> 7) & 63, bits & 127];
  const [x, y] = high + low > 126 ? [127 - high, 127 - low] : [high, low];
  const z = 126 - x - y;
  const length = Math.sqrt(x * x + y * y + z * z);
  return [x, y, z].map((part, axis) => (bits & (0x8000 >> axis) ? -part : part) / length) as Vector3;
}

/** A column for each number that a point has. */
export function decodeAttribute(attribute: PointAttribute, count: number): Numbers[] {
  const { codec, stride, bytes } = attribute;
  const { part, parts } = storageOf(attribute)!;
  const cursor = new Cursor(bytes, true);
  const columns = Array.from({ length: stride * parts }, (_, index) =>
    cursor.column(part, index * part.bytes, stride * parts * part.bytes, count),
  );
  if (codec === 'uvec') {
    return columns.flatMap((column) =>
      [0, 1, 2].map((axis) => Float32Array.from(column, (bits) => unitVectorOf(bits)[axis])),
    );
  }
  if (!codec.includes('fxpt')) return columns;
  const [most, offset] = [2 ** (8 * part.bytes) - 1, codec.startsWith('u') ? 0 : 0.5];
  return columns.map((column) => new Float32Array(column).map((whole) => Math.fround(whole / most) - offset));
}
