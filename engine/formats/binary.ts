// Reading binary files, with every read checked against the end.
import { SpindriftError } from '../problem.ts';
import { decodeNames } from './text.ts';

export interface NumberType {
  bytes: number;
  isWhole: boolean;
  get(view: DataView, at: number, isLittleEndian: boolean): number;
}

function floatFromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return (sign * (exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent))) / 2 ** 25;
}

const whole = (bytes: number, get: NumberType['get']): NumberType => ({ bytes, isWhole: true, get });
const real = (bytes: number, get: NumberType['get']): NumberType => ({ bytes, isWhole: false, get });

export const INT8 = whole(1, (view, at) => view.getInt8(at));
export const UINT8 = whole(1, (view, at) => view.getUint8(at));
export const INT16 = whole(2, (view, at, little) => view.getInt16(at, little));
export const UINT16 = whole(2, (view, at, little) => view.getUint16(at, little));
export const INT32 = whole(4, (view, at, little) => view.getInt32(at, little));
export const UINT32 = whole(4, (view, at, little) => view.getUint32(at, little));
export const INT64 = whole(8, (view, at, little) => Number(view.getBigInt64(at, little)));
export const UINT64 = whole(8, (view, at, little) => Number(view.getBigUint64(at, little)));
export const FLOAT16 = real(2, (view, at, little) => floatFromHalf(view.getUint16(at, little)));
export const FLOAT32 = real(4, (view, at, little) => view.getFloat32(at, little));
export const FLOAT64 = real(8, (view, at, little) => view.getFloat64(at, little));

export type Numbers = Float32Array | Int32Array | Float64Array;

/** Whole numbers are held in full, until it is known whether they fit a channel. */
export function numbersFor(type: NumberType, count: number): Numbers {
  if (!type.isWhole) return new Float32Array(count);
  return type.bytes < 4 || type === INT32 ? new Int32Array(count) : new Float64Array(count);
}

export function cutShort(what: string): SpindriftError {
  return new SpindriftError(`The file is cut short: it ends within ${what}. Copy or export it again.`);
}

export function damaged(cause: string): SpindriftError {
  return new SpindriftError(`The file is damaged: ${cause}.`);
}

/** Whether a library fell over a file, in words that say nothing about the file. */
export function isAccident(error: unknown): boolean {
  return error instanceof TypeError || error instanceof RangeError;
}

export class Cursor {
  readonly view: DataView;
  /** What is being read, for the message if the file ends there. */
  within = 'its header';

  constructor(
    readonly bytes: Uint8Array,
    readonly isLittleEndian: boolean,
    public at = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Call it before making room for what a count promises. */
  need(length: number): void {
    if (length < 0) throw damaged(`there is a negative count in ${this.within}`);
    if (!(length <= this.left)) throw cutShort(this.within);
  }

  /** Gives the offset of what it has passed over. */
  skip(length: number): number {
    this.need(length);
    this.at += length;
    return this.at - length;
  }

  number(type: NumberType): number {
    return type.get(this.view, this.skip(type.bytes), this.isLittleEndian);
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  /** A field of text, up to its first NUL. */
  text(length: number): string {
    return decodeNames(this.take(length)).split('\0')[0];
  }

  /** One number from each of some rows that `skip` has passed over. */
  column(type: NumberType, start: number, stride: number, count: number): Numbers {
    const { view, isLittleEndian } = this;
    const values = numbersFor(type, count);
    if (type === FLOAT32) {
      for (let row = 0; row < count; row++)
        values[row] = view.getFloat32(start + row * stride, isLittleEndian);
    } else {
      for (let row = 0; row < count; row++)
        values[row] = type.get(view, start + row * stride, isLittleEndian);
    }
    return values;
  }
}
