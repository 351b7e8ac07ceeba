import { Matrix4 } from 'three';
import { expect, test } from 'vitest';

import { blackBodyColor } from './black-body.ts';
import { depthsFrom, lightOf } from './light-grid.ts';
import { finish } from './work.ts';

const SIDE = 41;
const cellAt = (x, y, z) => x + SIDE * (y + SIDE * z);

/** Cells of 0.1 m, and a ball of fog with a radius of 1.5 m about the middle one. */
function ball(extinction) {
  const densities = new Float32Array(SIDE ** 3).map((_, cell) => {
    const away = Math.hypot(...[1, SIDE, SIDE ** 2].map((stride) => (Math.floor(cell / stride) % SIDE) - 20));
    return Math.min(1, Math.max(0, 15.5 - away));
  });
  return {
    size: [SIDE, SIDE, SIDE],
    worldFromCell: new Matrix4().makeScale(0.1, 0.1, 0.1),
    densities,
    extinction,
  };
}

test('the optical depth in a ball is its extinction times the way through it', () => {
  for (const way of [
    [0, 1, 0],
    [-3, 5, 2],
    [1, -1, -1],
  ]) {
    const depths = finish(
      depthsFrom(
        way.map((part) => part * 1e6),
        ball(2),
      ),
    );
    expect(depths[cellAt(20, 20, 20)] / (2 * 1.5)).toBeCloseTo(1, 1);
  }
  const fromWithin = finish(depthsFrom([20, 20, 20], ball(2)));
  expect(fromWithin[cellAt(26, 12, 20)] / (2 * 1)).toBeCloseTo(1, 1);
});

test('in clear air, suns and skies add up, and a spot fades with the square of distance within its cone', () => {
  const cone = { toLight: [0, 1, 0], inner: 0.95, outer: 0.9 };
  const lamps = [
    { kind: 'sun', color: [0.5, 0, 0], toLight: [0, 1, 0] },
    { kind: 'sky', color: [0, 1, 0], groundColor: [0.5, 0, 0], up: [0, 1, 0] },
    { kind: 'point', color: [0, 0, 8], position: [2, 4, 2], decay: 2, reach: 0, cone },
  ];
  const light = finish(lightOf(ball(0), lamps));
  [0.75, 0.5, 2].forEach((part, index) => expect(light[4 * cellAt(20, 20, 20) + index]).toBeCloseTo(part, 4));
  expect(light[4 * cellAt(0, 20, 20) + 2]).toBe(0);
});

test("black bodies have the colours of the CIE's illuminants", () => {
  // Illuminant A is a black body at 2856 K, with X, Y and Z of 1.0985, 1 and 0.3558.
  [1, 0.4478, 0.1264].forEach((part, index) =>
    expect(Math.abs(blackBodyColor(2856)[index] - part)).toBeLessThan(0.01),
  );
  expect(Math.min(...blackBodyColor(6504))).toBeGreaterThan(0.93);
});
