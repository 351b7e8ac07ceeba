export type Range = readonly [low: number, high: number];

export function clamp(value: number, low = -Infinity, high = Infinity): number {
  return Math.min(high, Math.max(low, value));
}

/** How far along a range a value is, from 0 to 1. */
export function shareOf(value: number, [low, high]: Range): number {
  return (value - low) / (high - low);
}

export function valueAtShare(share: number, [low, high]: Range): number {
  return low + share * (high - low);
}

/** Round numbers across a range: 1, 2 or 5 times a power of ten apart, and no more than about `most`. */
export function ticksIn([low, high]: Range, most: number, smallestStep = 0): number[] {
  const least = Math.max(smallestStep, (high - low) / Math.max(1, most));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9))!;
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** Keeps only the digits that a step of this size can change. */
export function roundTo(value: number, step: number): number {
  return Number(value.toFixed(clamp(Math.ceil(-Math.log10(step) - 1e-9), 0, 12))) + 0;
}
