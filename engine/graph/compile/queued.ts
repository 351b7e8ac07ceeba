import type { Records } from '../../kernel/records.ts';
import type { Value } from '../../kernel/value.ts';
import { partsOf } from '../../particles/particle.ts';
import type { Fields, Queued } from '../declare/context.ts';

/** Lays named signals out as the first fields of a record, and makes the reader for them. */
export function layOut<F extends Fields>(fields: F): { parts: Value[]; read(records: Records): Queued<F> } {
  const parts: Value[] = [];
  // Inputs that are spread into the fields may hold an optional one that is unset.
  const places = Object.entries(fields)
    .filter(([, signal]) => signal !== undefined)
    .map(([name, signal]) => {
      const first = parts.length;
      parts.push(...partsOf(signal));
      return { name, columns: partsOf(signal).map((_, part) => first + part) };
    });
  return {
    parts,
    read: (records) => ({
      count: records.count,
      at(index) {
        const record: Record<string, number | number[]> = {};
        for (const { name, columns } of places) {
          const numbers = columns.map((column) => records.number(index, column));
          record[name] = numbers.length === 1 ? numbers[0] : numbers;
        }
        return record as ReturnType<Queued<F>['at']>;
      },
    }),
  };
}
