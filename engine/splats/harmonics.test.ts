import { expect, test } from 'vitest';

import { transformDirection, transformFrom } from '../geometry/transform.ts';
import { shadeSplats, turnHarmonics } from './harmonics.ts';

function shadeOf(coefficients, direction) {
  const shades = new Float32Array(3);
  shadeSplats(coefficients, direction, [0, 0, 0], shades);
  return [...shades];
}

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** The associated Legendre function by its recurrence, with the Condon-Shortley sign. */
function legendre(degree, order, z) {
  if (degree < order) return 0;
  if (degree === order)
    return order === 0 ? 1 : -(2 * order - 1) * Math.sqrt(1 - z * z) * legendre(order - 1, order - 1, z);
  const [last, earlier] = [1, 2].map((back) => legendre(degree - back, order, z));
  return ((2 * degree - 1) * z * last - (degree + order - 1) * earlier) / (degree - order);
}

test('each coefficient adds its real spherical harmonic to its own colour', () => {
  const [polar, around] = [1.1, 2.3];
  const direction = [Math.sin(polar) * Math.cos(around), Math.sin(polar) * Math.sin(around), Math.cos(polar)];
  for (let term = 0; term < 15; term++) {
    const degree = Math.floor(Math.sqrt(term + 1));
    const order = term + 1 - degree * (degree + 1);
    const size = Math.abs(order);
    const norm = Math.sqrt(
      ((2 * degree + 1) * factorial(degree - size)) / (4 * Math.PI * factorial(degree + size)),
    );
    const wave = order === 0 ? 1 : Math.SQRT2 * (order < 0 ? Math.sin : Math.cos)(size * around);
    const green = Array.from({ length: 45 }, (_, index) => [Number(index === 15 + term)]);
    const far = direction.map((part) => 3 * part);
    expect(shadeOf(green, far)).toEqual([
      0,
      expect.closeTo(norm * wave * legendre(degree, size, direction[2]), 6),
      0,
    ]);
  }
});

test.each([9, 24, 45])('with %i coefficients, a turned splat looks the same from a turned eye', (count) => {
  const turn = transformFrom([0, 0, 0], [0.1, 0.7, -0.5, 0.5], [2, 2, 2]);
  const coefficients = Array.from({ length: count }, (_, index) => Float32Array.of(Math.sin(index * index)));
  const direction = [0.3, -0.8, 0.5];
  const before = shadeOf(coefficients, direction);
  turnHarmonics(coefficients, turn);
  expect(shadeOf(coefficients, transformDirection(turn, direction))).toEqual(
    before.map((part) => expect.closeTo(part, 5)),
  );
});
