import type { Arena } from '../memory/heap.ts';
import type { Scalar, Type } from './ir.ts';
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
    const { data } = this.arena.heap;
    const address = this.address + slot * SLOT_BYTES;
    if (type === 'f32') data.setFloat32(address, Number(value), true);
    else if (type === 'f64') data.setFloat64(address, Number(value), true);
    else if (type === 'i64') data.setBigInt64(address, BigInt(value), true);
    else data.setInt32(address, type === 'bool' ? -Number(Boolean(value)) : Number(value), true);
    return this;
  }

  /** `address` is where element 0's entry is, or would be. There must be room for three past the last. */
  column(slot: number, address: number): this {
    return this.uniform(slot, 'i32', address);
  }
}
