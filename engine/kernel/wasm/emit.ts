// Turns a kernel into a function that works on four elements at a time. Where elements part ways, a mask
// says which lanes are active; a branch that no lane takes is jumped over.
import { LIMITS } from '../../limits.ts';
import { STOP_ADDRESS } from '../../memory/layout.ts';
import {
  COUNTED,
  escapes,
  hasBodies,
  isExpression,
  walk,
  type Effect,
  type Expression,
  type Kernel,
  type Label,
  type Sieve,
  type Statement,
  type Variable,
} from '../ir.ts';
import { CALL_AREA_BYTES } from '../lane-functions.ts';
import { Lockstep } from '../passes/lockstep.ts';
import { FINISHED, PARAMETER, PARAMETER_COUNT, STOPPED } from './abi.ts';
import { Access } from './access.ts';
import { Code } from './code.ts';
import { costOf } from './cost.ts';
import { encodeModule } from './module.ts';
import { DIRECT, I32_ATOMIC_LOAD, OP, SIMD } from './opcodes.ts';
import { Operations, type Held } from './operations.ts';
import { recordsIn, type Gather } from './records.ts';
import { fetchAhead, listFours, MOST_FOURS, takeFour } from './sieve.ts';

/** Loops look at the stop word and the budget once in this many turns. */
const TURNS_BETWEEN_CHECKS = 256;

type Of<Kind extends Effect['kind']> = Extract<Effect, { kind: Kind }>;

/** For each statement of a list, the values of that list which no later statement needs. */
function lastUses(statements: readonly Statement[]): Expression[][] {
  const lastUse = new Map<Expression, number>();
  let position = 0;
  const note = ({ args }: Statement): void => {
    for (let at = 0; at < args.length; at++) if (lastUse.has(args[at])) lastUse.set(args[at], position);
  };
  for (; position < statements.length; position++) {
    const statement = statements[position];
    if (isExpression(statement)) lastUse.set(statement, position);
    if (hasBodies(statement)) walk([statement], note);
    else note(statement);
  }
  const ending = statements.map((): Expression[] => []);
  lastUse.forEach((last, value) => ending[last].push(value));
  return ending;
}

/** Statements in one turn of the loop over elements, beyond which more work at once gains nothing. */
const MOST_AT_ONCE = 1200;

/**
 * A body with no branch works on several fours at once, so that the processor need not wait for each result. The last
 * four may stand in for missing ones, so the body must do nothing that counts twice.
 */
function foursAtOnce({ body, scratchBytes }: Kernel): number {
  const isPlain = (statement: Statement): boolean =>
    isExpression(statement) || statement.kind === 'write' || statement.kind === 'scatter';
  if (scratchBytes > 0 || !body.every(isPlain)) return 1;
  return Math.max(1, Math.min(MOST_FOURS, Math.floor(MOST_AT_ONCE / body.length)));
}

class Emitter {
  readonly callees: string[] = [];
  private readonly index: number;
  private readonly turns: number;
  private readonly work: number;
  private readonly mask: number;
  private readonly operations: Operations;
  private readonly access: Access;
  private readonly held = new Map<Expression | Variable, Held>();
  /** For each open block, the local with the lanes that have left it. */
  private readonly exited = new Map<Label, number>();
  /** The failure of the innermost guarded loop that is open. */
  private guard: number | undefined;
  /** For each open block that lanes leave together, its depth in the code. */
  private readonly depths = new Map<Label, number>();

  constructor(
    private readonly kernel: Kernel,
    readonly code = new Code(PARAMETER_COUNT),
    private readonly lockstep = new Lockstep(kernel),
  ) {
    [this.index, this.turns, this.work] = [code.scalarLocal(), code.scalarLocal(), code.scalarLocal()];
    this.mask = code.vectorLocal();
    this.operations = new Operations(code);
    this.access = new Access(code, this.operations, this.index, this.mask);
  }

  run(): void {
    const { code, kernel } = this;
    for (const value of kernel.setup) this.express(value);
    const unpinned = new Set<Expression>(kernel.setup.filter((value) => value.kind !== 'uniform'));
    walk(kernel.body, (statement) => {
      for (const arg of statement.args)
        if (unpinned.delete(arg)) this.held.set(arg, this.access.pinned(this.hold(arg)));
      if (statement.kind === 'load' || statement.kind === 'store') this.access.openColumn(statement.slot);
      // Variables outlive a turn of a loop, so they get their locals before any are reused.
      if (statement.kind === 'write') this.hold(statement.variable);
      if (statement.kind === 'call') statement.results.forEach((variable) => this.hold(variable));
    });
    if (kernel.sieve) this.runSieved(kernel.sieve);
    else this.runAll();
    code.int(FINISHED);
  }

  private runAll(): void {
    const { code, index } = this;
    code.get(PARAMETER.start).set(index);
    code.nest(OP.loop, () => {
      this.access.spread(index, [0, 1, 2, 3], { type: 'i32', locals: [this.mask] });
      code.get(this.mask).get(PARAMETER.end).simd(SIMD.i32Splat).simd(DIRECT.i32.less).set(this.mask);
      code.int(0).tee(this.turns).set(this.work);
      this.list(this.kernel.body, false);
      code.get(index).int(4).op(OP.i32Add).tee(index).get(PARAMETER.end).op(OP.i32LessUnsigned, OP.brIf, 0);
    });
  }

  private runSieved(sieve: Sieve): void {
    const { code, kernel } = this;
    const [cursor, end] = [code.scalarLocal(), code.scalarLocal()];
    const twins = Array.from(
      { length: foursAtOnce(kernel) - 1 },
      () => new Emitter(kernel, code, this.lockstep),
    );
    for (const { held } of twins) for (const value of kernel.setup) held.set(value, this.hold(value));
    code
      .get(PARAMETER.scratch)
      .int(CALL_AREA_BYTES + 4 * kernel.scratchBytes)
      .op(OP.i32Add)
      .set(cursor);
    fetchAhead(code, sieve);
    listFours(code, sieve, cursor, end);
    code.get(cursor).get(end).op(OP.i32LessUnsigned);
    code.nest(OP.if, () =>
      code.nest(OP.loop, () => {
        [this, ...twins].forEach(({ index, mask }, turn) => takeFour(code, cursor, 4 * turn, index, mask));
        code.int(0).tee(this.turns).set(this.work);
        this.list(kernel.body, true, twins);
        code
          .get(cursor)
          .int(4 + 4 * twins.length)
          .op(OP.i32Add)
          .tee(cursor)
          .get(end)
          .op(OP.i32LessUnsigned, OP.brIf, 0);
      }),
    );
  }

  private hold(value: Expression | Variable): Held {
    let held = this.held.get(value);
    if (!held) {
      held = { type: value.type, locals: this.code.localsFor(value.type) };
      this.held.set(value, held);
    }
    return held;
  }

  private operandsOf({ args }: Statement): Held[] {
    return args.map((arg) => {
      const held = this.held.get(arg);
      if (!held) throw new Error('A kernel uses a value outside the branch or loop that computes it.');
      return held;
    });
  }

  /** At least one lane is active at every statement. Unless `masked`, the idle ones are past the end. */
  private list(statements: readonly Statement[], masked: boolean, twins: readonly Emitter[] = []): void {
    const ending = lastUses(statements);
    const records = recordsIn(statements);
    const emitters = [this, ...twins];
    if (this.guard !== undefined) this.countWork(this.guard, costOf(statements));
    this.code.nest(OP.block, () => {
      statements.forEach((statement, position) => {
        for (const emitter of emitters)
          emitter.statement(statement, records.get(statement), masked, ending[position]);
      });
    });
  }

  /** `ending` are the values that nothing needs afterwards. */
  private statement(
    statement: Statement,
    record: readonly Gather[] | undefined,
    masked: boolean,
    ending: readonly Expression[],
  ): void {
    if (record && !this.lockstep.isTogether(statement.args[0]))
      this.gatherRecord(record, statement as Gather);
    else if (isExpression(statement)) this.express(statement);
    else this.perform(statement, masked);
    if (this.losesLanes(statement)) this.anyActive().op(OP.i32Eqz, OP.brIf, 0);
    for (const value of ending) {
      this.code.release(this.hold(value).locals);
      this.held.delete(value);
    }
  }

  /** The first of its gathers to be reached reads for all. */
  private gatherRecord(record: readonly Gather[], reached: Gather): void {
    if (this.held.has(reached)) return;
    const words = record.map((gather) => ({ offset: gather.offset, result: this.hold(gather) }));
    this.access.gatherRecord(this.operandsOf(reached)[0], words);
  }

  private losesLanes(statement: Statement): boolean {
    return escapes(statement, (label) => !this.lockstep.isTogether(label));
  }

  private anyActive(): Code {
    return this.code.get(this.mask).simd(SIMD.anyTrue);
  }

  private express(value: Expression): void {
    const { access, operations } = this;
    const operands = this.operandsOf(value);
    const result = this.hold(value);
    switch (value.kind) {
      case 'constant':
        result.constant = Number(value.value);
        return access.constant(value.value, result);
      case 'uniform':
        return access.uniform(value.slot, result);
      case 'element':
        return access.spread(this.index, [0, 1, 2, 3], result);
      case 'scratch': {
        const offsets = [0, 1, 2, 3].map((lane) => CALL_AREA_BYTES + lane * this.kernel.scratchBytes);
        return access.spread(PARAMETER.scratch, offsets, result);
      }
      case 'operation':
        if (this.lockstep.isTogether(value)) return operations.emitAlike(value.operator, operands, result);
        return operations.emit(value.operator, operands, result);
      case 'read':
        return operations.copy(this.hold(value.variable).locals, result.locals);
      case 'load':
        return access.load(value.slot, result);
      case 'gather':
        if (value.spread === 'bits') return access.loadBit(operands[0], value.offset, result);
        if (value.spread === 'run') return access.loadRun(operands[0], value.offset, result);
        if (value.spread === 'alike' || this.lockstep.isTogether(value.args[0]))
          return access.loadAlike(operands[0], value.offset, result);
        return access.gather(operands[0], value.offset, result);
    }
  }

  private perform(effect: Effect, masked: boolean): void {
    const { access, code, mask, operations } = this;
    const operands = this.operandsOf(effect);
    switch (effect.kind) {
      case 'write': {
        const { locals } = this.hold(effect.variable);
        if (!masked || effect.declares || !this.lockstep.needsMask(effect))
          return operations.copy(operands[0].locals, locals);
        return operations.select(mask, operands[0].locals, locals, locals);
      }
      case 'store':
        return access.store(effect.slot, operands[0], masked);
      case 'storeBit':
        return access.storeBit(operands[0], operands[1]);
      case 'scatter':
        if (effect.spread === 'run') return access.storeRun(operands[0], effect.offset, operands[1], masked);
        return access.scatter(operands[0], effect.offset, operands[1]);
      case 'append':
        return access.append(effect.queue, operands);
      case 'call': {
        if (!this.callees.includes(effect.name)) this.callees.push(effect.name);
        const results = effect.results.map((variable) => this.hold(variable));
        return access.call(this.callees.indexOf(effect.name), operands, results);
      }
      case 'if':
        return this.branch(effect, operands[0].locals[0], masked);
      case 'block':
        return effect.loop === COUNTED
          ? this.counted(effect, operands[0], masked)
          : this.block(effect, masked);
      case 'exit': {
        if (this.lockstep.isTogether(effect.label)) return void code.leave(this.depths.get(effect.label)!);
        const exited = this.exited.get(effect.label)!;
        return void code.get(exited).get(mask).simd(SIMD.or).set(exited).zero().set(mask);
      }
      case 'fail':
        return void code.int(effect.failure).op(OP.return);
    }
  }

  private branch(effect: Of<'if'>, condition: number, masked: boolean): void {
    const { code, mask } = this;
    if (this.lockstep.isTogether(effect.args[0])) {
      code.get(condition).simd(SIMD.anyTrue);
      code.nest(OP.if, () => {
        this.list(effect.then, masked);
        code.op(OP.else);
        this.list(effect.otherwise, masked);
      });
      return;
    }
    const sides = [code.vectorLocal(), code.vectorLocal()];
    const before = code.vectorLocal();
    code.get(mask).tee(before).get(condition).simd(SIMD.and).set(sides[0]);
    code.get(mask).get(condition).simd(SIMD.andNot).set(sides[1]);
    [effect.then, effect.otherwise].forEach((body, side) => {
      if (body.length === 0) return;
      code.get(sides[side]).tee(mask).simd(SIMD.anyTrue);
      code.nest(OP.if, () => this.list(body, true));
      code.get(mask).set(sides[side]);
    });
    if (this.losesLanes(effect)) code.get(sides[0]).get(sides[1]).simd(SIMD.or).set(mask);
    else code.get(before).set(mask);
    code.release([...sides, before]);
  }

  private block(effect: Of<'block'>, masked: boolean): void {
    const { code, mask, guard } = this;
    const { label, loop, body } = effect;
    const isTogether = this.lockstep.isTogether(label);
    const run = (): void => {
      if (loop === undefined) return this.list(body, masked || !isTogether);
      code.nest(OP.loop, () => {
        this.countTurn(this.guard ?? loop);
        this.list(body, masked || !isTogether);
        if (isTogether && !this.losesLanes(effect)) code.op(OP.br, 0);
        else this.anyActive().op(OP.brIf, 0);
      });
    };
    if (effect.guarded) this.guard = loop;
    if (isTogether) {
      this.depths.set(label, code.depth + 1);
      code.nest(OP.block, run);
    } else {
      const exited = code.vectorLocal();
      this.exited.set(label, exited);
      code.zero().set(exited);
      run();
      code.get(mask).get(exited).simd(SIMD.or).set(mask);
      code.release([exited]);
    }
    this.guard = guard;
  }

  private countWork(failure: number, cost: number): void {
    const { code, work } = this;
    code.get(work).int(cost).op(OP.i32Add).tee(work).int(LIMITS.scriptWork).op(OP.i32GreaterUnsigned);
    code.nest(OP.if, () => code.int(failure).op(OP.return));
  }

  private counted({ body }: Of<'block'>, count: Held, masked: boolean): void {
    const { code } = this;
    const left = code.scalarLocal();
    code.int(0);
    this.operations.extract(count, 0);
    code.tee(left).op(OP.i32Less);
    code.nest(OP.if, () =>
      code.nest(OP.loop, () => {
        this.list(body, masked);
        code.get(left).int(-1).op(OP.i32Add).tee(left).op(OP.brIf, 0);
      }),
    );
  }

  private countTurn(failure: number): void {
    const { code, turns } = this;
    code.get(turns).int(1).op(OP.i32Add).tee(turns);
    code.int(TURNS_BETWEEN_CHECKS - 1).op(OP.i32And, OP.i32Eqz);
    code.nest(OP.if, () => {
      code.int(STOP_ADDRESS).op(...I32_ATOMIC_LOAD, 2, 0);
      code.nest(OP.if, () => code.int(STOPPED).op(OP.return));
      code.get(turns).int(LIMITS.loopSteps).op(OP.i32GreaterUnsigned);
      code.nest(OP.if, () => code.int(failure).op(OP.return));
    });
  }
}

/** The module's bytes, and the names of the lane functions that it calls by index. */
export function emitModule(kernel: Kernel): { bytes: Uint8Array<ArrayBuffer>; callees: string[] } {
  const emitter = new Emitter(kernel);
  emitter.run();
  return { bytes: encodeModule(emitter.code), callees: emitter.callees };
}
