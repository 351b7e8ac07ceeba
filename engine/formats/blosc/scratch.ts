/** Bytes that a codec may read or write past the end of its data, so that it can move whole words. */
export const SLACK = 32;

/** Some bytes, with a view for the words among them. */
export interface Span {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export function spanOf(bytes: Uint8Array): Span {
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
}

/** Working memory that is used again from node to node, under every view that a codec needs. */
export class Scratch implements Span {
  bytes!: Uint8Array;
  view!: DataView;
  halves!: Uint16Array;
  words!: Int32Array;
  floats!: Float32Array;
  doubles!: Float64Array;

  constructor() {
    this.replace(0);
  }

  /** What it held may be lost. */
  reserve(length: number): this {
    if (length + SLACK > this.bytes.length) this.replace(length);
    return this;
  }

  private replace(length: number): void {
    const buffer = new ArrayBuffer(4096 * Math.ceil((length + SLACK) / 4096));
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.halves = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

/** Most runs are too short to be worth the view that `set` needs. */
export function copyBytes(source: Span, from: number, target: Span, to: number, length: number): void {
  if (length > 4096) return target.bytes.set(source.bytes.subarray(from, from + length), to);
  const input = source.view;
  const output = target.view;
  let done = 0;
  for (; done + 4 <= length; done += 4) output.setInt32(to + done, input.getInt32(from + done, true), true);
  for (; done < length; done++) output.setUint8(to + done, input.getUint8(from + done));
}
