// Text in the heap. Each is a block: a word with its length, and then its bytes in UTF-8.
import { LIMITS } from '../limits.ts';
import { SpindriftError } from '../problem.ts';
import type { Heap } from './heap.ts';
import { NULL_ADDRESS, TEXTS_ADDRESS } from './layout.ts';

export const LENGTH_BYTES = 4;

/** It is padded to whole words. */
export function blockOf(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  const block = new Uint8Array(LENGTH_BYTES + 4 * Math.ceil(bytes.length / 4));
  new DataView(block.buffer).setInt32(0, bytes.length, true);
  block.set(bytes, LENGTH_BYTES);
  return block;
}

export function bytesAt(heap: Heap, block: number): Uint8Array {
  const start = (block >>> 0) + LENGTH_BYTES;
  heap.reach(start);
  heap.reach(start + heap.i32[start / 4 - 1]);
  return heap.u8.subarray(start, start + heap.i32[start / 4 - 1]);
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function textAt(heap: Heap, block: number): string {
  return decoder.decode(bytesAt(heap, block).slice());
}

// Words at `TEXTS_ADDRESS`: a table of chains, and what their blocks cost. The word before a block is the next in its chain.
const TABLE = TEXTS_ADDRESS / 4;
const COST = TABLE + 1;
const CHAINS = 2 ** 18;
const OVERHEAD_BYTES = 40;

function tableOf(heap: Heap): number {
  if (Atomics.load(heap.i32, TABLE) === 0) {
    const table = heap.allocate(4 * CHAINS);
    heap.u8.fill(0, table, table + 4 * CHAINS);
    if (Atomics.compareExchange(heap.i32, TABLE, 0, table) !== 0) heap.free(table);
  }
  const table = Atomics.load(heap.i32, TABLE) >>> 0;
  heap.reach(table + 4 * CHAINS);
  return table / 4;
}

function holds(heap: Heap, block: number, bytes: Uint8Array, start: number, length: number): boolean {
  heap.reach(block + LENGTH_BYTES);
  if (heap.i32[block / 4] !== length) return false;
  heap.reach(block + LENGTH_BYTES + length);
  const { u8 } = heap;
  for (let at = 0; at < length; at++) if (u8[block + LENGTH_BYTES + at] !== bytes[start + at]) return false;
  return true;
}

/**
 * The one block that the heap keeps for a text, for as long as it lives. This is what a particle or a voxel holds, so
 * equal texts are equal words, and the empty one is 0. Any thread may call it. The address depends on which thread came
 * first, so it must never reach a result: see `numberTexts`.
 */
export function keepBytes(heap: Heap, bytes: Uint8Array, start: number, length: number): number {
  if (length === 0) return NULL_ADDRESS;
  let hash = 0x811c9dc5;
  for (let at = start; at < start + length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  const chain = tableOf(heap) + ((hash ^ (hash >>> 18)) & (CHAINS - 1));
  for (;;) {
    const first = Atomics.load(heap.i32, chain);
    for (let block = first >>> 0; block !== 0; block = heap.i32[block / 4 - 1] >>> 0)
      if (holds(heap, block, bytes, start, length)) return block | 0;
    if (Atomics.load(heap.i32, COST) > LIMITS.textBytes)
      throw new SpindriftError(
        `The different texts of particles and voxels take more than ${LIMITS.textBytes / 2 ** 20} MiB, which is the limit.`,
      );
    const block = heap.allocate(4 + LENGTH_BYTES + length) + 4;
    heap.i32.set([first, length], block / 4 - 1);
    heap.u8.set(bytes.subarray(start, start + length), block + LENGTH_BYTES);
    if (Atomics.compareExchange(heap.i32, chain, first, block) === first) {
      Atomics.add(heap.i32, COST, OVERHEAD_BYTES + length);
      return block | 0;
    }
    heap.free(block - 4);
  }
}

export function keepText(heap: Heap, text: string): number {
  const bytes = new TextEncoder().encode(text);
  return keepBytes(heap, bytes, 0, bytes.length);
}

/** Text as it leaves the heap: each value is an index into a sorted list, which begins with the empty text. */
export interface Numbering {
  texts: string[];
  indexOf(value: number): number;
}

export function numberTexts(
  columns: Iterable<ArrayLike<number>>,
  textOf: (value: number) => string,
): Numbering {
  const found = new Map<number, string>();
  for (const column of columns) {
    for (let at = 0; at < column.length; at++)
      if (!found.has(column[at])) found.set(column[at], textOf(column[at]));
  }
  const texts = [...new Set(['', ...found.values()])].sort();
  const places = new Map(texts.map((text, index) => [text, index]));
  const indices = new Map([...found].map(([value, text]) => [value, places.get(text)!]));
  return { texts, indexOf: (value) => indices.get(value) ?? 0 };
}

/** The way back. `textOf` gives nothing for a number that stands for the empty text. */
export function keeperOf(
  heap: Heap,
  textOf: (index: number) => string | undefined,
): (index: number) => number {
  const blocks = new Map<number, number>();
  return (index) => {
    if (!blocks.has(index)) blocks.set(index, keepText(heap, textOf(index) ?? ''));
    return blocks.get(index)!;
  };
}
