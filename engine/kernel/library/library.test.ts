import { describe, expect, test } from 'vitest';

import { quaternionFromEuler, rotate } from '../../math/quaternion.ts';
import * as plainRandom from '../../math/random.ts';
import { seededRandom } from '../testing/random-program.ts';
import { mapRows } from '../testing/run.ts';
import * as elementary from './elementary.ts';
import { combineHash, directionInCone, pointInBall, randomSource, unitFromHash } from './random.ts';
import { Rotation } from './rotation.ts';
import { Vector } from './vector.ts';

const random = seededRandom(5);
const rowsIn = (...ranges) =>
  Array.from({ length: 4000 }, () => ranges.map(([low, high]) => Math.fround(low + (high - low) * random())));
const EDGES = [0, 1, -1, 0.5, 2, -3, 1e-42, 1e30, Infinity, -Infinity, NaN].map(Math.fround);

describe.each([
  ['f32', 2 ** -23, Math.fround, 2 ** -149],
  ['f64', 2 ** -52, (x) => x, 2 ** -1074],
])('elementary functions of %s', (type, unit, round, smallest) => {
  function check(name, rows, units) {
    mapRows(type, rows, elementary[name]).forEach(([actual], index) => {
      const expected = round(Math[name](...rows[index]));
      const allowed = units * unit * Math.abs(expected) + smallest;
      if (!Object.is(actual, expected) && !(Math.abs(actual - expected) <= allowed && allowed < Infinity)) {
        expect.fail(`${name}(${rows[index]}) is ${actual}, not ${expected}`);
      }
    });
  }

  test.each([
    ['sin', [-4, 4]],
    ['sin', [-1e5, 1e5]],
    ['cos', [-1e5, 1e5]],
    ['tan', [-9, 9]],
    ['asin', [-1, 1]],
    ['acos', [-1, 1]],
    ['atan', [-20, 20]],
    ['exp', [-110, 95]],
    ['exp', [-760, 720]],
    ['log', [0, 3]],
    ['log', [0, 1e38]],
  ])('%s in %j is within four units of the last place', (name, range) => check(name, rowsIn(range), 4));

  test('atan2', () => check('atan2', rowsIn([-5, 5], [-5, 5]), 4));
  test('pow', () => check('pow', rowsIn([0, 30], [-9, 9]), type === 'f32' ? 1 : 100));

  test('zeros, infinities and NaN', () => {
    for (const name of ['exp', 'log', 'atan', 'asin'])
      check(
        name,
        EDGES.map((x) => [x]),
        4,
      );
    check('sin', [[0], [Infinity], [NaN]], 0);
    check(
      'atan2',
      EDGES.flatMap((y) => EDGES.map((x) => [y, x])),
      4,
    );
    check(
      'pow',
      [
        [2, 10],
        [-3, 3],
        [-3, 2],
        [10, -1],
        [0, 0],
        [0, 2],
        [0, -1],
        [-2, 0.5],
        [NaN, 0],
      ],
      0,
    );
  });
});

test('a kernel draws the same random numbers as plain code', () => {
  const rows = [
    [0, 0],
    [7, 1],
    [-5, 2 ** 31 - 1],
  ];
  expect(mapRows('i32', rows, (hash, value) => unitFromHash(combineHash(hash, value))).flat()).toEqual(
    rows.map(([hash, value]) => plainRandom.unitFromHash(plainRandom.combineHash(hash, value))),
  );
});

test('random points fill a ball, and random directions a cone, evenly', () => {
  const ids = Array.from({ length: 20_000 }, (_, id) => [id]);
  const radii = mapRows('i32', ids, (id) => pointInBall(randomSource(id)).length()).flat();
  expect(radii.filter((radius) => radius < 0.5).length / ids.length).toBeCloseTo(1 / 8, 1.8);
  const axis = [0.6, 0, -0.8];
  const directions = mapRows(
    'i32',
    ids,
    (id) => directionInCone(randomSource(id), Vector.of(id.kernel, ...axis), 0.5).parts,
  );
  expect(directions.every((direction) => Math.abs(Math.hypot(...direction) - 1) < 1e-6)).toBe(true);
  axis.forEach((part, index) => {
    const mean = directions.reduce((sum, direction) => sum + direction[index], 0) / ids.length;
    expect(mean).toBeCloseTo(0.75 * part, 1.7);
  });
});

test('rotations agree with plain code, and come back from Euler angles', () => {
  const rows = rowsIn([-179, 179], [-85, 85], [-179, 179]).slice(0, 200);
  const results = mapRows('f32', rows, (...angles) => {
    const turn = Rotation.fromEuler(Vector.from(angles));
    return [...turn.apply(Vector.of(angles[0].kernel, 1, 2, 3)).parts, ...turn.toEuler().parts];
  });
  results.forEach((result, index) => {
    const expected = [...rotate(quaternionFromEuler(rows[index]), [1, 2, 3]), ...rows[index]];
    result.forEach((part, column) => expect(part).toBeCloseTo(expected[column], 2));
  });
});

test('the turn between two directions works when they are equal, opposed or nearly so', () => {
  const rows = [
    [0, 0, 1],
    [0, 0, -1],
    [1e-4, 0, -1],
    [0.6, 0.8, 0],
  ];
  const results = mapRows('f32', rows, (...to) => {
    const from = Vector.of(to[0].kernel, 0, 0, 1);
    return Rotation.between(from, Vector.from(to).normalize()).apply(from).parts;
  });
  results.flat().forEach((part, index) => expect(part).toBeCloseTo(rows.flat()[index], 5));
});
