export interface Sequence {
  /** With `#` for the digits of the frame, if there are several files. */
  pattern: string;
  first: string;
  frames?: [first: number, last: number];
}

const LAST_NUMBER = /\d+(?=\D*\.\w+$)/;

/** Names that differ only in their last number, which counts up with no gap, are one sequence. */
export function sequencesAmong(names: readonly string[]): Sequence[] {
  const families = new Map<string, string[]>();
  for (const name of names) {
    const key = name.replace(LAST_NUMBER, '#');
    if (!families.get(key)?.push(name)) families.set(key, [name]);
  }
  const numberOf = (name: string): number => Number(LAST_NUMBER.exec(name)?.[0]);
  return [...families.values()].flatMap((family): Sequence[] => {
    const [first] = family.sort((a, b) => numberOf(a) - numberOf(b));
    const isRun =
      family.length > 1 && family.every((name, index) => numberOf(name) === numberOf(first) + index);
    if (!isRun) return family.map((name) => ({ pattern: name, first: name }));
    const pattern = first.replace(LAST_NUMBER, (digits) => '#'.repeat(digits.length));
    return [{ pattern, first, frames: [numberOf(first), numberOf(family.at(-1)!)] }];
  });
}
