// Where a declared variable lives, and what it starts as.
import { LIMITS } from '../../limits.ts';
import { NUMBERS } from './builtins/math.ts';
import { Argument } from './calls.ts';
import { floatOf, type Datum } from './datum.ts';
import type { Lowerer } from './lower.ts';
import { isString, stringsOf } from './strings.ts';
import type { Of } from './syntax/tree.ts';
import { assign, entryOf, inCells, inMemory, readOnly, type Variable } from './variables.ts';

/** A longer vector is kept in memory, where an index costs the same whatever its size. */
const MOST_IN_CELLS = 8;

const memoryUsed = (): { entries: number } => ({ entries: 0 });

const isSelector = (symbol: string): boolean => !NUMBERS.some(({ name }) => name === symbol);

function allocate(lowerer: Lowerer, declaration: Of<'declare'>, datum: Datum | undefined): Variable {
  const { session, kernel } = lowerer;
  const { size: sizeSyntax, name, fills } = declaration;
  const parts = (sizeSyntax && datum?.symbol === 'null' ? undefined : datum?.parts) ?? [];
  const size = sizeSyntax ? lowerer.scalar(sizeSyntax).known : datum?.loose ? 1 : parts.length || 1;
  if (size === undefined || !Number.isInteger(size) || size < 1)
    return session.fail("A vector's size must be a constant whole number, of at least 1.", sizeSyntax);
  if (!fills && parts.length > size)
    session.fail(`This has room for ${size}, but is given ${parts.length}.`, name);
  const filler = fills && parts.length === 1 ? parts[0] : lowerer.zero.parts[0];
  if (size <= MOST_IN_CELLS)
    return inCells(Array.from({ length: size }, (_, index) => parts[index] ?? filler));
  if ((session.shared(memoryUsed).entries += size) > LIMITS.scriptEntries)
    session.fail(
      `A script's vectors may have ${LIMITS.scriptEntries} entries between them.`,
      sizeSyntax ?? name,
    );
  const variable = inMemory(kernel, size);
  assign(variable, filler);
  parts.slice(0, size).forEach((part, index) => assign(entryOf(variable, kernel.int(index)), part));
  return variable;
}

/** `datum` is its value, if it has one. */
export function variableFor(lowerer: Lowerer, declaration: Of<'declare'>, datum?: Datum): Variable {
  const { session, kernel } = lowerer;
  const { size, step, name, isConstant } = declaration;
  if (datum && isString(datum)) {
    const strings = session.shared(stringsOf);
    if (isConstant || !session.source.changed.has(declaration)) return readOnly(strings.copy(datum, name));
    const variable = strings.variable(name);
    variable.setText!(datum, name);
    return variable;
  }
  if (datum && isConstant && !size) return readOnly(datum);
  const variable = allocate(lowerer, declaration, datum);
  // It can then stand for a constant such as object2world, which a call must know while it is compiled.
  if (datum?.symbol && !size && isSelector(datum.symbol) && !session.source.changed.has(declaration))
    return { ...variable, symbol: datum.symbol };
  if (step) {
    const [first, rise] = [lowerer.single(datum!, declaration), lowerer.scalar(step)].map(floatOf);
    kernel.repeat(kernel.int(0), kernel.int(variable.size), (index) =>
      assign(entryOf(variable, index), index.to('f32').multiply(rise).add(first)),
    );
  }
  return isConstant ? readOnly(new Argument(session, variable, name).datum) : variable;
}
