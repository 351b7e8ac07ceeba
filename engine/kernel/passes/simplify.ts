// One forward sweep that folds constants, shares equal subexpressions, and reads variables at compile time.
// Each of the three opens the way for the others, which is why they are not three passes.
import {
  isExpression,
  walk,
  withBodies,
  writtenBy,
  type Expression,
  type Kernel,
  type Statement,
  type Variable,
} from '../ir.ts';
import { fold } from './fold.ts';

class Simplifier {
  private readonly replacements = new Map<Expression, Expression>();
  private readonly numbers = new Map<Expression, number>();
  /** The expressions in scope, by what they compute. */
  private readonly available = new Map<string, Expression>();
  private readonly availableOrder: string[] = [];
  /** What each variable is known to hold at this point. */
  private contents = new Map<Variable, Expression>();

  /** Simplifies a list whose values and knowledge do not outlive it. */
  scoped(statements: readonly Statement[]): Statement[] {
    const outerContents = this.contents;
    const outerCount = this.availableOrder.length;
    this.contents = new Map(outerContents);
    const result: Statement[] = [];
    this.sweep(statements, result);
    for (const key of this.availableOrder.splice(outerCount)) this.available.delete(key);
    this.contents = outerContents;
    return result;
  }

  private sweep(statements: readonly Statement[], result: Statement[]): void {
    for (const original of statements) {
      // Nothing after an exit can run.
      if (result.at(-1)?.kind === 'exit') return;
      const statement = { ...original, args: original.args.map((arg) => this.replacementOf(arg)) };
      if (isExpression(statement)) {
        this.replacements.set(original as Expression, this.place(statement, result));
      } else if (statement.kind === 'if' && statement.args[0].kind === 'constant') {
        this.sweep(statement.args[0].value ? statement.then : statement.otherwise, result);
      } else if (statement.kind === 'write') {
        const [value] = statement.args;
        if (statement.declares || this.contents.get(statement.variable) !== value) result.push(statement);
        this.contents.set(statement.variable, value);
      } else {
        // A loop's body also sees what its own earlier turns wrote.
        if (statement.kind === 'block' && statement.loop !== undefined) this.forgetWrites(statement);
        const simplified = withBodies(statement, (body) => this.scoped(body));
        this.forgetWrites(simplified);
        result.push(simplified);
      }
    }
  }

  private replacementOf(expression: Expression): Expression {
    const replacement = this.replacements.get(expression);
    if (!replacement) throw new Error('A kernel uses a value before it is computed.');
    return replacement;
  }

  private forgetWrites(statement: Statement): void {
    walk([statement], (part) => writtenBy(part).forEach((variable) => this.contents.delete(variable)));
  }

  /** Gives an expression with the same value, and adds it to `result` if it is a new one. */
  private place(expression: Expression, result: Statement[]): Expression {
    const known = expression.kind === 'read' ? this.contents.get(expression.variable) : undefined;
    const folded = known ?? fold(expression);
    if (this.numbers.has(folded)) return folded;
    const key = this.keyOf(folded);
    const twin = key === undefined ? undefined : this.available.get(key);
    if (twin) return twin;

    this.numbers.set(folded, this.numbers.size);
    if (key !== undefined) {
      this.available.set(key, folded);
      this.availableOrder.push(key);
    }
    if (folded.kind === 'read') this.contents.set(folded.variable, folded);
    result.push(folded);
    return folded;
  }

  /** Equal for expressions that are sure to be equal. `undefined` for those that depend on when they run. */
  private keyOf(expression: Expression): string | undefined {
    const head = `${expression.kind} ${expression.type} ${expression.args.map((arg) => this.numbers.get(arg))}`;
    switch (expression.kind) {
      case 'constant':
        return `${head} ${Object.is(expression.value, -0) ? '-0' : expression.value}`;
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
  return { ...kernel, setup: [], body: new Simplifier().scoped([...kernel.setup, ...kernel.body]) };
}
