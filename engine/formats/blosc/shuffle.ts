// Shuffled, the first bytes of all values come first, then the second bytes, and so on. Like bytes pack better.
import { copyBytes, type Span } from './scratch.ts';

/** Turns a square of 4 × 4 bytes, whose rows are words, about its diagonal. */
function transpose(
  input: DataView,
  from: number,
  inStep: number,
  output: DataView,
  to: number,
  outStep: number,
): void {
  const a = input.getInt32(from, true);
  const b = input.getInt32(from + inStep, true);
  const c = input.getInt32(from + 2 * inStep, true);
  const d = input.getInt32(from + 3 * inStep, true);
  const evenAB = (a & 0x00ff00ff) | ((b << 8) & 0xff00ff00);
  const oddAB = ((a >>> 8) & 0x00ff00ff) | (b & 0xff00ff00);
  const evenCD = (c & 0x00ff00ff) | ((d << 8) & 0xff00ff00);
  const oddCD = ((c >>> 8) & 0x00ff00ff) | (d & 0xff00ff00);
  output.setInt32(to, (evenAB & 0xffff) | (evenCD << 16), true);
  output.setInt32(to + outStep, (oddAB & 0xffff) | (oddCD << 16), true);
  output.setInt32(to + 2 * outStep, (evenAB >>> 16) | (evenCD & 0xffff0000), true);
  output.setInt32(to + 3 * outStep, (oddAB >>> 16) | (oddCD & 0xffff0000), true);
}

/** Of values of four bytes, to the start of the target. Bytes that make no whole value stay at the end. */
export function shuffle(source: Span, from: number, length: number, target: Span): void {
  const count = length >> 2;
  const [input, output] = [source.view, target.view];
  let value = 0;
  for (; value + 4 <= count; value += 4) transpose(input, from + 4 * value, 4, output, value, count);
  for (; value < count; value++) {
    for (let byte = 0; byte < 4; byte++)
      target.bytes[byte * count + value] = source.bytes[from + 4 * value + byte];
  }
  copyBytes(source, from + 4 * count, target, 4 * count, length & 3);
}

/** From the start of the source. */
export function unshuffle(source: Span, length: number, size: number, target: Span, to: number): void {
  const count = (length / size) | 0;
  const [input, output] = [source.view, target.view];
  let value = 0;
  for (; size === 4 && value + 4 <= count; value += 4)
    transpose(input, value, count, output, to + 4 * value, 4);
  for (; value < count; value++) {
    for (let byte = 0; byte < size; byte++)
      target.bytes[to + size * value + byte] = source.bytes[byte * count + value];
  }
  copyBytes(source, size * count, target, to + size * count, length - size * count);
}
