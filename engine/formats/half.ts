// IEEE 754 floats of 16 bits, to and from the bits of 32-bit ones.

const SMALLEST = 1 / 2 ** 24;

/** Turns halves into floats, in a buffer that both `bits` and `floats` view. */
export function widenHalves(
  halves: Uint16Array,
  count: number,
  bits: Int32Array,
  floats: Float32Array,
): void {
  for (let at = 0; at < count; at++) {
    const size = halves[at] & 0x7fff;
    const sign = (halves[at] ^ size) << 16;
    if (size >= 0x400) bits[at] = sign | ((size << 13) + (size < 0x7c00 ? 0x38000000 : 0x70000000));
    else floats[at] = size * (sign === 0 ? SMALLEST : -SMALLEST);
  }
}

/** Rounds to the nearest, and a tie to the even one. What is too large becomes infinite. */
export function halfOfFloatBits(bits: number): number {
  const sign = (bits >>> 16) & 0x8000;
  const size = bits & 0x7fffffff;
  if (size > 0x7f800000) return sign | 0x7c00 | ((size >> 13) & 0x3ff || 1);
  if (size >= 0x477ff000) return sign | 0x7c00;
  if (size >= 0x38800000) return sign | ((size - 0x38000000 + 0xfff + ((size >> 13) & 1)) >> 13);
  if (size <= 0x33000000) return sign;
  const shift = 126 - (size >> 23);
  const digits = (size & 0x7fffff) | 0x800000;
  return sign | ((digits + (1 << (shift - 1)) - 1 + ((digits >> shift) & 1)) >> shift);
}
