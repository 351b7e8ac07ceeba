// What a name stands for: something to read, and perhaps to assign.
import type { KernelBuilder } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/value.ts';
import type { Span } from '../script.ts';
import {
  datumOf,
  exactOf,
  floatOf,
  isFromId,
  pick,
  withExact,
  type Datum,
  type Given,
  type Traits,
} from './datum.ts';

export interface Variable extends Traits {
  size: number;
  get(): readonly Value[];
  /** Takes `size` parts, and what they came from. */
  set?(parts: readonly Value[], source: Datum): void;
  /** For a string that can be assigned. */
  setText?(value: Datum, span: Span): void;
  /** For a vector that is in memory. The index is an integer within its size. */
  entry?(index: Value): Variable;
  /** For a vector that is in registers: each entry by itself. */
  entries?: readonly Variable[];
}

export function readOnly(given: Given): Variable {
  const { parts, ...traits } = datumOf(given);
  return { ...traits, size: parts.length, get: () => parts };
}

export function read(variable: Variable): Datum {
  const { loose, symbol, byEntry, text, block } = variable;
  return { loose, symbol, byEntry, text, block, parts: variable.get() };
}

/** A number goes into every entry. Of a vector of another size, as many entries as both have are taken. */
export function assign(variable: Variable, given: Given): void {
  const datum = datumOf(given);
  const { parts } = datum;
  const { kernel } = parts[0];
  if (variable.entry && parts.length === 1) {
    kernel.repeat(kernel.int(0), kernel.int(variable.size), (index) => assign(variable.entry!(index), datum));
  } else if (variable.entry) {
    parts.slice(0, variable.size).forEach((part, index) => assign(variable.entry!(kernel.int(index)), part));
  } else {
    const isShort = parts.length > 1 && parts.length < variable.size;
    const rest = isShort ? variable.get() : new Array<Value>(variable.size).fill(parts[0]);
    variable.set!(
      rest.map((other, index) => parts[index] ?? other),
      datum,
    );
  }
}

/** `index` is an integer within the vector's size. */
export function entryOf(vector: Variable, index: Value): Variable {
  if (vector.entry) return vector.entry(index);
  const { known } = index;
  if (vector.entries && known !== undefined) return vector.entries[known];
  const choose = (at: number, chosen: Value, other: Value): Value =>
    known === undefined ? pick(index.equal(at), chosen, other) : known === at ? chosen : other;
  const set = ([value]: readonly Value[]): void => {
    const parts = vector.get().map((part, at) => choose(at, value, part));
    vector.set!(parts, { parts });
  };
  return {
    size: 1,
    get: () => [vector.get().reduce((other, part, at) => choose(at, part, other))],
    set: vector.set && set,
  };
}

function inCell(initial: Value): Variable {
  const [float, integer] = [initial.kernel.cell(floatOf(initial)), initial.kernel.cell(exactOf(initial))];
  let hasHeldId = isFromId(initial);
  return {
    size: 1,
    get() {
      const whole = integer.get();
      return [withExact(float.get(), () => whole, hasHeldId)];
    },
    set([part]) {
      float.set(floatOf(part));
      integer.set(exactOf(part));
      hasHeldId ||= isFromId(part);
    },
  };
}

/** A variable in registers. */
export function inCells(initial: readonly Value[]): Variable {
  const entries = initial.map(inCell);
  return {
    size: entries.length,
    entries,
    get: () => entries.map((entry) => entry.get()[0]),
    set: (parts, source) => entries.forEach((entry, index) => entry.set!([parts[index]], source)),
  };
}

const ENTRY_BYTES = 8;

/** A long vector, in the element's private memory. It holds nothing certain until it is assigned. */
export function inMemory(kernel: KernelBuilder, size: number): Variable {
  const first = kernel.scratch(size * ENTRY_BYTES);
  let hasHeldId = false;
  const entry = (index: Value): Variable => {
    const address = first.add(index.multiply(ENTRY_BYTES));
    return {
      size: 1,
      get() {
        const whole = kernel.gatherOwn('i32', address, 4);
        return [withExact(kernel.gatherOwn('f32', address), () => whole, hasHeldId)];
      },
      set([part]) {
        kernel.scatter(address, floatOf(part));
        kernel.scatter(address, exactOf(part), 4);
        hasHeldId ||= isFromId(part);
      },
    };
  };
  return {
    size,
    entry,
    get: () => Array.from({ length: size }, (_, index) => entry(kernel.int(index)).get()[0]),
    set: (parts) => parts.forEach((part, index) => assign(entry(kernel.int(index)), part)),
  };
}
