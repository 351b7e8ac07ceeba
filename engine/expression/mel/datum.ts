// What an ME-L expression comes to. All its numbers are 32-bit floats, as those of nodes are.
import type { KernelBuilder } from '../../kernel/builder.ts';
import { Vector } from '../../kernel/library/vector.ts';
import { Value } from '../../kernel/value.ts';

export interface Traits {
  /**
   * A voxel's value, and what is made from one, is a number or a vector as the grid turns out: this says whether it
   * is a vector. It has three parts, alike for a number, and stands for its first wherever one number is needed.
   */
  loose?: Value;
  /** The name of the constant that it is. */
  symbol?: string;
  /** For `==` or `!=` of vectors: the result for each entry, which is what `sum` and its like take. */
  byEntry?: Datum;
  /** A string has no parts. It has one of these two: see `strings.ts`. */
  text?: string;
  block?: Value;
}

export interface Datum extends Traits {
  /** One for a number. A part may still be a bool or an integer: see `floatOf`. */
  parts: readonly Value[];
}

export type Given = Datum | Vector | Value;

export function datumOf(given: Given): Datum {
  return given instanceof Value
    ? { parts: [given] }
    : given instanceof Vector
      ? { parts: given.parts }
      : given;
}

/** Up to here, a float holds every whole number. */
export const MOST_EXACT = 2 ** 24;

/** Stands for the integer of a number that may have been rounded to another. */
const ROUNDED = -(2 ** 31);

/**
 * A float cannot tell ids above 2²⁴ apart. So a number that was only stored or passed on keeps an integer
 * beside it, which the optimiser removes unless it is used as an id or an index.
 */
class Stored extends Value {
  constructor(
    float: Value,
    readonly exact: () => Value,
    readonly isFromId: boolean,
  ) {
    super(float.kernel, float.expression);
  }
}

export function withExact(float: Value, exact: () => Value, fromId = false): Value {
  return new Stored(float, exact, fromId);
}

/** Whether it comes from one of the engine's integers, so that sums with it are worth keeping exact. */
export function isFromId(part: Value): boolean {
  return part instanceof Stored ? part.isFromId : part.type === 'i32';
}

export function numberOf(kernel: KernelBuilder, number: number): Value {
  const whole = Math.max(ROUNDED, Math.min(2 ** 31 - 1, Math.trunc(number))) || 0;
  return withExact(kernel.float(number), () => kernel.int(whole));
}

export function floatOf(part: Value): Value {
  return part.to('f32');
}

/** The integer to keep beside it. */
export function exactOf(part: Value): Value {
  if (part instanceof Stored) return part.exact();
  return part.type === 'f32'
    ? part.abs().greaterOrEqual(MOST_EXACT).select(ROUNDED, part.to('i32'))
    : part.to('i32');
}

/** Whether it is so large that it may have been rounded to another whole number. Infinity is not: it is just no id. */
export function isRounded(part: Value): Value {
  return exactOf(part)
    .equal(ROUNDED)
    .and(
      floatOf(part)
        .abs()
        .less(2 ** 31),
    );
}

/** Towards zero. */
export function wholeOf(part: Value): Value {
  if (!(part instanceof Stored)) return part.to('i32');
  const exact = part.exact();
  return exact.known === undefined ? exact.equal(ROUNDED).select(part.to('i32'), exact) : exact;
}

/** As a double, with the digits that its float has lost. */
export function wideOf(part: Value): Value {
  if (!(part instanceof Stored)) return part.to('f64');
  const size = part.abs();
  const isLarge = size.greaterOrEqual(MOST_EXACT).and(size.less(2 ** 31));
  return isLarge.select(wholeOf(part).to('f64'), part.to('f64'));
}

/** The result of work on the `wideOf` some operands. */
export function narrow(wide: Value, operands: readonly Value[]): Value {
  const float = wide.to('f32');
  const isSmall = float.abs().less(MOST_EXACT);
  const isLost = operands.map(isRounded).reduce((a, b) => a.or(b));
  const exact = isSmall.select(float.to('i32'), isLost.select(ROUNDED, wide.to('i32')));
  return withExact(float, () => exact, true);
}

export function truthOf(part: Value): Value {
  return part.type === 'bool' ? part : part.notEqual(0);
}

export function pick(condition: Value, whenTrue: Value, whenFalse: Value): Value {
  const float = condition.select(floatOf(whenTrue), floatOf(whenFalse));
  return withExact(
    float,
    () => condition.select(exactOf(whenTrue), exactOf(whenFalse)),
    isFromId(whenTrue) || isFromId(whenFalse),
  );
}

export function areEqual(a: Value, b: Value): Value {
  const asFloats = floatOf(a).equal(floatOf(b));
  const mayBeId = (part: Value): boolean =>
    (part.type === 'i32' || part instanceof Stored) && !(Math.abs(part.known ?? Infinity) < MOST_EXACT);
  return mayBeId(a) && mayBeId(b) ? asFloats.and(wholeOf(a).equal(wholeOf(b))) : asFloats;
}

/** A number goes with every entry of a vector. Of two vectors, the shorter gives the size. */
export function zip(data: readonly Datum[], combine: (...parts: Value[]) => Value): Datum {
  const vectors = data.filter(({ parts }) => parts.length > 1);
  const size = vectors.reduce(
    (least, { parts }) => Math.min(least, parts.length),
    vectors[0]?.parts.length ?? 1,
  );
  const isLoose = vectors.length > 0 && vectors.every(({ loose }) => loose);
  return {
    parts: Array.from({ length: size }, (_, index) =>
      combine(...data.map(({ parts }) => parts[index] ?? parts[0])),
    ),
    loose: isLoose ? vectors.map(({ loose }) => loose!).reduce((a, b) => a.or(b)) : undefined,
  };
}

export function isFinite(parts: readonly Value[]): Value {
  return parts.map((part) => part.abs().less(Infinity)).reduce((a, b) => a.and(b));
}
