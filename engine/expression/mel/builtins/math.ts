// ExprTk's functions of numbers. Each also takes vectors, entry by entry.
import * as elementary from '../../../kernel/library/elementary.ts';
import { round } from '../../../kernel/library/exact.ts';
import * as hyperbolic from '../../../kernel/library/hyperbolic.ts';
import type { Value } from '../../../kernel/value.ts';
import { floatOf, zip } from '../datum.ts';
import { applyBinary, power } from '../operators.ts';
import { callable, constant, ours, section, type Draft } from './entry.ts';

const { sin, cos, tan, exp, log } = elementary;

/** Takes the name and the parameters as they are shown, such as `clamp(low, x, high)`. */
function each(head: string, help: string, lower: (...parts: Value[]) => Value): Draft {
  const [name, ...parameters] = head.match(/\w+/g)!;
  return callable(name, help, {
    [parameters.map((parameter) => `${parameter}[]`).join(', ')]: (_, { args }) =>
      zip(
        args.map(({ datum }) => datum),
        (...parts) => lower(...parts.map(floatOf)),
      ),
  });
}

const reciprocal = (x: Value): Value => x.like(1).divide(x);

/** The size of what lies beyond |x|, to a relative error of 1.2e-7 (Press et al., 1992). */
function erfc(x: Value): Value {
  const terms = [
    0.17087277, -0.82215223, 1.48851587, -1.13520398, 0.27886807, -0.18628806, 0.09678418, 0.37409196,
    1.00002368, -1.26551223,
  ];
  const size = x.to('f64').abs();
  const t = reciprocal(size.multiply(0.5).add(1));
  const tail = t.multiply(
    exp(terms.reduce((sum, term) => sum.multiply(t).add(term), t.like(0)).subtract(size.square())),
  );
  return x.less(0).select(t.like(2).subtract(tail), tail);
}

function twoToThe(places: Value): Value {
  return places.to('i32').clamp(-127, 128).add(127).shiftLeft(23).reinterpret('f32');
}

function isNear(x: Value, y: Value): Value {
  return x.subtract(y).abs().lessOrEqual(x.abs().max(y.abs()).max(1).multiply(1e-6));
}

function share(x: Value, low: Value, high: Value): Value {
  return x.subtract(low).divide(high.subtract(low)).clamp(0, 1);
}

export const NUMBERS = section('Numbers', [
  constant('pi', Math.PI, 'Half a turn, in radians.'),
  constant('epsilon', 1e-6, 'The tolerance of `equal`.'),
  constant('inf', Infinity, 'Infinity, which is also what 1 / 0 gives.'),
  constant('true', 1, 'Any number but 0 counts as true.'),
  constant('false', 0, 'The number 0.'),
  constant(
    'null',
    NaN,
    'No value. Arithmetic passes over it, it equals anything, and in a variable it is NaN.',
  ),
  each('abs(x)', 'x without its sign.', (x) => x.abs()),
  each('sgn(x)', '-1, 0 or 1.', (x) => x.sign()),
  each('floor(x)', 'The whole number at or below x.', (x) => x.floor()),
  each('ceil(x)', 'The whole number at or above x.', (x) => x.ceil()),
  each('trunc(x)', 'x without its fraction.', (x) => x.truncate()),
  each('frac(x)', "x's fraction, with x's sign.", (x) => x.subtract(x.truncate())),
  callable('mod', 'The same as x % y: the remainder, with the sign of x.', {
    'x[], y[]': ({ x, y }) => applyBinary('%', x.datum, y.datum),
  }),
  each('round(x)', 'The nearest whole number. Halves go away from zero.', round),
  each('roundn(x, places)', 'x to some decimal places.', (x, places) => {
    const factor = elementary.pow(x.kernel.constant('f64', 10), places.floor().to('f64'));
    return round(x.to('f64').multiply(factor)).divide(factor).to('f32');
  }),
  each('clamp(low, x, high)', 'x, kept between two bounds. Mind the order.', (low, x, high) =>
    x.clamp(low, high),
  ),
  each('iclamp(low, x, high)', 'x, or the nearer bound if x is between them.', (low, x, high) =>
    x
      .greater(low)
      .and(x.less(high))
      .select(x.subtract(low).less(high.subtract(x)).select(low, high), x),
  ),
  each('inrange(low, x, high)', 'Whether x is from low to high.', (low, x, high) =>
    x.greaterOrEqual(low).and(x.lessOrEqual(high)),
  ),
  each('equal(x, y)', 'Whether two numbers are equal but for rounding.', isNear),
  each('not_equal(x, y)', 'Whether two numbers differ by more than rounding.', (x, y) => isNear(x, y).not()),
  each('lowhighcut(x, low, high)', '0 up to low, 1 from high on, and a straight line between.', share),
  ours(
    each(
      'smoothstep(low, high, x)',
      '0 up to low, 1 from high on, and an easing curve between.',
      (low, high, x) => {
        const t = share(x, low, high);
        return t.square().multiply(t.multiply(-2).add(3));
      },
    ),
  ),
  ours(each('mix(a, b, share)', 'a at 0, and b at 1.', (a, b, t) => a.mix(b, t))),
  each('sqrt(x)', 'The square root.', (x) => x.sqrt()),
  each('pow(x, y)', 'The same as x ^ y.', power),
  each('root(x, n)', 'The n-th root. An odd root of a negative number is negative.', (x, n) => {
    const size = elementary.pow(x.abs().to('f64'), reciprocal(n.to('f64'))).to('f32');
    return x.less(0).select(n.remainder(2).abs().equal(1).select(size.negate(), NaN), size);
  }),
  each('hypot(x, y)', 'The length of (x, y).', (x, y) =>
    x.to('f64').square().add(y.to('f64').square()).sqrt().to('f32'),
  ),
  each('shl(x, places)', 'x, doubled some times.', (x, places) => x.multiply(twoToThe(places))),
  each('shr(x, places)', 'x, halved some times. It keeps its fraction.', (x, places) =>
    x.divide(twoToThe(places)),
  ),
  each('exp(x)', 'e to the power of x.', exp),
  each('expm1(x)', 'exp(x) - 1, exact for a tiny x too.', hyperbolic.expm1),
  each('log(x)', 'The natural logarithm.', log),
  each('log1p(x)', 'log(1 + x), exact for a tiny x too.', hyperbolic.log1p),
  each('log2(x)', 'The logarithm to base 2.', hyperbolic.log2),
  each('log10(x)', 'The logarithm to base 10.', hyperbolic.log10),
  each('logn(x, base)', 'The logarithm to any base.', (x, base) =>
    log(x.to('f64'))
      .divide(log(base.to('f64')))
      .to('f32'),
  ),
  each('erf(x)', 'The error function.', (x) =>
    x
      .abs()
      .less(0.005)
      .select(x.multiply(2 / Math.sqrt(Math.PI)), erfc(x).negate().add(1).to('f32')),
  ),
  each('erfc(x)', '1 - erf(x).', (x) => erfc(x).to('f32')),
  each('ncdf(x)', 'The share of the standard normal distribution that is below x.', (x) =>
    erfc(x.multiply(-Math.SQRT1_2)).multiply(0.5).to('f32'),
  ),
]);

export const ANGLES = section('Angles', [
  each('sin(x)', 'The sine of radians.', sin),
  each('cos(x)', 'The cosine of radians.', cos),
  each('tan(x)', 'The tangent of radians.', tan),
  each('csc(x)', '1 / sin(x).', (x) => reciprocal(sin(x))),
  each('sec(x)', '1 / cos(x).', (x) => reciprocal(cos(x))),
  each('cot(x)', '1 / tan(x).', (x) => cos(x).divide(sin(x))),
  each('sinc(x)', 'sin(x) / x, and 1 at 0.', (x) => x.equal(0).select(1, sin(x).divide(x))),
  each('asin(x)', 'The angle with this sine, in radians.', elementary.asin),
  each('acos(x)', 'The angle with this cosine, in radians.', elementary.acos),
  each('atan(x)', 'The angle with this tangent, in radians.', elementary.atan),
  each('atan2(y, x)', 'The angle of the point (x, y), from -pi to pi.', elementary.atan2),
  each('sinh(x)', 'The hyperbolic sine.', hyperbolic.sinh),
  each('cosh(x)', 'The hyperbolic cosine.', hyperbolic.cosh),
  each('tanh(x)', 'The hyperbolic tangent.', hyperbolic.tanh),
  each('asinh(x)', 'The inverse of sinh.', hyperbolic.asinh),
  each('acosh(x)', 'The inverse of cosh.', hyperbolic.acosh),
  each('atanh(x)', 'The inverse of tanh.', hyperbolic.atanh),
  each('deg2rad(x)', 'Degrees to radians.', (x) => x.multiply(Math.PI / 180)),
  each('rad2deg(x)', 'Radians to degrees.', (x) => x.multiply(180 / Math.PI)),
  each('deg2grad(x)', 'Degrees to gradians.', (x) => x.multiply(10).divide(9)),
  each('grad2deg(x)', 'Gradians to degrees.', (x) => x.multiply(9).divide(10)),
]);
