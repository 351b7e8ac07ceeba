// IEEE 754 floats of 16 bits, to and from the bits of 32-bit ones.

let table: Int32Array | undefined;

/** The bits of the float that each half stands for. */
export function floatBitsOfHalves(): Int32Array {
  if (table) return table;
  table = new Int32Array(65_536);
  const floats = new Float32Array(table.buffer);
  for (let half = 0; half < 0x8000; half++) {
    if (half < 0x400) floats[half] = half / 2 ** 24;
    else table[half] = (half << 13) + (half < 0x7c00 ? 0x38000000 : 0x70000000);
    table[half + 0x8000] = table[half] | 0x80000000;
  }
  return table;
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
