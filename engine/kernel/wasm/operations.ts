// The IR's operations as SIMD instructions, or lane by lane where WebAssembly has none.
import { isFloat, isWide, type Operator, type Type } from '../ir.ts';
import type { Code, Locals } from './code.ts';
import { DIRECT, I64_FROM_F64_SATURATING, LANE, OP, SHIFTS, SIMD } from './opcodes.ts';

type NumberType = Exclude<Type, 'bool'>;
type ShiftOperator = keyof (typeof SHIFTS)['i32'];

/** A value as an operation sees it. `constant` is its number, if it is one. */
export interface Held {
  type: Type;
  locals: Locals;
  constant?: number;
}

/** Writes operations. A result's locals are never those of an operand. */
export class Operations {
  constructor(private readonly code: Code) {}

  emit(operator: Operator, operands: readonly Held[], result: Held): void {
    const [a, b] = operands;
    const direct = (DIRECT[a.type] as Partial<Record<Operator, number>>)[operator];
    if (operator === 'select') this.select(a.locals[0], b.locals, operands[2].locals, result.locals);
    else if (operator === 'convert') this.convert(a, result);
    else if (operator === 'reinterpret') this.copy(a.locals, result.locals);
    else if (direct !== undefined) this.direct(direct, operands, result);
    else if (operator === 'divide') this.divideIntegers(a, b, result);
    else if (operator === 'remainder') this.remainder(a, b, result);
    else if (operator === 'min' || operator === 'max') this.extremeOfLongs(operator, a, b, result);
    else this.shift(operator as ShiftOperator, a, b, result);
  }

  /** For operands that are the same in all lanes. Of a wide value only one half is worked out. */
  emitAlike(operator: Operator, operands: readonly Held[], result: Held): void {
    const [{ type, locals }] = operands;
    const isNarrowing = operator === 'convert' && type === 'f64' && result.type === 'f32';
    if (isNarrowing)
      return void this.code
        .get(locals[0])
        .simd(SIMD.f32FromF64)
        .tee(result.locals[0])
        .get(result.locals[0])
        .shuffle(0, 0, 0, 0)
        .set(result.locals[0]);
    this.emit(operator, operands, result);
    // The compiler drops the work for the other half, which nothing then uses.
    if (result.locals.length === 2) this.code.get(result.locals[0]).set(result.locals[1]);
  }

  copy(from: Locals, to: Locals): void {
    to.forEach((local, half) => this.code.get(from[half]).set(local));
  }

  /** Here the result may be one of the operands. */
  select(mask: number, whenTrue: Locals, whenFalse: Locals, result: Locals): void {
    result.forEach((local, half) => {
      this.code.get(whenTrue[half]).get(whenFalse[half]).maskFor(mask, result, half);
      this.code.simd(SIMD.bitselect).set(local);
    });
  }

  /** Pushes one element's scalar. */
  extract({ type, locals }: Held, lane: number): void {
    const perLocal = 4 / locals.length;
    const { extract } = LANE[type === 'bool' ? 'i32' : type];
    this.code.get(locals[Math.floor(lane / perLocal)]).simd(extract, lane % perLocal);
  }

  /** Runs `use` with locals for intermediate values. */
  private temporary(types: readonly Type[], use: (...values: Held[]) => void): void {
    const values = types.map((type) => ({ type, locals: this.code.localsFor(type) }));
    use(...values);
    for (const { locals } of values) this.code.release(locals);
  }

  private direct(opcode: number, operands: readonly Held[], result: Held): void {
    const narrows = operands[0].locals.length > result.locals.length;
    operands[0].locals.forEach((_, half) => {
      for (const operand of operands) this.code.get(operand.locals[half]);
      this.code.simd(opcode);
      if (!narrows) this.code.set(result.locals[half]);
    });
    if (narrows) this.code.shuffle(0, 2, 4, 6).set(result.locals[0]);
  }

  /** `push` leaves one element's scalar result on the stack. */
  private laneByLane(result: Held, push: (lane: number) => void): void {
    const perLocal = 4 / result.locals.length;
    result.locals.forEach((local, half) => {
      this.code.zero();
      for (let lane = 0; lane < perLocal; lane++) {
        push(half * perLocal + lane);
        this.code.simd(LANE[result.type as NumberType].replace, lane);
      }
      this.code.set(local);
    });
  }

  private shift(operator: ShiftOperator, value: Held, count: Held, result: Held): void {
    const { all, one } = SHIFTS[value.type as 'i32' | 'i64'][operator];
    const { constant } = count;
    if (constant !== undefined && constant >= 0 && constant < 64) {
      result.locals.forEach((local, half) => {
        this.code.get(value.locals[half]).int(constant).simd(all).set(local);
      });
      return;
    }
    this.laneByLane(result, (lane) => {
      this.extract(value, lane);
      this.extract(count, lane);
      this.code.op(one);
    });
  }

  private extremeOfLongs(operator: 'min' | 'max', a: Held, b: Held, result: Held): void {
    this.temporary(['bool'], (takesB) => {
      this.emit('less', operator === 'min' ? [b, a] : [a, b], takesB);
      this.emit('select', [takesB, b, a], result);
    });
  }

  /** WebAssembly traps on a divisor of 0, and can on one of -1. For both, the product is the answer. */
  private divideIntegers(a: Held, b: Held, result: Held): void {
    const { type } = result;
    this.temporary(['bool', type, type, type], (special, one, divisor, product) => {
      for (const local of one.locals)
        this.code.ints(1, type === 'i32' ? 1 : 0, 1, type === 'i32' ? 1 : 0).set(local);
      this.temporary(['bool', 'bool'], (isZero, isMinusOne) => {
        this.isZero(b, isZero);
        this.emit('not', [b], product);
        this.isZero(product, isMinusOne);
        this.emit('or', [isZero, isMinusOne], special);
      });
      this.emit('select', [special, one, b], divisor);
      this.divideSafely(a, divisor, result);
      this.emit('multiply', [a, b], product);
      this.select(special.locals[0], product.locals, result.locals, result.locals);
    });
  }

  private divideSafely(a: Held, b: Held, result: Held): void {
    if (result.type === 'i64') {
      return this.laneByLane(result, (lane) => {
        this.extract(a, lane);
        this.extract(b, lane);
        this.code.op(OP.i64Divide);
      });
    }
    // A double has enough bits that its quotient truncates to the right 32-bit integer.
    this.temporary(['f64', 'f64', 'f64'], (dividend, divisor, quotient) => {
      this.convert(a, dividend);
      this.convert(b, divisor);
      this.emit('divide', [dividend, divisor], quotient);
      this.convert(quotient, result);
    });
  }

  private remainder(a: Held, b: Held, result: Held): void {
    this.temporary([a.type, a.type, 'bool'], (quotient, whole, byZero) => {
      this.divideIntegers(a, b, quotient);
      this.emit('multiply', [quotient, b], whole);
      this.emit('subtract', [a, whole], result);
      this.isZero(b, byZero);
      this.select(byZero.locals[0], b.locals, result.locals, result.locals);
    });
  }

  private isZero(value: Held, result: Held, operator: 'equal' | 'notEqual' = 'equal'): void {
    this.temporary([value.type], (zero) => {
      for (const local of zero.locals) this.code.zero().set(local);
      this.emit(operator, [value, zero], result);
    });
  }

  private convert(value: Held, result: Held): void {
    const [from, to] = [value.type, result.type];
    if (from === to) return this.copy(value.locals, result.locals);
    if (to === 'bool') return this.isZero(value, result, 'notEqual');
    if (from === 'bool' || (from === 'f32' && to === 'i64')) {
      return this.temporary([from === 'bool' ? 'i32' : 'f64'], (between) => {
        // True is all ones, which is -1.
        if (from === 'bool') this.direct(DIRECT.i32.negate, [value], between);
        else this.convert(value, between);
        this.convert(between, result);
      });
    }
    if ((from === 'i64' || to === 'i64') && isFloat(from) !== isFloat(to)) {
      const fromLong = to === 'f32' ? OP.f32FromI64 : OP.f64FromI64;
      return this.laneByLane(result, (lane) => {
        this.extract(value, lane);
        this.code.op(...(to === 'i64' ? I64_FROM_F64_SATURATING : [fromLong]));
      });
    }
    if (isWide(to)) this.widen(value, result);
    else if (isWide(from)) this.narrow(value, result);
    else this.direct(to === 'f32' ? SIMD.f32FromI32 : SIMD.i32FromF32, [value], result);
  }

  private widen({ type, locals: [source] }: Held, { type: to, locals: [low, high] }: Held): void {
    if (to === 'i64') {
      this.code.get(source).simd(SIMD.i64FromLowI32).set(low);
      this.code.get(source).simd(SIMD.i64FromHighI32).set(high);
      return;
    }
    const opcode = type === 'f32' ? SIMD.f64FromLowF32 : SIMD.f64FromLowI32;
    this.code.get(source).simd(opcode).set(low);
    this.code.get(source).get(source).shuffle(2, 3, 2, 3).simd(opcode).set(high);
  }

  private narrow({ type, locals: [low, high] }: Held, { type: to, locals: [target] }: Held): void {
    if (type === 'i64') {
      this.code.get(low).get(high).shuffle(0, 2, 4, 6).set(target);
      return;
    }
    const opcode = to === 'f32' ? SIMD.f32FromF64 : SIMD.i32FromF64;
    this.code.get(low).simd(opcode).get(high).simd(opcode).shuffle(0, 1, 4, 5).set(target);
  }
}
