// What an operation gives for constant operands: the same bits as it would give in a kernel.
import { isFloat, scalarOf, type Operator, type Scalar, type Type } from '../ir.ts';

function nearest(value: number): number {
  const rounded = Math.round(value);
  const roundedUpToOdd = rounded - value === 0.5 && rounded % 2 !== 0;
  return roundedUpToOdd ? rounded - 1 : rounded;
}

type Table<T> = Partial<Record<Operator, (a: T, b: T, bits: number) => T>>;

const ON_FLOATS: Table<number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  truncate: Math.trunc,
  nearest,
};

const countOf = (shift: bigint, bits: number): bigint => shift & BigInt(bits - 1);

const ON_INTEGERS: Table<bigint> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (b === 0n ? 0n : a / b),
  remainder: (a, b) => (b === 0n ? 0n : a % b),
  negate: (a) => -a,
  abs: (a) => (a < 0n ? -a : a),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  not: (a) => ~a,
  shiftLeft: (a, b, bits) => a << countOf(b, bits),
  shiftRight: (a, b, bits) => a >> countOf(b, bits),
  shiftRightUnsigned: (a, b, bits) => BigInt.asUintN(bits, a) >> countOf(b, bits),
};

const ON_ANY: Table<Scalar> = {
  min: (a, b) => (b < a ? b : a),
  max: (a, b) => (a < b ? b : a),
  equal: (a, b) => Number(a === b),
  notEqual: (a, b) => Number(a !== b),
  less: (a, b) => Number(a < b),
  lessOrEqual: (a, b) => Number(a <= b),
};

const BITS = { bool: 1, i32: 32, i64: 64 };

function convert(value: Scalar, from: Type, to: Type): Scalar | undefined {
  if (to === 'bool') return Number(Number(value) !== 0);
  // By way of a double, a long integer would be rounded twice.
  if (from === 'i64' && to === 'f32' && !Number.isSafeInteger(Number(value))) return undefined;
  if (isFloat(to)) return scalarOf(to, value);
  if (!isFloat(from)) return scalarOf(to, BigInt.asIntN(BITS[to], BigInt(value)));
  if (Number.isNaN(value)) return scalarOf(to, 0);
  const limit = 1n << BigInt(BITS[to] - 1);
  if (value >= limit) return scalarOf(to, limit - 1n);
  return scalarOf(to, value <= -limit ? -limit : Math.trunc(value as number));
}

const bits = new DataView(new ArrayBuffer(8));

function reinterpret(value: Scalar, from: Type): Scalar {
  if (from === 'i32') bits.setInt32(0, value as number);
  else if (from === 'f32') bits.setFloat32(0, value as number);
  else if (from === 'i64') bits.setBigInt64(0, value as bigint);
  else bits.setFloat64(0, value as number);
  if (from === 'i32') return bits.getFloat32(0);
  if (from === 'f32') return bits.getInt32(0);
  return from === 'i64' ? bits.getFloat64(0) : bits.getBigInt64(0);
}

/** `undefined` where the result is best left to the kernel. `from` is the type of the last operand. */
export function evaluate(operator: Operator, from: Type, to: Type, operands: Scalar[]): Scalar | undefined {
  const [a, b = a] = operands;
  if (operator === 'select') return operands[a ? 1 : 2];
  if (operator === 'convert') return convert(a, from, to);
  if (operator === 'reinterpret') return reinterpret(a, from);
  if (ON_ANY[operator]) return ON_ANY[operator](a, b, 0);
  if (isFloat(from)) return scalarOf(to, ON_FLOATS[operator]!(a as number, b as number, 0));
  const result = ON_INTEGERS[operator]!(BigInt(a), BigInt(b), BITS[from]);
  return scalarOf(to, BigInt.asIntN(BITS[from], result));
}
