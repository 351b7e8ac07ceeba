import { copyBytes, type Scratch, type Span } from './scratch.ts';

/** The farthest that 13 bits can say. It means that 16 more follow. */
const FAR = 8191;

/** Blosc's own codec, which comes from FastLZ. Says whether the input was sound, and filled exactly the output's range. */
export function unpackBloscLz(
  source: Span,
  from: number,
  end: number,
  target: Scratch,
  start: number,
  stop: number,
): boolean {
  const [input, output] = [source.bytes, target.bytes];
  let to = start;
  while (from < end) {
    // The first item is always literal, and its high bits are a marker.
    const control = input[from++] & (to === start ? 31 : 255);
    if (control < 32) {
      if (from + control >= end || to + control >= stop) return false;
      copyBytes(source, from, target, to, control + 1);
      from += control + 1;
      to += control + 1;
      continue;
    }
    let length = (control >> 5) + 2;
    for (let more = length === 9; more && from < end; more = input[from++] === 255) length += input[from];
    let distance = ((control & 31) << 8) | input[from++];
    if (distance === FAR) distance += (input[from++] << 8) | input[from++];
    if (from > end || distance >= to - start || to + length > stop) return false;
    for (const matchEnd = to + length; to < matchEnd; to++) output[to] = output[to - distance - 1];
  }
  return to === stop;
}
