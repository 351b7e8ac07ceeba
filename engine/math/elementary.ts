// Elementary functions from +, -, ×, ÷ and √ alone, which every JavaScript engine rounds alike.
import { HALF_PI_PARTS, LN2_PARTS, SERIES, TAN_EIGHTH_PI } from './series.ts';

const [LN2_HIGH, LN2_LOW] = LN2_PARTS.f64;
const bits = new DataView(new ArrayBuffer(8));

function polynomial(terms: readonly number[], x: number): number {
  let sum = 0;
  for (let index = terms.length - 1; index >= 0; index--) sum = sum * x + terms[index];
  return sum;
}

/** Exact, for an exponent from -1022 to 1023. */
function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

function sineWithQuarterTurns(x: number, added: number): number {
  const turns = Math.round(x * (2 / Math.PI));
  const reduced = x - turns * HALF_PI_PARTS[0] - turns * HALF_PI_PARTS[1] - turns * HALF_PI_PARTS[2];
  // Only an angle too large to reduce lies outside this range; the clamp keeps its sine between -1 and 1.
  const rest = Math.max(-1, Math.min(1, reduced));
  const quarter = (turns + added) & 3;
  const square = rest * rest;
  const value =
    quarter & 1 ? polynomial(SERIES.cos.terms, square) : rest * polynomial(SERIES.sin.terms, square);
  return quarter & 2 ? -value : value;
}

/** Of radians. Within a few units in the last place up to a million, and less exact beyond. */
export function sin(x: number): number {
  return sineWithQuarterTurns(x, 0);
}

export function cos(x: number): number {
  return sineWithQuarterTurns(x, 1);
}

export function tan(x: number): number {
  return sin(x) / cos(x);
}

export function atan2(y: number, x: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  const smaller = Math.min(Math.abs(x), Math.abs(y));
  let ratio = smaller === larger ? Math.sign(larger) : smaller / larger;
  const shifted = ratio > TAN_EIGHTH_PI;
  if (shifted) ratio = (ratio - 1) / (ratio + 1);
  let angle = ratio * polynomial(SERIES.atan.terms, ratio * ratio) + (shifted ? Math.PI / 4 : 0);
  if (Math.abs(y) > Math.abs(x)) angle = Math.PI / 2 - angle;
  if (x < 0) angle = Math.PI - angle;
  return y < 0 ? -angle : angle;
}

export function asin(x: number): number {
  return atan2(x, Math.sqrt((1 - x) * (1 + x)));
}

export function acos(x: number): number {
  return atan2(Math.sqrt((1 - x) * (1 + x)), x);
}

export function exp(x: number): number {
  const bounded = Math.max(-750, Math.min(710, x));
  const twos = Math.round(bounded * Math.LOG2E);
  const rest = bounded - twos * LN2_HIGH - twos * LN2_LOW;
  // Two factors, so that each is a normal number even where the result is not.
  return polynomial(SERIES.exp.terms, rest) * powerOfTwo(twos >> 1) * powerOfTwo(twos - (twos >> 1));
}

export function log(x: number): number {
  if (x === 0) return -Infinity;
  if (!(x > 0)) return NaN;
  if (x === Infinity) return x;
  const lift = x < powerOfTwo(-1022) ? 64 : 0;
  bits.setFloat64(0, x * powerOfTwo(lift));
  const high = bits.getUint32(0);
  bits.setUint32(0, (high & 0xfffff) | (1023 << 20));
  const halved = bits.getFloat64(0) > Math.SQRT2 ? 1 : 0;
  const mantissa = bits.getFloat64(0) / (1 + halved);
  const twos = (high >>> 20) - 1023 - lift + halved;
  const ratio = (mantissa - 1) / (mantissa + 1);
  return twos * LN2_HIGH + (twos * LN2_LOW + ratio * polynomial(SERIES.log.terms, ratio * ratio));
}

/** Small whole exponents are multiplied out, so that `pow(2, 3)` is exactly 8. */
export function pow(base: number, exponent: number): number {
  if (Number.isInteger(exponent) && Math.abs(exponent) < 64) {
    let product = 1;
    let square = base;
    for (let left = Math.abs(exponent); left > 0; left >>= 1) {
      if (left & 1) product *= square;
      square *= square;
    }
    return exponent < 0 ? 1 / product : product;
  }
  if (base >= 0) return base === 1 ? 1 : exp(exponent * log(base));
  if (!Number.isInteger(exponent)) return NaN;
  return exp(exponent * log(-base)) * (exponent % 2 === 0 ? 1 : -1);
}
