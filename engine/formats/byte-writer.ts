/** Little-endian numbers and bytes, in a buffer that grows. */
export class ByteWriter {
  length = 0;
  bytes = new Uint8Array(256);
  view = new DataView(this.bytes.buffer);

  /** Makes sure that `bytes` has this much room after `length`. */
  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(this.length + more, 2 * this.bytes.length));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** A whole number, signed or not. */
  whole(size: 1 | 2 | 4 | 8, ...values: readonly (number | bigint)[]): this {
    for (const value of values) {
      this.reserve(8);
      if (size === 8) this.view.setBigInt64(this.length, BigInt(value), true);
      else this.view.setInt32(this.length, Number(value), true);
      this.length += size;
    }
    return this;
  }

  real(size: 4 | 8, ...values: readonly number[]): this {
    for (const value of values) {
      this.reserve(size);
      if (size === 8) this.view.setFloat64(this.length, value, true);
      else this.view.setFloat32(this.length, value, true);
      this.length += size;
    }
    return this;
  }

  append(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** A view of all that has been written. */
  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}
