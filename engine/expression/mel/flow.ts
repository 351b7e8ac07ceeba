// Branches, loops, and the operators that may pass over their right side.
import type { Value } from '../../kernel/value.ts';
import { pick, truthOf, zip, type Datum } from './datum.ts';
import type { Lowerer } from './lower.ts';
import { applyBinary } from './operators.ts';
import { ENDLESS_LOOP } from './session.ts';
import { constantString, isString, stringsOf } from './strings.ts';
import { STRING_OPERATORS } from './syntax/expressions.ts';
import { isPlain, type Of, type Syntax } from './syntax/tree.ts';
import { assign, inCells, read, type Variable } from './variables.ts';

/** Whether it has an index that may be out of range, and so must not be worked out needlessly. */
function mayFail(syntax: Syntax): boolean {
  if (syntax.kind === 'unary') return mayFail(syntax.operand);
  if (syntax.kind === 'chain')
    return mayFail(syntax.first) || syntax.links.some(({ operand }) => mayFail(operand));
  return syntax.kind === 'index' && (mayFail(syntax.target) || (syntax.index?.kind ?? 'number') !== 'number');
}

const isHarmless = (syntax: Syntax): boolean => isPlain(syntax) && !mayFail(syntax);

/** `and` and `or` always do what their right side does, as in ExprTk. `&` and `|` do so only if it matters. */
function decidesEarly(operator: string, operand: Syntax): boolean | undefined {
  if (isHarmless(operand) || (/^[a-z]/.test(operator) && !isPlain(operand))) return undefined;
  return /^(and|&+)$/.test(operator) ? false : /^(or|\|+)$/.test(operator) ? true : undefined;
}

function lowerLink(lowerer: Lowerer, left: Datum, chain: Of<'chain'>, index: number): Datum {
  const { kernel, session } = lowerer;
  const { operator, operand } = chain.links[index];
  const early = isString(left) ? undefined : decidesEarly(operator, operand);
  if (early !== undefined) {
    const first = truthOf(lowerer.single(left, chain));
    const result = kernel.cell(first);
    kernel.when(first.notEqual(early), () => result.set(lowerer.condition(operand)));
    return { parts: [result.get()] };
  }
  const right = lowerer.evaluate(operand);
  return isString(left) || isString(right) || STRING_OPERATORS.includes(operator)
    ? session.shared(stringsOf).apply(operator, left, right, chain, index > 0)
    : applyBinary(operator, left, right);
}

export function lowerChain(lowerer: Lowerer, chain: Of<'chain'>): Datum {
  return chain.links.reduce(
    (left, _, index) => lowerLink(lowerer, left, chain, index),
    lowerer.evaluate(chain.first),
  );
}

/** Brings a value out of a branch. Its size is known only there, so its variable is declared at the kernel's start. */
function carryOut({ kernel }: Lowerer, datum: Datum): Variable {
  const variable = kernel.atStart(() => inCells(datum.parts.map(() => kernel.float(0))));
  assign(variable, datum);
  return { ...variable, loose: datum.loose };
}

const choose = (condition: Value, a: Datum, b: Datum): Datum =>
  zip([a, b], (one, other) => pick(condition, one, other));

/** Where no case holds and there is no `else`, the value is 0, or the empty string. */
export function lowerChoice(lowerer: Lowerer, choice: Of<'choice'>, isUsed: boolean): Datum {
  const { kernel, session, zero } = lowerer;
  const { cases, otherwise } = choice;
  const [first] = cases;
  const isSimple = (body: Syntax): boolean => isHarmless(body) && !lowerer.mayBeString(body);
  if (isUsed && cases.length === 1 && otherwise && isSimple(first.body) && isSimple(otherwise))
    return choose(
      lowerer.condition(first.condition),
      lowerer.numeric(first.body),
      lowerer.numeric(otherwise),
    );

  const taken = kernel.cell(kernel.int(-1));
  const values: Variable[] = [];
  let text: Variable | undefined;
  const run = (body: Syntax | undefined): void =>
    lowerer.scoped(() => {
      if (!body) return;
      const value = lowerer.evaluate(body, isUsed);
      if (!isUsed) return;
      taken.set(values.length);
      if (isString(value)) (text ??= session.shared(stringsOf).variable(choice)).setText!(value, body);
      else values.push(carryOut(lowerer, value));
      if (text && values.length > 0) session.fail('One case gives a string, and another a number.', choice);
    });
  if (cases.length === 1)
    kernel.when(
      lowerer.condition(first.condition),
      () => run(first.body),
      () => run(otherwise),
    );
  else {
    kernel.block((done) => {
      for (const { condition, body } of cases) {
        kernel.when(lowerer.condition(condition), () => {
          run(body);
          if (!choice.takesAll) done();
        });
      }
      run(otherwise);
    });
  }
  if (text) {
    kernel.when(taken.get().less(0), () => text!.setText!(constantString(''), choice));
    return read(text);
  }
  return values.reduce((rest, value, index) => choose(taken.get().equal(index), read(value), rest), zero);
}

/** Its value is that of its body's last turn, or the one given to `break`. */
export function lowerLoop(lowerer: Lowerer, loop: Of<'loop'>, isUsed: boolean): Datum {
  const { kernel, session, jumps } = lowerer;
  const { setup, condition, body, step, until } = loop;
  const result = inCells(lowerer.zero.parts);
  const keep = (value: Datum | undefined): void => {
    if (isUsed && value?.parts.length) assign(result, lowerer.single(value, loop));
  };
  if (setup) lowerer.evaluate(setup, false);
  const outer = session.loop;
  session.loop = loop;
  session.blaming(ENDLESS_LOOP, loop, (message) =>
    kernel.guardedLoop(message, (leave) => {
      if (condition) kernel.when(lowerer.condition(condition).not(), leave);
      const leaveWith = (value?: Datum): void => {
        keep(value);
        leave();
      };
      const turn = (next?: () => void): void => {
        lowerer.jumps = { ...jumps, break: leaveWith, continue: next };
        keep(lowerer.scoped(() => lowerer.sequence(body, isUsed)));
        lowerer.jumps = jumps;
      };
      session.blockFor('continue', turn);
      if (step) lowerer.evaluate(step, false);
      if (until) kernel.when(lowerer.condition(until), leave);
    }),
  );
  session.loop = outer;
  return read(result);
}
