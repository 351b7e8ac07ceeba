import type { Heap } from '../memory/heap.ts';
import { bytesOf, type Type } from './ir.ts';

/** Where each field of a record starts, in bytes, and then where the record ends. */
export function fieldOffsets(types: readonly Type[]): number[] {
  const offsets = [0];
  for (const type of types) offsets.push(offsets[offsets.length - 1] + bytesOf(type));
  return offsets;
}

/** What a launch appended to one queue, in chunk order. */
export class Records {
  readonly count: number;
  readonly recordBytes: number;
  private readonly offsets: number[];

  constructor(
    private readonly heap: Heap,
    private readonly types: readonly Type[],
    readonly address: number,
    bytes: number,
  ) {
    this.offsets = fieldOffsets(types);
    this.recordBytes = this.offsets[types.length];
    this.count = bytes / this.recordBytes;
  }

  /** A field of a record. A bool is 0 or 1, and an `i64` is rounded to a double. */
  number(record: number, field: number): number {
    const address = this.address + record * this.recordBytes + this.offsets[field];
    const type = this.types[field];
    if (type === 'f32') return this.heap.f32[address / 4];
    if (type === 'f64') return this.heap.data.getFloat64(address, true);
    if (type === 'i64') return Number(this.heap.data.getBigInt64(address, true));
    return this.heap.i32[address / 4] & (type === 'bool' ? 1 : -1);
  }
}
