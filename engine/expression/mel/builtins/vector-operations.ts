// ExprTk's package of vector operations. Each is a loop over the entries from `first` to `last`, with both.
import type { Value } from '../../../kernel/value.ts';
import type { Argument } from '../calls.ts';
import { areEqual, floatOf, pick, truthOf } from '../datum.ts';
import { assign, entryOf } from '../variables.ts';
import { callable, section, type Draft, type Form, type Site } from './entry.ts';

type Args = Record<string, Argument>;

interface Range {
  first: Value;
  /** One past the last. */
  end: Value;
  each(visit: (index: Value) => void): void;
}

type Lower = (args: Args, range: Range, site: Site) => Value | void;

const at = ({ variable }: Argument, index: Value): Value => entryOf(variable, index).get()[0];
const numberAt = (vector: Argument, index: Value): Value => floatOf(at(vector, index));
const put = ({ variable }: Argument, index: Value, value: Value): void =>
  assign(entryOf(variable, index), value);

/** With no bounds, it is all of the shortest vector. */
function rangeOf({ session }: Site, vectors: readonly Argument[], from?: Argument, last?: Argument): Range {
  const { kernel } = session;
  const size = Math.min(...vectors.map(({ variable }) => variable.size));
  const first = from?.integer ?? kernel.int(0);
  const end = last?.integer.min(size).add(1) ?? kernel.int(size);
  session.stopIf(
    first.less(0).or(first.greaterOrEqual(end)).or(end.greater(size)),
    `The range must run upwards, within the entries 0 to ${size - 1}.`,
  );
  return { first, end, each: (visit) => kernel.repeat(first, end, visit) };
}

function ranged(lower: Lower): Form['lower'] {
  return (args, site) => {
    const vectors = site.args.filter(({ variable }) => variable.size > 1 && !variable.loose);
    return lower(args, rangeOf(site, vectors.length > 0 ? vectors : site.args, args.first, args.last), site);
  };
}

/** `…` in a signature is where the two bounds may go. */
function formsOf(signatures: readonly string[], lower: Lower): Record<string, Form['lower']> {
  const all = signatures.flatMap((text) => [text.replace(', …', ''), text.replace('…', 'first, last')]);
  return Object.fromEntries(all.map((signature) => [signature, ranged(lower)]));
}

function operation(names: string, help: string, signatures: string | string[], lower: Lower): Draft {
  const [name, ...aliases] = names.split(' ');
  return { ...callable(name, help, formsOf([signatures].flat(), lower)), aliases };
}

/** Sets each entry of the vector that is named `z`, or else `y`, or else `v`. */
function setting(
  name: string,
  help: string,
  signatures: string | string[],
  value: (args: Args, index: Value, range: Range) => Value,
): Draft {
  return operation(name, help, signatures, (args, range) =>
    range.each((index) => put(args.z ?? args.y ?? args.v, index, value(args, index, range))),
  );
}

function total(range: Range, term: (index: Value) => Value): Value {
  const { kernel } = range.first;
  const sum = kernel.cell(kernel.constant('f64', 0));
  range.each((index) => sum.set(sum.get().add(term(index).to('f64'))));
  return sum.get().to('f32');
}

function counting(name: string, help: string, judge: (count: Value, all: Value) => Value): Draft {
  const ofVector: Lower = ({ v }, range) =>
    judge(
      total(range, (index) => truthOf(at(v, index)).to('i32')),
      range.end.subtract(range.first).to('f32'),
    );
  return callable(name, help, {
    ...formsOf(['v[n], …'], ofVector),
    'x...': (_, { args, session }) => {
      const byEntry = args.length === 1 ? args[0].variable.byEntry : undefined;
      const truths = byEntry?.parts ?? args.map(({ truth }) => truth);
      return judge(
        truths.map(floatOf).reduce((a, b) => a.add(b)),
        session.kernel.float(truths.length),
      );
    },
  });
}

function exchange(vector: Argument, one: Value, other: Value): void {
  const [first, second] = [at(vector, one), at(vector, other)];
  put(vector, one, second);
  put(vector, other, first);
}

function reverse(vector: Argument, first: Value, end: Value): void {
  const { kernel } = first;
  kernel.repeat(kernel.int(0), end.subtract(first).shiftRight(1), (step) =>
    exchange(vector, first.add(step), end.subtract(step).subtract(1)),
  );
}

/** With `clears`, what comes round to the other end is 0. */
function moving(names: string, help: string, direction: 1 | -1, clears: boolean): Draft {
  return operation(names, help, 'out v[n], places, …', ({ v, places }, { first, end, each }) => {
    const size = end.subtract(first);
    const count = clears ? places.integer.clamp(0, size) : places.integer.modulo(size);
    const split = direction > 0 ? end.subtract(count) : first.add(count);
    if (clears) {
      each((index) => {
        const leaves = direction > 0 ? index.greaterOrEqual(split) : index.less(split);
        put(v, index, pick(leaves, first.kernel.float(0), at(v, index)));
      });
    }
    reverse(v, first, split);
    reverse(v, split, end);
    reverse(v, first, end);
  });
}

const sort: Lower = ({ v, order }, { first, each }) => {
  const { kernel } = first;
  const word = order?.text.toLowerCase() ?? 'ascending';
  if (word !== 'ascending' && word !== 'descending') order.fail("This must be 'ascending' or 'descending'.");
  // The work grows with the square of the size, so only a vector that can be used whole is sorted.
  void v.whole;
  each((next) =>
    kernel.repeat(first, next, (step, leave) => {
      const upper = next.subtract(step.subtract(first));
      const [a, b] = [numberAt(v, upper.subtract(1)), numberAt(v, upper)];
      kernel.when(word === 'ascending' ? a.lessOrEqual(b) : a.greaterOrEqual(b), leave);
      exchange(v, upper.subtract(1), upper);
    }),
  );
};

const isOnStride = (index: Value, { first }: Range, stride?: Argument): Value =>
  stride ? index.subtract(first).remainder(stride.integer.max(1)).equal(0) : index.kernel.bool(true);

function combining(name: string, help: string, signature: string): Draft {
  return setting(name, help, `${signature}, …`, ({ a, x, b, y }, index) => {
    const second = y ? numberAt(y, index).multiply(b?.number ?? 1) : b.number;
    return a.number.multiply(numberAt(x, index)).add(second);
  });
}

/** y is read further on than x, so with no bounds the range ends where that leaves y. */
function combiningShifted(name: string, help: string, vectors: string): Draft {
  const lower: Lower = ({ a, x, b, shift, y, z = y, last }, { first, end }, { session }) => {
    const room = first.like(y.variable.size).subtract(shift.integer);
    const stop = last ? end : end.min(room);
    session.stopIf(
      shift.integer.less(0).or(stop.greater(room)).or(stop.lessOrEqual(first)),
      `The shift must keep the range within y's entries, 0 to ${y.variable.size - 1}.`,
    );
    session.kernel.repeat(first, stop, (index) => {
      const second = b.number.multiply(numberAt(y, index.add(shift.integer)));
      put(z, index, a.number.multiply(numberAt(x, index)).add(second));
    });
  };
  return operation(name, help, `a, x[n], b, shift, ${vectors}, …`, lower);
}

function limiting(name: 'min' | 'max', help: string): Draft {
  const signatures = ['out v[n], …, limit', 'out y[n], v[n], …, limit'];
  return setting(`${name}_elemwise`, help, signatures, ({ v, limit }, index) =>
    numberAt(v, index)[name](limit.number),
  );
}

function snapping(name: string, help: string, compare: 'less' | 'greater'): Draft {
  return setting(name, help, 'out v[n], …, limit, value', ({ v, limit, value }, index) =>
    numberAt(v, index)[compare](limit.number).select(value.number, numberAt(v, index)),
  );
}

const product: Lower = ({ a, b }, range) =>
  total(range, (index) => numberAt(a, index).multiply(numberAt(b, index)));

export const dotOfRange = ranged(product);

const copy: Form['lower'] = ({ x, x_first, x_last, y, y_first, y_last }, site) => {
  const [from, to] = [rangeOf(site, [x], x_first, x_last), rangeOf(site, [y], y_first, y_last)];
  const count = from.end.subtract(from.first).min(to.end.subtract(to.first));
  // Within one vector, entries that move up are taken from the top.
  const isUpwards = to.first.greater(from.first);
  count.kernel.repeat(count.like(0), count, (turn) => {
    const step = isUpwards.select(count.subtract(turn).subtract(1), turn);
    put(y, to.first.add(step), at(x, from.first.add(step)));
  });
  return count;
};

export const VECTOR_OPERATIONS = section('Vector operations', [
  counting(
    'count',
    'How many are true. Here and below, `first` and `last` pick entries, with both.',
    (n) => n,
  ),
  counting('all_true', 'Whether all are true.', areEqual),
  counting('all_false', 'Whether none is true.', (count) => count.equal(0)),
  counting('any_true', 'Whether any is true.', (count) => count.greater(0)),
  counting('any_false', 'Whether any is false.', (count, all) => count.less(all)),
  operation('sumk', 'The sum, with less rounding.', ['v[n], …', 'v[n], first, last, stride'], (args, range) =>
    total(range, (index) => isOnStride(index, range, args.stride).select(numberAt(args.v, index), 0)),
  ),
  operation('dotk', 'The dot product, with less rounding.', 'a[n], b[n], …', product),
  setting(
    'assign',
    'Sets the entries to a value.',
    ['out v[n], value, …', 'out v[n], value, first, last, stride'],
    ({ v, value, stride }, index, range) =>
      pick(isOnStride(index, range, stride), value.datum.parts[0], at(v, index)),
  ),
  setting('iota', 'Fills it by counting.', 'out v[n], …, start, step = 1', ({ start, step }, index, range) =>
    index.subtract(range.first).to('f32').multiply(step.number).add(start.number),
  ),
  callable('copy', 'Copies x into y, and gives how many entries that was.', {
    'x[n], out y[n]': copy,
    'x[n], x_first, x_last, out y[n], y_first, y_last': copy,
  }),
  operation('reverse', 'Turns the order round.', 'out v[n], …', ({ v }, { first, end }) =>
    reverse(v, first, end),
  ),
  moving('rotate_left rol', 'Moves the entries down. The first come round to the end.', -1, false),
  moving('rotate_right ror', 'Moves the entries up. The last come round to the start.', 1, false),
  moving('shftl', 'Moves the entries down, and fills the end with 0.', -1, true),
  moving('shftr', 'Moves the entries up, and fills the start with 0.', 1, true),
  operation('sort', "Sorts it, 'ascending' or 'descending'.", ['out v[n], …', "out v[n], 'order', …"], sort),
  operation('nth_element', 'Puts the n-th smallest at v[n], by sorting.', 'out v[n], n, …', sort),
  operation(
    'diff',
    'Sets y to how far each entry of x is above an earlier one, or to NaN where there is none.',
    'x[n], out y[n], stride = 1',
    ({ x, y, stride }, { end, each }) =>
      each((index) => {
        const earlier = index.subtract(stride.integer.clamp(0, end.subtract(1)));
        put(y, index, earlier.less(0).select(NaN, numberAt(x, index).subtract(numberAt(x, earlier.max(0)))));
      }),
  ),
  setting(
    'select',
    'Sets v to a where the mask is true, and to b elsewhere.',
    'out v[n], mask[n], a[n], b[n], …',
    ({ mask, a, b }, index) => pick(truthOf(at(mask, index)), at(a, index), at(b, index)),
  ),
  limiting('min', 'Lowers each entry to a limit, in place or into y.'),
  limiting('max', 'Raises each entry to a limit, in place or into y.'),
  snapping('threshold_below', 'Sets the entries below a limit to a value.', 'less'),
  snapping('threshold_above', 'Sets the entries above a limit to a value.', 'greater'),
  combining('axpy', 'y := a * x + y.', 'a, x[n], out y[n]'),
  combining('axpby', 'y := a * x + b * y.', 'a, x[n], b, out y[n]'),
  combining('axpyz', 'z := a * x + y.', 'a, x[n], y[n], out z[n]'),
  combining('axpbyz', 'z := a * x + b * y.', 'a, x[n], b, y[n], out z[n]'),
  combiningShifted('axpbsy', 'y[i] := a * x[i] + b * y[i + shift].', 'out y[n]'),
  combiningShifted('axpbsyz', 'z[i] := a * x[i] + b * y[i + shift].', 'y[n], out z[n]'),
  combining('axpbz', 'z := a * x + b.', 'a, x[n], b, out z[n]'),
]);
