// Strings. One that is known while compiling is plain text. Any other is the address of a block in the element's
// private memory: a word with its length, and then its characters, two bytes each.
import { defineLaneFunction } from '../../kernel/lane-functions.ts';
import type { Value } from '../../kernel/value.ts';
import { LIMITS } from '../../limits.ts';
import type { Heap } from '../../memory/heap.ts';
import { keepText, textAt as keptTextAt } from '../../memory/texts.ts';
import type { Span } from '../script.ts';
import { numberOf, wholeOf, type Datum } from './datum.ts';
import type { Session } from './session.ts';
import { STRING_OPERATORS } from './syntax/expressions.ts';
import { read, readOnly, type Variable } from './variables.ts';

const LENGTH_BYTES = 4;
const TOO_LONG = `This string is longer than ${LIMITS.stringBytes} characters.`;
const BAD_RANGE = 'This range is not within its string. In s[a:b], 0 <= a <= b <= s[] must hold.';

/** `*` stands for any characters, and `?` for one. */
function isLike(text: string, pattern: string): boolean {
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === '*') [star, resume] = [next++, at];
    else if (pattern[next] === '?' || pattern[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star < 0) return false;
    else [at, next] = [++resume, star + 1];
  }
  return /^\**$/.test(pattern.slice(next));
}

/** Only ASCII, so that the result does not depend on a browser's tables. */
const lowerCase = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

type Operation = (a: string, b: string, from: number, to: number) => string | boolean;

/** The same code works on constants while compiling, and on blocks for a kernel. */
const OPERATIONS = {
  '+': (a, b) => a + b,
  slice: (a, _, from, to) => a.slice(from, to),
  overwrite(a, b, from, to) {
    const written = b.slice(0, to - from);
    return a.slice(0, from) + written + a.slice(from + written.length);
  },
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<>': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  in: (a, b) => b.includes(a),
  like: isLike,
  ilike: (a, b) => isLike(lowerCase(a), lowerCase(b)),
} satisfies Record<string, Operation>;

type OperationName = keyof typeof OPERATIONS;
const NAMES = Object.keys(OPERATIONS) as OperationName[];

function textAt({ i32, u8 }: Heap, block: number): string {
  return String.fromCharCode(...new Uint16Array(u8.buffer, block + LENGTH_BYTES, i32[block / 4]));
}

function putText({ i32, u8 }: Heap, block: number, text: string): number {
  i32[block / 4] = text.length;
  const characters = new Uint16Array(u8.buffer, block + LENGTH_BYTES, text.length);
  for (let index = 0; index < text.length; index++) characters[index] = text.charCodeAt(index);
  return block;
}

/** What a call costs, and how many characters cost as much again, in steps of a search. */
const [CALL_STEPS, CHARACTERS_A_STEP] = [8, 4];

/** Gives a truth, or whether a string fitted into the target. */
const OPERATE = defineLaneFunction({
  name: 'mel string',
  parameters: ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  results: ['bool', 'i32'],
  run([operation, target, first, second, from, to], results, heap) {
    const name = NAMES[operation];
    const [a, b] = [textAt(heap, first >>> 0), textAt(heap, second >>> 0)];
    const result = OPERATIONS[name](a, b, from, to);
    const fits = typeof result === 'string' && result.length <= LIMITS.stringBytes;
    if (fits) putText(heap, target >>> 0, result);
    results[0] = Number(fits || result === true);
    const characters = name.endsWith('like') ? (a.length + 1) * (b.length + 1) : a.length + b.length;
    results[1] = CALL_STEPS + Math.ceil(characters / CHARACTERS_A_STEP);
  },
});

/** Of a change to or from UTF-8. */
const stepsFor = (text: string): number => CALL_STEPS + text.length;

const KEEP = defineLaneFunction({
  name: 'mel keep',
  parameters: ['i32'],
  results: ['i32', 'i32'],
  run([block], results, heap) {
    const text = textAt(heap, block >>> 0);
    results[0] = keepText(heap, text);
    results[1] = stepsFor(text);
  },
});

/** Gives whether it fitted into the target. */
const FETCH = defineLaneFunction({
  name: 'mel fetch',
  parameters: ['i32', 'i32'],
  results: ['bool', 'i32'],
  run([target, kept], results, heap) {
    const text = keptTextAt(heap, kept);
    results[0] = Number(text.length <= LIMITS.stringBytes);
    results[1] = stepsFor(text);
    if (results[0]) putText(heap, target >>> 0, text);
  },
});

export const constantString = (text: string): Datum => ({ parts: [], text });

export const isString = ({ text, block }: Datum | Variable): boolean =>
  text !== undefined || block !== undefined;

const EMPTY = constantString('');

export class Strings {
  private readonly constants = new Map<string, Value>();
  private blocks = 0;

  constructor(private readonly session: Session) {}

  length({ text, block }: Datum | Variable): Value {
    const { kernel } = this.session;
    return block ? kernel.gatherOwn('i32', block) : numberOf(kernel, text!.length);
  }

  /** `isSpent` says that nothing else reads `left`, so that a join may go into its block. */
  apply(operator: string, left: Datum, right: Datum, span: Span, isSpent: boolean): Datum {
    const { session } = this;
    if (!isString(left) || !isString(right) || !Object.hasOwn(OPERATIONS, operator))
      session.fail(
        STRING_OPERATORS.includes(operator)
          ? `"${operator}" needs a string on each side.`
          : 'A string can only be compared with another, or joined to one.',
        span,
      );
    const name = operator as OperationName;
    if (left.block || right.block) {
      if (name !== '+') return { parts: [this.run(name, session.kernel.int(0), left, right)] };
      return this.write(name, (isSpent && left.block) || this.reserve(span), left, right, span);
    }
    const result = OPERATIONS[name](left.text!, right.text!, 0, 0);
    if (typeof result === 'boolean') return { parts: [numberOf(session.kernel, Number(result))] };
    return result.length > LIMITS.stringBytes ? session.fail(TOO_LONG, span) : constantString(result);
  }

  /** A string that can be assigned. It must be, before it is read. */
  variable(span: Span): Variable {
    const block = this.reserve(span);
    const setText = (value: Datum, at: Span): void => void this.write('+', block, value, EMPTY, at);
    return { size: 0, get: () => [], block, setText };
  }

  /** A value that later assignments to a variable leave alone. */
  copy(value: Datum, span: Span): Datum {
    return value.block ? this.write('+', this.reserve(span), value, EMPTY, span) : value;
  }

  /** From the first place up to the second, without it. Assigning to it never changes the string's length. */
  range(whole: Variable, first: Value | undefined, end: Value | undefined, span: Span): Variable {
    const { session } = this;
    const length = wholeOf(this.length(whole));
    const bounds = [first ?? session.kernel.int(0), end ?? length];
    const [from, to] = bounds;
    if (whole.text !== undefined && from.known !== undefined && to.known !== undefined) {
      if (from.known < 0 || from.known > to.known || to.known > whole.text.length)
        session.fail(BAD_RANGE, span);
      return readOnly(constantString(whole.text.slice(from.known, to.known)));
    }
    session.stopIf(from.less(0).or(from.greater(to)).or(to.greater(length)), BAD_RANGE, span);
    const part = readOnly(this.write('slice', this.reserve(span), read(whole), EMPTY, span, bounds));
    const setText = (value: Datum, at: Span): void => {
      whole.setText!(this.write('overwrite', this.reserve(at), read(whole), value, at, bounds), at);
      this.run('slice', part.block!, read(whole), EMPTY, bounds);
    };
    return { ...part, setText: whole.setText && setText };
  }

  /** The word by which a text channel holds it. */
  keep(value: Datum): Value {
    const { session } = this;
    const { text } = value;
    if (text === undefined) return session.search(KEEP, [value.block!])[0];
    return session.host.int(({ arena }) => keepText(arena.heap, text));
  }

  /** The way back. */
  fetch(kept: Value, span: Span): Datum {
    const block = this.reserve(span);
    this.session.stopIf(this.session.search(FETCH, [block, kept])[0].not(), TOO_LONG, span);
    return { parts: [], block };
  }

  private reserve(span: Span): Value {
    if (++this.blocks > LIMITS.scriptStrings)
      this.session.fail(`A script may work out ${LIMITS.scriptStrings} strings while it runs.`, span);
    const { kernel } = this.session;
    return kernel.atStart(() => kernel.scratch(LENGTH_BYTES + 2 * LIMITS.stringBytes));
  }

  private write(name: OperationName, block: Value, a: Datum, b: Datum, span: Span, bounds?: Value[]): Datum {
    this.session.stopIf(this.run(name, block, a, b, bounds).not(), TOO_LONG, span);
    return { parts: [], block };
  }

  private run(name: OperationName, target: Value, a: Datum, b: Datum, bounds?: Value[]): Value {
    const { session } = this;
    const [operation, zero] = [session.kernel.int(NAMES.indexOf(name)), session.kernel.int(0)];
    const args = [operation, target, this.addressOf(a), this.addressOf(b), ...(bounds ?? [zero, zero])];
    return session.search(OPERATE, args)[0];
  }

  private addressOf({ block, text = '' }: Datum): Value {
    if (block) return block;
    const { host, kernel } = this.session;
    if (text.length > LIMITS.stringBytes) this.session.fail(TOO_LONG);
    if (!this.constants.has(text)) {
      const address = kernel.atStart(() =>
        host.table(({ arena }) => putText(arena.heap, arena.allocate(LENGTH_BYTES + 2 * text.length), text)),
      );
      this.constants.set(text, address);
    }
    return this.constants.get(text)!;
  }
}

export const stringsOf = (session: Session): Strings => new Strings(session);
