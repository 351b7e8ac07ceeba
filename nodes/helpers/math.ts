import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import * as elementary from '../../engine/kernel/library/elementary.ts';
import type { Value } from '../../engine/kernel/value.ts';
import { DEGREES_PER_RADIAN, RADIANS_PER_DEGREE } from '../../engine/math/series.ts';

const UNARY = {
  negate: (a) => a.negate(),
  absolute: (a) => a.abs(),
  sign: (a) => a.sign(),
  floor: (a) => a.floor(),
  ceiling: (a) => a.ceil(),
  round: (a) => a.add(0.5).floor(),
  fraction: (a) => a.subtract(a.floor()),
  squareRoot: (a) => a.sqrt(),
  exponential: elementary.exp,
  logarithm: elementary.log,
  sine: (a) => elementary.sin(a.multiply(RADIANS_PER_DEGREE)),
  cosine: (a) => elementary.cos(a.multiply(RADIANS_PER_DEGREE)),
  tangent: (a) => elementary.tan(a.multiply(RADIANS_PER_DEGREE)),
  arcsine: (a) => elementary.asin(a).multiply(DEGREES_PER_RADIAN),
  arccosine: (a) => elementary.acos(a).multiply(DEGREES_PER_RADIAN),
} satisfies Record<string, (a: Value) => Value>;

const BINARY = {
  add: (a, b) => a.add(b),
  subtract: (a, b) => a.subtract(b),
  multiply: (a, b) => a.multiply(b),
  divide: (a, b) => a.divide(b),
  modulo: (a, b) => a.modulo(b),
  power: elementary.pow,
  minimum: (a, b) => a.min(b),
  maximum: (a, b) => a.max(b),
  arctangent: (a, b) => elementary.atan2(a, b).multiply(DEGREES_PER_RADIAN),
} satisfies Record<string, (a: Value, b: Value) => Value>;

const TERNARY = {
  multiplyAdd: (a, b, c) => a.multiply(b).add(c),
  clamp: (a, b, c) => a.clamp(b, c),
  mix: (a, b, c) => a.mix(b, c),
} satisfies Record<string, (a: Value, b: Value, c: Value) => Value>;

const OPERATIONS: Record<string, (a: Value, b: Value, c: Value) => Value> = {
  ...BINARY,
  ...TERNARY,
  ...UNARY,
};
type Operation = keyof typeof UNARY | keyof typeof BINARY | keyof typeof TERNARY;

/** Of these, a result that is not a finite number is taken as 0. */
const PARTIAL: readonly Operation[] = [
  'divide',
  'modulo',
  'power',
  'squareRoot',
  'logarithm',
  'arcsine',
  'arccosine',
];

export const MathNode = defineNode({
  type: 'Math',
  category: 'Helpers',
  role: 'helper',
  help: 'Works out a number from one, two or three others.',
  details:
    'Angles are in degrees. arctangent is of A over B, in the right quadrant; clamp keeps A from B to C; mix ' +
    'goes from A to B as C goes from 0 to 1. Where there is no answer, as for a division by zero or the ' +
    'root of a negative number, the result is 0.',
  keywords: Object.keys(OPERATIONS),
  inputs: {
    operation: input.mode(Object.keys(OPERATIONS) as Operation[], 'add', 'What to work out.'),
    a: input.scalar(0, 'The first number.', { prominent: true }),
    b: input.scalar(0, 'The second number.', {
      prominent: true,
      when: { operation: Object.keys({ ...BINARY, ...TERNARY }) },
    }),
    c: input.scalar(0, 'The third number.', { prominent: true, when: { operation: Object.keys(TERNARY) } }),
  },
  outputs: { value: output('scalar', 'The result.', { prominent: true }) },
  lower({ operation, a, b, c }) {
    const value = OPERATIONS[operation](a, b, c);
    return { value: PARTIAL.includes(operation) ? value.abs().less(Infinity).select(value, 0) : value };
  },
});
