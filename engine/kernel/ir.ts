// The typed IR that nodes and expression languages lower to. A kernel describes the work for one element.
import type { Place } from '../problem.ts';

export type Type = 'bool' | 'i32' | 'i64' | 'f32' | 'f64';

/** An `i64` is a bigint. All else is a number, and a `bool` is 0 or 1. */
export type Scalar = number | bigint;

export const isFloat = (type: Type): type is 'f32' | 'f64' => type === 'f32' || type === 'f64';
export const isWide = (type: Type): boolean => type === 'i64' || type === 'f64';
export const bytesOf = (type: Type): number => (isWide(type) ? 8 : 4);

/**
 * No operation can trap. Integers wrap, and dividing one by zero gives zero. A shift counts modulo the
 * width. `min(a, b)` is `b < a ? b : a`, and `max(a, b)` is `a < b ? b : a`. `nearest` rounds halves to even.
 * Converting a float to an integer truncates and saturates, with NaN giving 0.
 */
export type Operator =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'remainder'
  | 'min'
  | 'max'
  | 'negate'
  | 'abs'
  | 'sqrt'
  | 'floor'
  | 'ceil'
  | 'truncate'
  | 'nearest'
  | 'and'
  | 'or'
  | 'xor'
  | 'not'
  | 'shiftLeft'
  | 'shiftRight'
  | 'shiftRightUnsigned'
  | 'equal'
  | 'notEqual'
  | 'less'
  | 'lessOrEqual'
  | 'select'
  | 'convert'
  | 'reinterpret';

export interface Variable {
  readonly type: Type;
}

/**
 * A promise about the addresses of each four elements from a multiple of four, idle ones too, which makes
 * one access of four: they are `alike`, or a `run` of neighbours. With `bits` they are alike, and each element
 * has the bit `element % 8` of the byte there.
 */
export type Spread = 'alike' | 'run' | 'bits';

/** The `loop` of a block that runs as often as its one argument says, which is spread `alike`. */
export const COUNTED = -1;

/** Names a block, so that an `exit` can leave it. */
export type Label = symbol;

/**
 * A value. It is also the statement that computes it, and may be used only after that statement, in the
 * same list of statements or one inside it.
 */
export type Expression = { readonly type: Type; readonly args: readonly Expression[] } & (
  | { readonly kind: 'constant'; readonly value: Scalar }
  /** The same for all elements; read from an 8-byte slot of the launch's arguments. */
  | { readonly kind: 'uniform'; readonly slot: number }
  /** The element's index. */
  | { readonly kind: 'element' }
  /** The address of the element's private memory, which holds nothing certain until it is written. */
  | { readonly kind: 'scratch' }
  | { readonly kind: 'operation'; readonly operator: Operator }
  | { readonly kind: 'read'; readonly variable: Variable }
  /** The element's entry in the column whose address is in a slot. */
  | { readonly kind: 'load'; readonly slot: number }
  /** Reads the address `args[0] + offset`. It is `stable` if nothing writes there during the launch. */
  | { readonly kind: 'gather'; readonly offset: number; readonly stable: boolean; readonly spread?: Spread }
);

export type Effect = { readonly args: readonly Expression[] } &
  /** The write that `declares` a variable comes before all its other uses, and in a list around them. */
  (
    | { readonly kind: 'write'; readonly variable: Variable; readonly declares: boolean }
    /** May overwrite up to three entries past the launch's last element. */
    | { readonly kind: 'store'; readonly slot: number }
    /** Writes `args[1]` at `args[0] + offset`, which must belong to this element alone. */
    | { readonly kind: 'scatter'; readonly offset: number; readonly spread?: 'run' }
    /** Writes `args[1]` to the bit `element % 8` of the byte at `args[0]`, which is spread `alike`. */
    | { readonly kind: 'storeBit' }
    /** Adds the arguments to a queue as one record. */
    | { readonly kind: 'append'; readonly queue: number }
    /** Calls a lane function, one element at a time. */
    | { readonly kind: 'call'; readonly name: string; readonly results: readonly Variable[] }
    | { readonly kind: 'if'; readonly then: readonly Statement[]; readonly otherwise: readonly Statement[] }
    /** With a `loop`, which is the failure to report if it never ends, the body repeats until an exit. */
    | {
        readonly kind: 'block';
        readonly label: Label;
        readonly loop?: number;
        /** A user wrote the loop. Its work is limited, and it is kept even if nothing depends on it. */
        readonly guarded?: boolean;
        readonly body: readonly Statement[];
      }
    | { readonly kind: 'exit'; readonly label: Label }
    | { readonly kind: 'fail'; readonly failure: number }
  );

export type Statement = Expression | Effect;

export interface Failure extends Place {
  message: string;
}

/**
 * Elements come in blocks of 2 to the power `log2`, at least 32, and a launch has whole blocks. The slot has the address of
 * a list of their addresses. At `offset` in each is a bit for each element, and the kernel runs only where it is set.
 */
export interface Sieve {
  readonly slot: number;
  readonly log2: number;
  readonly offset: number;
  /** Then only where it is clear. */
  readonly isInverted: boolean;
  /** The kernel works in about this many bytes from `offset` on, so they are worth fetching ahead. */
  readonly busyBytes: number;
}

export interface Kernel {
  readonly sieve?: Sieve;
  /** Values that are the same for all elements, computed once a chunk. */
  readonly setup: readonly Expression[];
  readonly body: readonly Statement[];
  readonly slots: number;
  /** For each queue, the types of a record's fields. */
  readonly queues: readonly (readonly Type[])[];
  /** Private bytes for each element. */
  readonly scratchBytes: number;
  readonly failures: readonly Failure[];
}

export function isExpression(statement: Statement): statement is Expression {
  return 'type' in statement;
}

export function hasBodies({ kind }: Statement): boolean {
  return kind === 'if' || kind === 'block';
}

export function bodiesOf(statement: Statement): (readonly Statement[])[] {
  if (statement.kind === 'if') return [statement.then, statement.otherwise];
  return statement.kind === 'block' ? [statement.body] : [];
}

/** A copy of a statement with each list inside it replaced. */
export function withBodies(
  statement: Statement,
  replace: (body: readonly Statement[]) => readonly Statement[],
): Statement {
  if (statement.kind === 'if') {
    return { ...statement, then: replace(statement.then), otherwise: replace(statement.otherwise) };
  }
  return statement.kind === 'block' ? { ...statement, body: replace(statement.body) } : statement;
}

/** A copy of a statement with other arguments. The common kinds are spelt out, since a spread of many shapes is slow. */
export function withArgs(statement: Statement, args: readonly Expression[]): Statement {
  switch (statement.kind) {
    case 'operation':
      return { kind: 'operation', operator: statement.operator, type: statement.type, args };
    case 'constant':
      return { kind: 'constant', type: statement.type, value: statement.value, args };
    case 'read':
      return { kind: 'read', type: statement.type, variable: statement.variable, args };
    case 'write':
      return { kind: 'write', variable: statement.variable, declares: statement.declares, args };
    default:
      return { ...statement, args };
  }
}

/** Visits statements and all those inside them, in order. */
export function walk(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    if (hasBodies(statement)) for (const body of bodiesOf(statement)) walk(body, visit);
  }
}

/** The variables that a statement itself writes. */
export function writtenBy(statement: Statement): readonly Variable[] {
  if (statement.kind === 'write') return [statement.variable];
  return statement.kind === 'call' ? statement.results : [];
}

/** Whether an element may leave this statement by an exit from a block around it, of those that count. */
export function escapes(statement: Statement, counts = (_: Label): boolean => true): boolean {
  if (!hasBodies(statement)) return statement.kind === 'exit' && counts(statement.label);
  const inner = new Set<Label>();
  let found = false;
  walk([statement], (part) => {
    if (part.kind === 'block') inner.add(part.label);
    if (part.kind === 'exit' && !inner.has(part.label) && counts(part.label)) found = true;
  });
  return found;
}

/** Rounds or wraps a number to what a value of the type can hold. */
export function scalarOf(type: Type, value: Scalar | boolean): Scalar {
  if (type === 'i64') return BigInt.asIntN(64, BigInt(value));
  if (type === 'bool') return value ? 1 : 0;
  if (type === 'i32') return Number(value) | 0;
  return type === 'f32' ? Math.fround(Number(value)) : Number(value);
}
