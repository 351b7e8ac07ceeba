// Finds where the four lanes cannot part ways, so that the emitter can leave out masks there.
import {
  bodiesOf,
  isExpression,
  type Expression,
  type Kernel,
  type Label,
  type Statement,
  type Variable,
} from '../ir.ts';

/** Each sweep carries a difference once more round a loop. A kernel that needs more keeps all its masks. */
const MOST_SWEEPS = 16;

export class Lockstep {
  /** The values and variables that may differ between lanes, idle ones too, and the blocks that lanes may leave apart. */
  private readonly apart = new Set<Expression | Variable | Label>();
  private readonly maskedWrites = new Set<Statement>();
  /** For each variable and open block, how many constructs that lanes may go through apart were open at its start. */
  private readonly depths = new Map<Variable | Label, number>();
  private readonly setup: ReadonlySet<Expression>;
  /** Values whose lanes differ in their two lowest bits alone, as the element's index does under a sieve. */
  private readonly inFours = new Set<Expression>();
  private isSettled = false;

  constructor(private readonly kernel: Kernel) {
    this.setup = new Set(kernel.setup);
    for (let sweep = 0; sweep < MOST_SWEEPS && !this.isSettled; sweep++) {
      const known = this.apart.size;
      this.sweep(kernel.body, 0);
      this.isSettled = this.apart.size === known;
    }
  }

  /** Of a value: it is the same in all four lanes. Of a block: all the lanes that are in it leave it at once. */
  isTogether(thing: Expression | Label): boolean {
    return this.isSettled ? !this.apart.has(thing) : this.setup.has(thing as Expression);
  }

  /** Whether a lane that is idle at a write may yet read what the variable held. */
  needsMask(write: Statement): boolean {
    return !this.isSettled || this.maskedWrites.has(write);
  }

  private differs(value: Expression): boolean {
    if (value.kind === 'element' && this.kernel.sieve) this.inFours.add(value);
    if (value.kind === 'operation' && this.inFours.has(value.args[0]) && value.args[1]?.kind === 'constant') {
      if (value.operator === 'and') this.inFours.add(value);
      if (value.operator.startsWith('shiftRight') && (Number(value.args[1].value) & 31) >= 2) return false;
    }
    if (value.kind === 'read') return this.apart.has(value.variable);
    if (value.kind === 'gather' && value.spread) return value.spread !== 'alike';
    return (
      ['element', 'scratch', 'load'].includes(value.kind) || value.args.some((arg) => this.apart.has(arg))
    );
  }

  private sweep(statements: readonly Statement[], depth: number): void {
    const { apart, depths } = this;
    for (const statement of statements) {
      if (isExpression(statement)) {
        if (this.differs(statement)) apart.add(statement);
      } else if (statement.kind === 'write') {
        if (statement.declares) depths.set(statement.variable, depth);
        if (depths.get(statement.variable) !== depth) this.maskedWrites.add(statement);
        if (this.maskedWrites.has(statement) || apart.has(statement.args[0])) apart.add(statement.variable);
      } else if (statement.kind === 'call') statement.results.forEach((variable) => apart.add(variable));
      else if (statement.kind === 'exit' && depths.get(statement.label) !== depth) apart.add(statement.label);
      else if (statement.kind === 'if') {
        for (const body of bodiesOf(statement))
          this.sweep(body, depth + Number(apart.has(statement.args[0])));
      } else if (statement.kind === 'block') {
        const inner = depth + Number(apart.has(statement.label));
        depths.set(statement.label, inner);
        this.sweep(statement.body, inner);
      }
    }
  }
}
