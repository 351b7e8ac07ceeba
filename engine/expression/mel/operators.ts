import { pow } from '../../kernel/library/elementary.ts';
import { exactRemainder } from '../../kernel/library/exact.ts';
import type { Value } from '../../kernel/value.ts';
import {
  areEqual,
  floatOf,
  isFromId,
  MOST_EXACT,
  narrow,
  numberOf,
  truthOf,
  wholeOf,
  wideOf,
  zip,
  type Datum,
} from './datum.ts';

const LARGEST_MULTIPLIED_POWER = 16;

/** The usual powers cost a few multiplications, where any other costs a logarithm and an exponential. */
export function power(base: Value, exponent: Value): Value {
  const { known = NaN } = exponent;
  if (known === 0.5) return base.sqrt();
  if (!Number.isInteger(known) || Math.abs(known) > LARGEST_MULTIPLIED_POWER) return pow(base, exponent);
  const raise = (count: number): Value => {
    if (count < 2) return count === 0 ? base.like(1) : base;
    const square = raise(count >> 1).square();
    return count % 2 === 0 ? square : square.multiply(base);
  };
  return known < 0 ? base.like(1).divide(raise(-known)) : raise(known);
}

/** A power of constants, where a float holds it exactly. */
function wholePower(
  { known: base = NaN, kernel }: Value,
  { known: exponent = NaN }: Value,
): Value | undefined {
  if (!Number.isInteger(base) || !Number.isInteger(exponent) || exponent < 0 || exponent > 24)
    return undefined;
  const result = new Array<number>(exponent).fill(base).reduce((a, b) => a * b, 1);
  return Math.abs(result) <= MOST_EXACT ? numberOf(kernel, result) : undefined;
}

type Binary = (a: Value, b: Value) => Value;

/** A large whole number is taken as it was written, and not as its float. */
function constantOf(part: Value): number {
  const size = Math.abs(part.known!);
  return size >= MOST_EXACT && size < 2 ** 31 ? (wholeOf(part).known ?? part.known!) : part.known!;
}

function onFloats(lower: Binary, fold?: (a: number, b: number) => number): Binary {
  return (a, b) =>
    fold && a.known !== undefined && b.known !== undefined
      ? numberOf(a.kernel, fold(constantOf(a), constantOf(b)))
      : lower(floatOf(a), floatOf(b));
}

/** With an id it works in doubles. For numbers that a float holds, that rounds to the same float. */
function exactly(lower: Binary, fold?: (a: number, b: number) => number): Binary {
  return (a, b) => {
    const hasFraction = [a, b].some(({ known = 0 }) => !Number.isInteger(known));
    if (hasFraction || !(isFromId(a) || isFromId(b))) return onFloats(lower, fold)(a, b);
    const result = lower(wideOf(a), wideOf(b));
    return result.type === 'bool' ? result : narrow(result, [a, b]);
  };
}

function onTruths(lower: Binary): Binary {
  return (a, b) => lower(truthOf(a), truthOf(b));
}

const and = onTruths((a, b) => a.and(b));
const or = onTruths((a, b) => a.or(b));

/** Arithmetic on constants is done here, so that it can give a vector's size or a power. */
const BINARY: Record<string, Binary> = {
  '+': exactly(
    (a, b) => a.add(b),
    (a, b) => a + b,
  ),
  '-': exactly(
    (a, b) => a.subtract(b),
    (a, b) => a - b,
  ),
  '*': exactly(
    (a, b) => a.multiply(b),
    (a, b) => a * b,
  ),
  '/': onFloats(
    (a, b) => a.divide(b),
    (a, b) => a / b,
  ),
  '%': exactly(exactRemainder),
  '^': (a, b) => wholePower(a, b) ?? power(floatOf(a), floatOf(b)),
  '<': exactly((a, b) => a.less(b)),
  '<=': exactly((a, b) => a.lessOrEqual(b)),
  '>': exactly((a, b) => a.greater(b)),
  '>=': exactly((a, b) => a.greaterOrEqual(b)),
  and,
  '&': and,
  '&&': and,
  or,
  '|': or,
  '||': or,
  nand: (a, b) => and(a, b).not(),
  nor: (a, b) => or(a, b).not(),
  xor: onTruths((a, b) => a.xor(b)),
  xnor: onTruths((a, b) => a.xor(b).not()),
};

/** Arithmetic passes over a null, and it is equal to anything. */
function withNull(operator: string, other: Datum): Datum {
  return /^[-+*/%^]$/.test(operator)
    ? other
    : { parts: [numberOf(other.parts[0].kernel, Number(operator === '=='))] };
}

/** Entry by entry, but for equality: two vectors are equal if all their entries are. */
export function applyBinary(operator: string, left: Datum, right: Datum): Datum {
  if (left.symbol === 'null') return withNull(operator, right);
  if (right.symbol === 'null') return withNull(operator, left);
  if (Object.hasOwn(BINARY, operator)) return zip([left, right], BINARY[operator]);
  const isEqual = operator === '==';
  const byEntry = zip([left, right], (a, b) => (isEqual ? areEqual(a, b) : areEqual(a, b).not()));
  const whole = byEntry.parts.reduce((a, b) => (isEqual ? a.and(b) : a.or(b)));
  return { parts: [whole], byEntry: byEntry.parts.length > 1 ? byEntry : undefined };
}

export function applyUnary(operator: string, operand: Datum): Datum {
  if (operator === '+') return operand;
  if (operator !== '-') return zip([operand], (part) => truthOf(part).not());
  return zip([operand], (part) =>
    part.known === undefined ? floatOf(part).negate() : numberOf(part.kernel, -constantOf(part)),
  );
}
