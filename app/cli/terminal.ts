// What the verbs say, and where: results on standard output, and all else on standard error.
import { describeProblem, type Problem } from '../../engine/problem.ts';

const BAR_WIDTH = 30;

/** A name from a graph must not be able to send commands to the terminal. */
function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** What a script prints is its result, so it is changed only on its way to a terminal. */
export function printAsItIs(lines: readonly string[]): void {
  const text = lines.map((line) => `${line}\n`).join('');
  if (text) process.stdout.write(process.stdout.isTTY ? printable(text) : text);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function report(problems: readonly Problem[], file?: string): void {
  for (const problem of problems) {
    process.stderr.write(
      `${problem.severity}: ${printable(describeProblem({ ...problem, file: problem.file ?? file }))}\n`,
    );
  }
}

export function reportWarnings(messages: readonly string[], file: string): void {
  report(
    messages.map((message) => ({ severity: 'warning', message })),
    file,
  );
}

/** Draws a bar over the last one, on a terminal only. */
export function showProgress(share: number, text: string): void {
  const bar = '#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  if (process.stderr.isTTY) process.stderr.write(`\r[${bar}] ${text}\x1b[K`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}
