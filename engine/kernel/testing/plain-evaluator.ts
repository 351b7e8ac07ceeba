// Runs a kernel one element at a time, with no masks and no passes. It shares no code with the compiler.
import { laneFunctionNamed } from '../lane-functions.ts';

const WIDTH = { bool: 1n, i32: 32n, i64: 64n };
const view = new DataView(new ArrayBuffer(8));

const READ = { i32: 'getInt32', i64: 'getBigInt64', f32: 'getFloat32', f64: 'getFloat64' };
const WRITE = { i32: 'setInt32', i64: 'setBigInt64', f32: 'setFloat32', f64: 'setFloat64' };

function wrap(type, big) {
  if (type === 'bool') return Number(big & 1n);
  return type === 'i32' ? Number(BigInt.asIntN(32, big)) : BigInt.asIntN(64, big);
}

function roundHalfToEven(x) {
  if (!(Math.abs(x) < 2 ** 52) || x === 0) return x;
  return Math.sign(x) * (Math.abs(x) + 2 ** 52 - 2 ** 52);
}

function longToFloat(big) {
  const size = big < 0n ? -big : big;
  // Folds the bits that a double would drop into one that it keeps, so that rounding happens once.
  const sticky = size < 2n ** 53n ? size : (size & ~0xfffn) | (size & 0xfffn ? 0x1000n : 0n);
  return Math.fround(Number(big < 0n ? -sticky : sticky));
}

function convert(from, to, x) {
  if (to === 'bool') return Number(x) !== 0 ? 1 : 0;
  if (to === 'f32') return from === 'i64' ? longToFloat(x) : Math.fround(x);
  if (to === 'f64') return Number(x);
  if (from[0] !== 'f') return wrap(to, BigInt(x));
  const highest = 2n ** (WIDTH[to] - 1n) - 1n;
  const whole = Number.isNaN(x) ? 0n : BigInt(Math.trunc(Math.max(-1e30, Math.min(1e30, x))));
  if (whole > highest) return wrap(to, highest);
  return wrap(to, whole < -highest ? -highest - 1n : whole);
}

function operate({ operator, type, args }, [a, b, c]) {
  const from = args[0].type;
  const general = {
    select: () => (a ? b : c),
    convert: () => convert(from, type, a),
    reinterpret: () => (view[WRITE[from]](0, a), view[READ[type]](0)),
    min: () => (b < a ? b : a),
    max: () => (a < b ? b : a),
    equal: () => +(a === b),
    notEqual: () => +(a !== b),
    less: () => +(a < b),
    lessOrEqual: () => +(a <= b),
  }[operator];
  if (general) return general();
  if (type[0] === 'f') {
    const exact = {
      add: a + b,
      subtract: a - b,
      multiply: a * b,
      divide: a / b,
      negate: -a,
      abs: Math.abs(a),
      sqrt: Math.sqrt(a),
      floor: Math.floor(a),
      ceil: Math.ceil(a),
      truncate: Math.trunc(a),
      nearest: roundHalfToEven(a),
    }[operator];
    return type === 'f32' ? Math.fround(exact) : exact;
  }
  const [x, y] = [BigInt(a), BigInt(b ?? 0)];
  const shift = ((y % WIDTH[type]) + WIDTH[type]) % WIDTH[type];
  const results = {
    add: x + y,
    subtract: x - y,
    multiply: x * y,
    divide: y && x / y,
    remainder: y && x % y,
    negate: -x,
    abs: x < 0 ? -x : x,
    and: x & y,
    or: x | y,
    xor: x ^ y,
    not: ~x,
    shiftLeft: x << shift,
    shiftRight: x >> shift,
    shiftRightUnsigned: (x < 0 ? x + 2n ** WIDTH[type] : x) >> shift,
  };
  return wrap(type, results[operator]);
}

/** `slots` holds a number for a uniform and an array for a column. Gives each queue's records. */
export function evaluatePlainly(kernel, slots, start, end, isChosen = () => true) {
  const queues = kernel.queues.map(() => []);
  const scratch = new DataView(new ArrayBuffer(kernel.scratchBytes));
  for (let element = start; element < end; element++) {
    if (!isChosen(element)) continue;
    const values = new Map();
    const run = (statements) => {
      for (const statement of statements) {
        const args = statement.args.map((arg) => values.get(arg));
        const { kind, slot, variable, type, offset } = statement;
        let left;
        if (kind === 'constant') values.set(statement, statement.value);
        else if (kind === 'uniform') values.set(statement, slots[slot]);
        else if (kind === 'element') values.set(statement, element);
        else if (kind === 'scratch') values.set(statement, 0);
        else if (kind === 'operation') values.set(statement, operate(statement, args));
        else if (kind === 'read') values.set(statement, values.get(variable));
        else if (kind === 'load') values.set(statement, slots[slot][element]);
        else if (kind === 'gather') values.set(statement, scratch[READ[type]](args[0] + offset, true));
        else if (kind === 'scatter') scratch[WRITE[statement.args[1].type]](args[0] + offset, args[1], true);
        else if (kind === 'write') values.set(variable, args[0]);
        else if (kind === 'store') slots[slot][element] = args[0];
        else if (kind === 'append') queues[statement.queue].push(args.map(Number));
        else if (kind === 'if') left = run(args[0] ? statement.then : statement.otherwise);
        else if (kind === 'exit') left = statement.label;
        else if (kind === 'call') {
          const results = new Float64Array(statement.results.length);
          laneFunctionNamed(statement.name).run(Float64Array.from(args), results, undefined);
          statement.results.forEach((to, index) => values.set(to, convert('f64', to.type, results[index])));
        } else if (kind === 'block') {
          do left = run(statement.body);
          while (!left && statement.loop !== undefined);
          if (left === statement.label) left = undefined;
        } else throw new Error(`Cannot evaluate ${kind}.`);
        if (left) return left;
      }
    };
    run([...kernel.setup, ...kernel.body]);
  }
  return queues;
}
