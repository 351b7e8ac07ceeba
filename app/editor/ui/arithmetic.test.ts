import fc from 'fast-check';
import { expect, test } from 'vitest';

import { evaluateSum } from './arithmetic.ts';

test.each([
  ['2*pi', 2 * Math.PI],
  ['1,5', 1.5],
  [',5 + .25', 0.75],
  ['1 - 2 - 3', -4],
  ['12 / 3 / 2', 2],
  ['-2^2', -4],
  ['2**3^2', 512],
  ['2^-1', 0.5],
  ['(1 + 2) × −3', -9],
  ['SQRT(2,25) * 2', 3],
  ['sin(90)', 1],
  ['\u00a01E3 ', 1000],
])('%s', (text, value) => expect(evaluateSum(text)).toBe(value));

test("the field's unit may follow", () => {
  expect(evaluateSum('2,5 m/s', 'm/s')).toBe(2.5);
  expect(() => evaluateSum('25 cm', 'm')).toThrow('"cm" cannot stand here');
});

test.each([
  ['', 'missing'],
  ['1,000.5', 'one decimal point or comma'],
  ['1 000', 'cannot stand here'],
  ['(1', 'closing bracket'],
  ['1/0', 'no finite value'],
  ['sqr(4)', 'Did you mean "sqrt"'],
  ['constructor', 'not known'],
  ['('.repeat(9999), 'at most 500'],
])('refusal %#', (text, cause) => expect(() => evaluateSum(text)).toThrow(cause));

test('any number reads back as itself, with a point or a comma', () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    expect(evaluateSum(String(value))).toBe(value + 0);
    expect(evaluateSum(String(value).replace('.', ','))).toBe(value + 0);
  });
  fc.assert(property, { seed: 1 });
});
