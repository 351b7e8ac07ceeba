import type { Head } from '../format.ts';

/** A title of 80 bytes, and the count. */
export const HEADER_BYTES = 84;
export const FACET_BYTES = 50;

/** A binary file's title may begin with "solid" too, but no facet follows it in words. */
export function isTextStl(text: string): boolean {
  return /^\s*solid[^\0]{0,1000}?\s(facet\s|endsolid)/i.test(text) && !text.slice(0, 84).includes('\0');
}

/**
 * Binary STL has no signature. Its count gives its length, or, if it is cut short, a plausible count is
 * followed by a normal that is no longer than a unit.
 */
export function isBinaryStl({ raw, length }: Head): boolean {
  if (length < HEADER_BYTES) return false;
  const view = new DataView(Uint8Array.from(raw, (character) => character.charCodeAt(0)).buffer);
  const count = view.getUint32(HEADER_BYTES - 4, true);
  if (length === HEADER_BYTES + FACET_BYTES * count) return true;
  if (count === 0 || count >= 2 ** 24 || length < HEADER_BYTES + 12) return false;
  const [x, y, z] = [0, 4, 8].map((at) => view.getFloat32(HEADER_BYTES + at, true));
  const squared = x * x + y * y + z * z;
  return squared === 0 || Math.abs(squared - 1) < 0.01;
}
