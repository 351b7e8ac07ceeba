// What `print` writes, and the blocks that carry it out of a kernel.
import { bytesOf } from '../../../kernel/ir.ts';
import { asFixed, asGeneral } from '../../numbers.ts';
import { isMatrix, KERNEL_TYPES, type Shape } from '../types.ts';

/** Takes a block's bytes, without its length. */
export function printed(type: Shape, bytes: Uint8Array<ArrayBuffer>): string {
  const { element, size } = type;
  if (element === 'string') return new TextDecoder().decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const parts = Array.from({ length: size }, (_, part) => {
    const at = part * bytesOf(KERNEL_TYPES[element]);
    if (element === 'int32') return String(view.getInt32(at, true));
    if (element === 'int64') return String(view.getBigInt64(at, true));
    return (isMatrix(type) ? asFixed : asGeneral)(
      element === 'float' ? view.getFloat32(at, true) : view.getFloat64(at, true),
    );
  });
  if (!isMatrix(type)) return size === 1 ? parts[0] : `[${parts.join(', ')}]`;
  const side = Math.sqrt(size);
  return `[${parts
    .slice(0, side)
    .map((_, row) => `[${parts.slice(row * side, (row + 1) * side).join(', ')}]`)
    .join(',\n ')}]`;
}

export interface Words {
  readonly count: number;
  elementOf(record: number): number;
  wordOf(record: number): number;
}

/**
 * A kernel's four lanes take turns, so their words come mixed. This gives each block whole, in the order of the
 * elements, with the record of its first word.
 */
export function* blocksIn(words: Words): Generator<[bytes: Uint8Array<ArrayBuffer>, record: number]> {
  for (let start = 0, end = 0; start < words.count; start = end) {
    const lanes: number[][] = [[], [], [], []];
    for (; end < words.count && words.elementOf(end) >> 2 === words.elementOf(start) >> 2; end++)
      lanes[words.elementOf(end) & 3].push(end);
    for (const records of lanes) {
      for (let at = 0; at < records.length;) {
        const [first, length] = [records[at], words.wordOf(records[at])];
        const block = new Int32Array(Math.ceil(length / 4));
        for (let word = 0; word < block.length; word++) block[word] = words.wordOf(records[++at]);
        yield [new Uint8Array(block.buffer, 0, length), first];
        at++;
      }
    }
  }
}
