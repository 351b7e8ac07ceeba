/** One line of the table. */
export interface Row {
  measure: string;
  /** The figure that is judged, such as a ratio to a peer. `undefined` if the peer is not installed. */
  value: number | undefined;
  unit: string;
  target?: { atLeast: number } | { atMost: number };
  /** The raw figures behind it. */
  detail: string;
}

export interface Benchmark {
  name: string;
  run(): Promise<Row[]>;
}

/** A time is the median of this many runs, in which ours and the peer's take turns. */
export const ROUNDS = 3;

export function figure(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 });
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export const TABLE_HEAD = '| Measure | Result | Target | From |\n| --- | --- | --- | --- |';

export function formatRow({ measure, value, unit, target, detail }: Row): string {
  const result = value === undefined ? 'not run' : `${figure(value)}${unit}`;
  if (!target) return `| ${measure} | ${result} | | ${detail} |`;
  const [sign, bound] = 'atLeast' in target ? ['≥', target.atLeast] : ['≤', target.atMost];
  const isMissed = value !== undefined && (sign === '≥' ? value < bound : value > bound);
  return `| ${measure} | ${result} | ${sign} ${bound}${unit}${isMissed ? ', **missed**' : ''} | ${detail} |`;
}
