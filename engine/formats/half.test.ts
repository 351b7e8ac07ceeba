import { expect, test } from 'vitest';

import { FLOAT16 } from './binary.ts';
import { halfOfFloatBits, widenHalves } from './half.ts';

const halves = Uint16Array.from({ length: 65_536 }, (_, half) => half);
const floats = new Float32Array(halves.length);
const bits = new Int32Array(floats.buffer);
widenHalves(halves, halves.length, bits, floats);

test('every half has its value, and comes back', () => {
  const view = new DataView(halves.buffer);
  expect(halves.filter((half) => !Object.is(floats[half], FLOAT16.get(view, 2 * half, true)))).toHaveLength(
    0,
  );
  expect(halves.filter((half) => halfOfFloatBits(bits[half]) !== half)).toHaveLength(0);
});

test('a float goes to the nearest half, and a tie to the even one', () => {
  const wrong = halves.subarray(0, 0x7c00).filter((half) => {
    const [middle] = new Int32Array(
      Float32Array.of((floats[half] + Math.min(floats[half + 1], 65_536)) / 2).buffer,
    );
    return (
      String([-1, 0, 1].map((step) => halfOfFloatBits(middle + step))) !==
      String([half, half + (half & 1), half + 1])
    );
  });
  expect(wrong).toHaveLength(0);
});
