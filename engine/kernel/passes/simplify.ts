// One forward sweep that folds constants, shares equal subexpressions, and reads variables at compile time.
// It also unrolls scripts' short loops. Each opens the way for the others, which is why they are one pass.
import {
  isExpression,
  walk,
  withArgs,
  withBodies,
  writtenBy,
  type Effect,
  type Expression,
  type Kernel,
  type Label,
  type Statement,
  type Variable,
} from '../ir.ts';
import { SIGNATURES } from '../typing.ts';
import { fold } from './fold.ts';

/** Statements that may be gone through in trying to unroll one loop, and all of a kernel's. */
const UNROLLING = { loop: 600, kernel: 3000 };

type Key = string | number;

/** An expression of the result, with a number that tells it from the others. */
interface Placed {
  expression: Expression;
  number: number;
}

/** Nearly all expressions have one or two operands, and a small integer is a far quicker key for those than a text. */
const MOST_IN_A_NUMBER = 2 ** 21;
const OPERATOR_CODES = new Map(Object.keys(SIGNATURES).map((operator, index) => [operator, index]));
const TYPE_CODES = { bool: 0, i32: 1, i64: 2, f32: 3, f64: 4 };

const expressionOf = ({ expression }: Placed): Expression => expression;

class Simplifier {
  private readonly replacements = new Map<Expression, Placed>();
  private placed = 0;
  /** The expressions in scope, by what they compute. */
  private readonly available = new Map<Key, Placed>();
  private readonly availableOrder: Key[] = [];
  /** What each variable is known to hold at this point. */
  private contents = new Map<Variable, Placed>();
  private readonly labelsLeft = new Set<Label>();
  private swept = 0;
  private unrollingLeft = UNROLLING.kernel;

  constructor(kernel: Kernel) {
    walk(kernel.body, (statement) => statement.kind === 'exit' && this.labelsLeft.add(statement.label));
  }

  /** Simplifies a list whose values and knowledge do not outlive it. `again` says whether to add it once more. */
  scoped(statements: readonly Statement[], again?: (result: Statement[]) => boolean): Statement[] {
    const outerContents = this.contents;
    const outerCount = this.availableOrder.length;
    this.contents = new Map(outerContents);
    const result: Statement[] = [];
    do this.sweep(statements, result);
    while (again?.(result));
    for (const key of this.availableOrder.splice(outerCount)) this.available.delete(key);
    this.contents = outerContents;
    return result;
  }

  /** Every turn of a loop, if it is seen to end soon. The processor can then overlap elements. */
  private unrolled(loop: Extract<Effect, { kind: 'block' }>): Statement[] | undefined {
    const [start, budget] = [this.swept, Math.min(UNROLLING.loop, this.unrollingLeft)];
    if (!loop.guarded || budget <= 0) return undefined;
    const hasEnded = (body: Statement[]): boolean => body.at(-1)?.kind === 'exit';
    const body = this.scoped(loop.body, (soFar) => !hasEnded(soFar) && ++this.swept - start < budget);
    this.unrollingLeft -= this.swept - start;
    if (!hasEnded(body)) return undefined;
    let exits = 0;
    walk(body, (statement) => (exits += Number(statement.kind === 'exit' && statement.label === loop.label)));
    const last = body.at(-1)!;
    if (exits === 1 && last.kind === 'exit' && last.label === loop.label) return body.slice(0, -1);
    return [{ kind: 'block', label: loop.label, body, args: [] }];
  }

  private sweep(statements: readonly Statement[], result: Statement[]): void {
    for (const original of statements) {
      // Nothing after an exit can run.
      if (result.length > 0 && result[result.length - 1].kind === 'exit') return;
      this.swept++;
      const operands = original.args.map(this.replacementOf);
      const statement = withArgs(original, operands.map(expressionOf));
      if (isExpression(statement)) {
        this.replacements.set(original as Expression, this.place(statement, operands, result));
      } else if (statement.kind === 'if' && statement.args[0].kind === 'constant') {
        this.sweep(statement.args[0].value ? statement.then : statement.otherwise, result);
      } else if (
        statement.kind === 'block' &&
        statement.loop === undefined &&
        !this.labelsLeft.has(statement.label)
      ) {
        this.sweep(statement.body, result);
      } else if (statement.kind === 'write') {
        const value = operands[0];
        if (statement.declares || this.contents.get(statement.variable) !== value) result.push(statement);
        this.contents.set(statement.variable, value);
      } else {
        const unrolled = statement.kind === 'block' ? this.unrolled(statement) : undefined;
        // A loop's body also sees what its own earlier turns wrote.
        if (statement.kind === 'block' && statement.loop !== undefined) this.forgetWrites(statement);
        for (const simplified of unrolled ?? [withBodies(statement, (body) => this.scoped(body))]) {
          this.forgetWrites(simplified);
          result.push(simplified);
        }
      }
    }
  }

  private readonly replacementOf = (expression: Expression): Placed => {
    const replacement = this.replacements.get(expression);
    if (!replacement) throw new Error('A kernel uses a value before it is computed.');
    return replacement;
  };

  private forgetWrites(statement: Statement): void {
    walk([statement], (part) => writtenBy(part).forEach((variable) => this.contents.delete(variable)));
  }

  /** Gives an expression with the same value, and adds it to `result` if it is a new one. */
  private place(expression: Expression, operands: readonly Placed[], result: Statement[]): Placed {
    const known = expression.kind === 'read' ? this.contents.get(expression.variable) : undefined;
    if (known) return known;
    const folded = fold(expression);
    if (folded !== expression)
      for (const operand of operands) if (operand.expression === folded) return operand;
    const key = this.keyOf(folded, operands);
    const twin = key === undefined ? undefined : this.available.get(key);
    if (twin) return twin;

    const placed = { expression: folded, number: this.placed++ };
    if (key !== undefined) {
      this.available.set(key, placed);
      this.availableOrder.push(key);
    }
    if (folded.kind === 'read') this.contents.set(folded.variable, placed);
    result.push(folded);
    return placed;
  }

  /** Equal for expressions that are sure to be equal. `undefined` for those that depend on when they run. */
  private keyOf(expression: Expression, operands: readonly Placed[]): Key | undefined {
    const { kind, type } = expression;
    if (kind === 'read') return undefined;
    if (kind === 'constant')
      return type + (Object.is(expression.value, -0) ? '-0' : String(expression.value));
    if (kind === 'operation' && operands.length < 3 && this.placed < MOST_IN_A_NUMBER) {
      const first = operands[0].number;
      const sum = first + operands[operands.length - 1].number;
      // Cantor's pairing keeps the keys of early operands small.
      return (
        256 * ((sum * (sum + 1)) / 2 + first) +
        8 * OPERATOR_CODES.get(expression.operator)! +
        TYPE_CODES[type]
      );
    }
    const head = `${kind} ${type} ${operands.map(({ number }) => number)}`;
    switch (expression.kind) {
      case 'uniform':
        return `${head} ${expression.slot}`;
      case 'operation':
        return `${head} ${expression.operator}`;
      case 'gather':
        return expression.stable ? `${head} ${expression.offset}` : undefined;
      case 'element':
      case 'scratch':
        return head;
      default:
        return undefined;
    }
  }
}

export function simplify(kernel: Kernel): Kernel {
  return { ...kernel, setup: [], body: new Simplifier(kernel).scoped([...kernel.setup, ...kernel.body]) };
}
