// For a kernel with a sieve: a list, made without a branch, of the fours that have an element to run on.
import type { Sieve } from '../ir.ts';
import { CACHE_LINE_BYTES, PARAMETER, SLOT_BYTES } from './abi.ts';
import type { Code } from './code.ts';
import { DIRECT, OP, SIMD } from './opcodes.ts';

/** How many entries may be taken at once. The list ends with copies of its last, to make up the number. */
export const MOST_FOURS = 6;
export const LIST_SPARE_BYTES = 16 * Math.ceil(MOST_FOURS / 4);

/** More would be pushed out of the cache before it is used. */
const MOST_BYTES_AHEAD = 8192;

function pushBlock(code: Code, { slot, log2 }: Sieve, element: number): Code {
  code.get(PARAMETER.arguments).word(OP.i32Load, slot * SLOT_BYTES);
  code.get(element).int(log2).op(OP.i32ShiftRightUnsigned);
  return code.int(2).op(OP.i32ShiftLeft, OP.i32Add).word(OP.i32Load);
}

/**
 * WebAssembly has no prefetch, but loads that nothing waits for do as well. In a tight loop their misses overlap: first
 * one for each block, which finds its page, and then the rest.
 */
export function fetchAhead(code: Code, sieve: Sieve): void {
  const [first, block] = [code.scalarLocal(), code.scalarLocal()];
  for (const bytes of [1, Math.min(sieve.busyBytes, MOST_BYTES_AHEAD)]) {
    if (bytes === 0) continue;
    code.get(PARAMETER.start).set(first);
    code.nest(OP.loop, () => {
      pushBlock(code, sieve, first).set(block);
      for (let at = sieve.offset; at < sieve.offset + bytes; at += CACHE_LINE_BYTES)
        code.get(block).word(OP.i32Load, at).op(OP.drop);
      code.get(first).int(2 ** sieve.log2);
      code.op(OP.i32Add).tee(first).get(PARAMETER.end).op(OP.i32LessUnsigned, OP.brIf, 0);
    });
  }
}

/** An entry is the index of the first of the four, times four, plus their bits. */
export function listFours(code: Code, sieve: Sieve, start: number, end: number): void {
  const { log2, offset, isInverted } = sieve;
  const [first, word, bits] = [code.scalarLocal(), code.scalarLocal(), code.scalarLocal()];
  code.get(start).set(end).get(PARAMETER.start).set(first);
  code.nest(OP.loop, () => {
    pushBlock(code, sieve, first);
    code
      .get(first)
      .int(2 ** log2 - 1)
      .op(OP.i32And)
      .int(3)
      .op(OP.i32ShiftRightUnsigned, OP.i32Add);
    code.word(OP.i32Load, offset).int(-Number(isInverted)).op(OP.i32Xor).set(word);
    for (let shift = 0; shift < 32; shift += 4) {
      code.get(end).get(word).int(shift).op(OP.i32ShiftRightUnsigned).int(15).op(OP.i32And).tee(bits);
      code
        .get(first)
        .int(2)
        .op(OP.i32ShiftLeft, OP.i32Add)
        .int(4 * shift)
        .op(OP.i32Add)
        .word(OP.i32Store);
      code.get(bits).int(15).op(OP.i32Add).int(2).op(OP.i32ShiftRightUnsigned).int(4).op(OP.i32And);
      code.get(end).op(OP.i32Add).set(end);
    }
    code.get(first).int(32).op(OP.i32Add).tee(first).get(PARAMETER.end).op(OP.i32LessUnsigned, OP.brIf, 0);
  });
  for (let at = 0; at < LIST_SPARE_BYTES; at += 16)
    code.get(end).get(end).int(4).op(OP.i32Subtract).memory(SIMD.load32Splat).memory(SIMD.store, at);
}

/** Sets the locals of the index and the mask from the entry at an offset from the cursor. */
export function takeFour(code: Code, cursor: number, offset: number, index: number, mask: number): void {
  code
    .get(cursor)
    .word(OP.i32Load, offset)
    .int(2)
    .op(OP.i32ShiftRightUnsigned)
    .int(-4)
    .op(OP.i32And)
    .set(index);
  code.get(cursor).memory(SIMD.load32Splat, offset).ints(1, 2, 4, 8).simd(SIMD.and);
  code.ints(1, 2, 4, 8).simd(DIRECT.i32.equal).set(mask);
}
