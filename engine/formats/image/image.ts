import { LIMITS } from '../../limits.ts';

export interface Image {
  width: number;
  height: number;
  /** Red, green, blue and alpha in sRGB, row by row from the top. */
  pixels: Uint8Array;
}

export const TOO_MANY_PIXELS = `it has more than ${LIMITS.imagePixels / 2 ** 20} million pixels`;
