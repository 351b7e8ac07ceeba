// Functions of many numbers, and of vectors as a whole.
import type { Value } from '../../../kernel/value.ts';
import type { Argument } from '../calls.ts';
import { floatOf, truthOf, zip, type Datum } from '../datum.ts';
import { stringsOf } from '../strings.ts';
import { callable, ours, section, type Draft } from './entry.ts';
import { dotOfRange } from './vector-operations.ts';

const total = (parts: readonly Value[]): Value => parts.reduce((a, b) => a.add(b));

function overEntries({ parts, loose }: Datum, fold: (parts: readonly Value[]) => Value): Value {
  return loose ? loose.select(fold(parts), fold([parts[0]])) : fold(parts);
}

/** Of one vector it folds the entries. Of several arguments it folds them entry by entry. */
function folding(name: string, help: string, fold: (parts: Value[]) => Value, convert = floatOf): Draft {
  return callable(name, help, {
    'x[]...': (_, { args }) =>
      args.length === 1
        ? overEntries(args[0].variable.byEntry ?? args[0].datum, (parts) => fold(parts.map(convert)))
        : zip(
            args.map(({ datum }) => datum),
            (...parts) => fold(parts.map(convert)),
          ),
  });
}

function dot(a: Datum, b: Datum): Value {
  return overEntries(
    zip([a, b], (one, other) => floatOf(one).multiply(floatOf(other))),
    total,
  );
}

const lengthOf = (datum: Datum): Value => dot(datum, datum).sqrt();

function difference(a: Argument, b: Argument): Datum {
  return zip([a.datum, b.datum], (one, other) => floatOf(one).subtract(floatOf(other)));
}

export const VECTORS = section('Lists and vectors', [
  folding('min', 'The least of some numbers, or of the entries of one vector.', (parts) =>
    parts.reduce((a, b) => a.min(b)),
  ),
  folding('max', 'The greatest, in the same way.', (parts) => parts.reduce((a, b) => a.max(b))),
  folding('sum', 'The sum, in the same way.', total),
  folding('avg', 'The mean, in the same way.', (parts) => total(parts).divide(parts.length)),
  folding('mul', 'The product, in the same way.', (parts) => parts.reduce((a, b) => a.multiply(b))),
  folding('mand', 'Whether all are true.', (parts) => parts.reduce((a, b) => a.and(b)), truthOf),
  folding('mor', 'Whether any is true.', (parts) => parts.reduce((a, b) => a.or(b)), truthOf),
  callable('swap', 'Exchanges the values of two variables, as a <=> b does.', {
    'out a[], out b[]': ({ a, b }) => {
      const [first, second] = [a.datum, b.datum];
      a.set(second);
      b.set(first);
      return first;
    },
    "out 'a', out 'b'": ({ a, b }, { session }) => {
      const first = session.shared(stringsOf).copy(a.datum, a.span);
      a.set(b.datum);
      b.set(first);
      return first;
    },
  }),
  callable('dot', 'The dot product.', {
    'a[n], b[n]': ({ a, b }) => dot(a.datum, b.datum),
    'a[n], b[n], first, last': dotOfRange,
  }),
  ours(callable('cross', 'The cross product.', { 'a[3], b[3]': ({ a, b }) => a.vector.cross(b.vector) })),
  ours(callable('length', "A vector's length.", { 'v[n]': ({ v }) => lengthOf(v.datum) })),
  ours(
    callable('distance', 'The distance between two points.', {
      'a[n], b[n]': ({ a, b }) => lengthOf(difference(a, b)),
    }),
  ),
  ours(
    callable('normalize', 'The same direction with length 1. The zero vector stays zero.', {
      'v[n]': ({ v }) => {
        const { datum } = v;
        const size = lengthOf(datum);
        const factor = size.like(1).divideOrZero(size);
        return zip([datum], (part) => floatOf(part).multiply(factor));
      },
    }),
  ),
]);
