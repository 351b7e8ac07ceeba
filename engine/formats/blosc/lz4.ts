// LZ4's block format. A sequence is a token with two lengths, some literal bytes, and a match with earlier output.
import { copyBytes, type Scratch, type Span } from './scratch.ts';

const SHORTEST_MATCH = 4;

/** The format keeps matches away from the end of a block. */
const LAST_LITERALS = 5;
const LAST_MATCH_MARGIN = 12;

/** Says whether the input was sound, and filled exactly the output's range. */
export function unpackLz4(
  source: Span,
  from: number,
  end: number,
  target: Scratch,
  start: number,
  stop: number,
): boolean {
  const input = source.bytes;
  const { bytes: output, view } = target;
  let to = start;
  while (from < end) {
    const token = input[from++];
    let length = token >> 4;
    for (let more = length === 15; more && from < end; more = input[from++] === 255) length += input[from];
    if (from + length > end || to + length > stop) return false;
    copyBytes(source, from, target, to, length);
    from += length;
    to += length;
    if (from + 2 > end) break;
    const distance = input[from] | (input[from + 1] << 8);
    from += 2;
    length = token & 15;
    for (let more = length === 15; more && from < end; more = input[from++] === 255) length += input[from];
    const matchEnd = to + length + SHORTEST_MATCH;
    if (distance === 0 || distance > to - start || matchEnd > stop) return false;
    if (distance >= 4)
      for (; to < matchEnd; to += 4) view.setInt32(to, view.getInt32(to - distance, true), true);
    else for (; to < matchEnd; to++) output[to] = output[to - distance];
    to = matchEnd;
  }
  return from === end && to === stop;
}

const HASH_BITS = 12;

/**
 * Where each hash of four bytes was last seen. Places count on from block to block, so that the table need not be
 * cleared for each, and yet no block's bytes depend on the one before.
 */
const seen = new Int32Array(2 ** HASH_BITS);
let nextPlace = 1;

function putLength(output: Uint8Array, to: number, length: number): number {
  if (length < 15) return to;
  for (length -= 15; length >= 255; length -= 255) output[to++] = 255;
  output[to] = length;
  return to + 1;
}

/** Gives where the output ends, or -1 if it would not be shorter than the input. */
export function packLz4(source: Span, start: number, end: number, target: Span, to: number): number {
  const { bytes: input, view } = source;
  const output = target.bytes;
  const limit = to + end - start;
  if (nextPlace + end - start >= 2 ** 30) {
    seen.fill(0);
    nextPlace = 1;
  }
  const base = nextPlace - start;
  nextPlace += end - start;
  let anchor = start;
  // The longer nothing matches, the larger the steps: the low bytes of floats are mostly noise.
  let misses = 0;
  for (let at = start; at <= end - LAST_MATCH_MARGIN;) {
    const word = view.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    let earlier = seen[slot] - base;
    seen[slot] = at + base;
    if (earlier < start || at - earlier > 0xffff || view.getInt32(earlier, true) !== word) {
      at += 1 + (misses++ >> 3);
      continue;
    }
    const distance = at - earlier;
    let matchEnd = at + SHORTEST_MATCH;
    while (
      matchEnd + 4 <= end - LAST_LITERALS &&
      view.getInt32(matchEnd, true) === view.getInt32(matchEnd - distance, true)
    )
      matchEnd += 4;
    while (matchEnd < end - LAST_LITERALS && input[matchEnd] === input[matchEnd - distance]) matchEnd++;
    while (at > anchor && earlier > start && input[at - 1] === input[--earlier]) at--;
    const literals = at - anchor;
    const extra = matchEnd - at - SHORTEST_MATCH;
    if (to + literals + ((literals + extra) >> 7) + 6 >= limit) return -1;
    output[to] = (Math.min(literals, 15) << 4) | Math.min(extra, 15);
    to = putLength(output, to + 1, literals);
    copyBytes(source, anchor, target, to, literals);
    target.view.setUint16(to + literals, distance, true);
    to = putLength(output, to + literals + 2, extra);
    at = matchEnd;
    anchor = matchEnd;
    misses = 0;
  }
  const literals = end - anchor;
  if (to + literals + (literals >> 7) + 2 >= limit) return -1;
  output[to] = Math.min(literals, 15) << 4;
  to = putLength(output, to + 1, literals);
  copyBytes(source, anchor, target, to, literals);
  return to + literals;
}
