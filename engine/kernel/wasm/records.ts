// Gathers of neighbouring words from one address, which one load for each lane can serve together.
import { escapes, type Expression, type Statement } from '../ir.ts';

export type Gather = Extract<Expression, { kind: 'gather' }>;

/** From the first word of a load to its last. */
export const RECORD_SPAN = 12;

function isWord(statement: Statement): statement is Gather {
  return statement.kind === 'gather' && statement.stable && !statement.spread && /32$/.test(statement.type);
}

/** Gives each gather that has company all of its record's gathers, in the order of their offsets. */
export function recordsIn(statements: readonly Statement[]): Map<Statement, Gather[]> {
  const records = new Map<Statement, Gather[]>();
  const byAddress = new Map<Expression, Gather[]>();
  const close = (): void => {
    for (const gathers of byAddress.values()) {
      let record: Gather[] = [];
      for (const gather of gathers.sort((a, b) => a.offset - b.offset)) {
        const gap = gather.offset - (record[0]?.offset ?? -Infinity);
        if (gap > RECORD_SPAN || gap % 4 !== 0) record = [];
        if (record.push(gather) > 1) for (const member of record) records.set(member, record);
      }
    }
    byAddress.clear();
  };
  for (const statement of statements) {
    // Past an exit, a lane that has left may have no right to the later words.
    if (escapes(statement)) close();
    if (!isWord(statement)) continue;
    const [address] = statement.args;
    if (!byAddress.get(address)?.push(statement)) byAddress.set(address, [statement]);
  }
  close();
  return records;
}
