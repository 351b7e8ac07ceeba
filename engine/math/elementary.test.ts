import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import * as ours from './elementary.ts';
import { eulerFromQuaternion, quaternionFromEuler, rotate, slerp } from './quaternion.ts';
import { combineHash, unitFromHash } from './random.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const spread = (min, max) =>
  fc.oneof(
    between(min, max),
    fc.nat(1e9).map((n) => min + ((max - min) * n) / 1e9),
  );
const settings = { seed: 11, numRuns: 3000 };

function expectClose(actual, expected, tolerance = 1e-15) {
  if (!Number.isFinite(expected)) return expect(actual).toBe(expected);
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected) + 1e-320);
}

describe('elementary functions agree with the platform', () => {
  test.each([
    ['sin', -1e5, 1e5],
    ['cos', -1e5, 1e5],
    ['tan', -10, 10],
    ['asin', -1, 1],
    ['acos', -1, 1],
    ['exp', -760, 720],
    ['log', 0, 10],
    ['log', 0, 1e308],
  ])('%s from %d to %d', (name, min, max) => {
    fc.assert(
      fc.property(spread(min, max), (x) => void expectClose(ours[name](x), Math[name](x))),
      settings,
    );
  });

  test('atan2 in every quadrant', () => {
    const coordinate = spread(-50, 50).map((x) => x + 0);
    fc.assert(
      fc.property(coordinate, coordinate, (y, x) => void expectClose(ours.atan2(y, x), Math.atan2(y, x))),
      settings,
    );
  });

  test('pow, exactly for small whole exponents', () => {
    fc.assert(
      fc.property(
        spread(0.001, 90),
        spread(-20, 20),
        (x, y) => void expectClose(ours.pow(x, y), x ** y, 1e-13),
      ),
      settings,
    );
    expect([ours.pow(2, 3), ours.pow(-3, 3), ours.pow(0, 0), ours.pow(-8, 0.5)]).toEqual([8, -27, 1, NaN]);
  });
});

test('Euler angles turn about X first, and come back from a quaternion', () => {
  rotate(quaternionFromEuler([90, 90, 0]), [0, 1, 0]).forEach((part, axis) => {
    expect(part).toBeCloseTo([1, 0, 0][axis], 12);
  });
  for (const angles of [
    [10, 20, 30],
    [-170, 80, 100],
    [25, 90, 0],
  ]) {
    eulerFromQuaternion(quaternionFromEuler(angles)).forEach((part, axis) => {
      expect(part).toBeCloseTo(angles[axis], 6);
    });
  }
});

test('slerp takes the shorter way round', () => {
  const halfway = slerp(quaternionFromEuler([170, 0, 0]), quaternionFromEuler([-150, 0, 0]), 0.5);
  expect(eulerFromQuaternion(halfway)[0]).toBeCloseTo(-170, 9);
});

test('neighbouring ids give evenly spread, unrelated numbers', () => {
  const cells = new Array(256).fill(0);
  for (let id = 0; id < 256_000; id++) {
    const [first, second] = [id, id + 1].map((value) => Math.floor(unitFromHash(combineHash(0, value)) * 16));
    cells[first * 16 + second]++;
  }
  const chiSquared = cells.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0);
  expect(chiSquared).toBeLessThan(340);
});
