import type { Arena } from '../memory/heap.ts';
import { bytesOf, type Scalar, type Type } from './ir.ts';
import type { Program } from './program.ts';
import { SLOT_BYTES } from './wasm/abi.ts';

/** The uniforms and columns of one launch of a program. */
export class Arguments {
  readonly address: number;

  constructor(
    readonly program: Program,
    readonly arena: Arena,
  ) {
    this.address = arena.allocateZeroed(program.slots * SLOT_BYTES);
  }

  uniform(slot: number, type: Type, value: Scalar): this {
    this.write(this.address + slot * SLOT_BYTES, type, value);
    return this;
  }

  /** `address` is where element 0's entry is, or would be. There must be room for three past the last. */
  column(slot: number, address: number): this {
    return this.describeColumn(slot, address, -1);
  }

  /** A column to read in which every element has the same value. It takes no memory for each element. */
  constantColumn(slot: number, type: Type, value: Scalar): this {
    const address = this.arena.allocate(4 * bytesOf(type));
    for (let lane = 0; lane < 4; lane++) this.write(address + lane * bytesOf(type), type, value);
    return this.describeColumn(slot, address, 0);
  }

  /** A kernel reads an element's entry at `address + (its byte offset & mask)`. */
  private describeColumn(slot: number, address: number, mask: number): this {
    this.write(this.address + slot * SLOT_BYTES, 'i32', address);
    this.write(this.address + slot * SLOT_BYTES + 4, 'i32', mask);
    return this;
  }

  private write(address: number, type: Type, value: Scalar): void {
    const { data } = this.arena.heap;
    if (type === 'f32') data.setFloat32(address, Number(value), true);
    else if (type === 'f64') data.setFloat64(address, Number(value), true);
    else if (type === 'i64') data.setBigInt64(address, BigInt(value), true);
    else data.setInt32(address, type === 'bool' ? -Number(Boolean(value)) : Number(value), true);
  }
}
