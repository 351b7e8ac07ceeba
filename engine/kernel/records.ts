import type { Arena, Heap } from '../memory/heap.ts';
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

  /** The records of several launches of one program, one after another. */
  static join(arena: Arena, parts: readonly Records[]): Records {
    const filled = parts.filter((part) => part.count > 0);
    if (filled.length < 2) return filled[0] ?? parts[0];
    const { types, recordBytes } = filled[0];
    const pieces = filled.map(({ address, count }) => ({ address, bytes: count * recordBytes }));
    return Records.concatenate(arena, types, pieces);
  }

  static concatenate(
    arena: Arena,
    types: readonly Type[],
    pieces: readonly { address: number; bytes: number }[],
  ): Records {
    const address = arena.allocate(pieces.reduce((sum, piece) => sum + piece.bytes, 0));
    let bytes = 0;
    for (const piece of pieces) {
      arena.heap.u8.copyWithin(address + bytes, piece.address, piece.address + piece.bytes);
      bytes += piece.bytes;
    }
    return new Records(arena.heap, types, address, bytes);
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
