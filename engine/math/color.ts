import { pow } from './elementary.ts';
import type { Vector3 } from './vector.ts';

/** Rec. 709 weights of red, green and blue. */
export const LUMINANCE: Readonly<Vector3> = [0.2126, 0.7152, 0.0722];

/** Reads `#rgb` or `#rrggbb`. Colours stay in sRGB, from 0 to 1, all through the engine. */
export function colorFromHex(text: string): Vector3 | undefined {
  if (!/^#([0-9a-f]{3}){1,2}$/i.test(text)) return undefined;
  const digits = text.length === 4 ? text.replace(/[^#]/g, '$&$&') : text;
  return [1, 3, 5].map((at) => parseInt(digits.slice(at, at + 2), 16) / 255) as Vector3;
}

export function hexFromColor(color: ArrayLike<number>): string {
  const bytes = Array.from(color, (part) => Math.round(Math.min(1, Math.max(0, part)) * 255));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

export function linearFromSrgb(value: number): number {
  return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

export function srgbFromLinear(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * pow(value, 1 / 2.4) - 0.055;
}
