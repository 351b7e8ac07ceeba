import type { Column } from './columns.ts';

const SLICE = 100_000;
const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;
const LONGEST_TASK_MILLISECONDS = 8;

type Values = Pick<Column, 'values' | 'offset' | 'stride'>;

/** Whole numbers that sort as the values do. Whatever is not a number comes last, in both directions. */
function fillKeys(
  { values, offset, stride }: Values,
  descending: boolean,
  keys: Uint32Array,
  from: number,
  to: number,
): void {
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  const isFloat = values instanceof Float32Array;
  for (let index = from; index < to; index++) {
    const at = index * stride + offset;
    const signed = isFloat && bits[at] < 0 ? -(bits[at] & 0x7fffffff) : bits[at];
    const key = signed ^ 0x80000000;
    keys[index] = Number.isNaN(values[at]) ? 0xffffffff : descending ? ~key : key;
  }
}

/**
 * The particles' indices in the order of a column; equal values keep their order. It is a radix sort that
 * hands the page back every few milliseconds, and it rejects if `signal` aborts meanwhile.
 */
export async function sortedOrder(
  column: Values,
  count: number,
  descending: boolean,
  signal?: AbortSignal,
): Promise<Uint32Array> {
  let restedAt = performance.now();
  const inSlices = async (work: (from: number, to: number) => void): Promise<void> => {
    for (let from = 0; from < count; from += SLICE) {
      work(from, Math.min(count, from + SLICE));
      if (performance.now() - restedAt < LONGEST_TASK_MILLISECONDS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
      restedAt = performance.now();
    }
  };

  let sorted = { keys: new Uint32Array(count), order: new Uint32Array(count) };
  let spare = { keys: new Uint32Array(count), order: new Uint32Array(count) };
  await inSlices((from, to) => {
    fillKeys(column, descending, sorted.keys, from, to);
    for (let index = from; index < to; index++) sorted.order[index] = index;
  });
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    const { keys, order } = sorted;
    const { keys: nextKeys, order: nextOrder } = spare;
    const starts = new Uint32Array(DIGIT_MASK + 2);
    await inSlices((from, to) => {
      for (let index = from; index < to; index++) starts[((keys[index] >>> shift) & DIGIT_MASK) + 1]++;
    });
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    await inSlices((from, to) => {
      for (let index = from; index < to; index++) {
        const place = starts[(keys[index] >>> shift) & DIGIT_MASK]++;
        nextKeys[place] = keys[index];
        nextOrder[place] = order[index];
      }
    });
    [sorted, spare] = [spare, sorted];
  }
  return sorted.order;
}
