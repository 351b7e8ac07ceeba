// Random numbers as hashes, so that they depend on what is asked and never on the order of asking.

/** The shifts and factors of Chris Wellons's "lowbias32" integer hash. */
export const MIX = { shifts: [16, 15, 16], factors: [0x7feb352d, 0x846ca68b | 0] } as const;

/** Keeps a run of zeros from hashing to zero: 2³² over the golden ratio. */
export const STRIDE = 0x9e3779b9 | 0;

export function mixBits(value: number): number {
  let mixed = value | 0;
  mixed = Math.imul(mixed ^ (mixed >>> MIX.shifts[0]), MIX.factors[0]);
  mixed = Math.imul(mixed ^ (mixed >>> MIX.shifts[1]), MIX.factors[1]);
  return mixed ^ (mixed >>> MIX.shifts[2]);
}

/** Folds a 32-bit integer into a hash. Kernels have the same function, with the same results. */
export function combineHash(hash: number, value: number): number {
  return mixBits((hash ^ mixBits(value + STRIDE)) + STRIDE);
}

export function hashText(text: string, start = 0): number {
  let hash = start;
  for (let index = 0; index < text.length; index++) hash = combineHash(hash, text.charCodeAt(index));
  return hash;
}

/** From 0 up to, but not including, 1. Exact as a 32-bit float. */
export function unitFromHash(hash: number): number {
  return (hash >>> 8) / 0x1000000;
}
