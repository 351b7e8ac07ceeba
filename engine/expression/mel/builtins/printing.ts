// ExprTk's `print` and `println`. A call queues a record for each number and each string, and plain code makes lines.
import type { Cell } from '../../../kernel/builder.ts';
import type { Records } from '../../../kernel/records.ts';
import type { Value } from '../../../kernel/value.ts';
import { LIMITS } from '../../../limits.ts';
import type { Heap } from '../../../memory/heap.ts';
import { CHUNK_SIZE } from '../../../memory/tasks.ts';
import { textAt } from '../../../memory/texts.ts';
import { asFixed } from '../../numbers.ts';
import { wideOf, type Datum } from '../datum.ts';
import type { Session } from '../session.ts';
import { constantString, isString, stringsOf } from '../strings.ts';
import { callable, section, type Form } from './entry.ts';

const LANES = 4;
const FIELD = { group: 0, element: 1, kind: 2, value: 3 };
const KIND = { text: 0, number: 1, laterEntry: 2 };

/** A count of records stops here, so that a print for each of millions of voxels costs little. */
const MOST_RECORDS = 16 * LIMITS.printedLines;

/** In the order of the elements, though a kernel's four lanes take turns. Each element ends its last line. */
function* linesOf(heap: Heap, records: Records): Generator<string> {
  const fourOf = (record: number): string =>
    `${records.number(record, FIELD.group)} ${records.number(record, FIELD.element) >> 2}`;
  for (let record = 0; record < records.count;) {
    const [four, texts] = [fourOf(record), ['', '', '', '']];
    for (; record < records.count && fourOf(record) === four; record++) {
      const [kind, value] = [records.number(record, FIELD.kind), records.number(record, FIELD.value)];
      const gap = kind === KIND.laterEntry ? ' ' : '';
      texts[records.number(record, FIELD.element) % LANES] +=
        kind === KIND.text ? textAt(heap, value) : gap + asFixed(value, 5).padStart(10);
    }
    for (const text of texts) if (text !== '') yield* text.replace(/\n$/, '').split('\n');
  }
}

/** There is one for each lane of each chunk where the script starts the rule, and otherwise for each element. */
function counterOf({ kernel, host, elements: { capacity } }: Session): Cell {
  if (!capacity) return kernel.cell(kernel.int(0));
  const first = host.table((run) =>
    run.arena.allocateZeroed(4 * LANES * Math.ceil(capacity(run) / CHUNK_SIZE)),
  );
  const lane = kernel.element
    .divide(CHUNK_SIZE)
    .multiply(LANES)
    .add(kernel.element.and(LANES - 1));
  const address = first.add(lane.shiftLeft(2));
  return {
    get: () => kernel.gatherOwn('i32', address),
    set: (count) => kernel.scatter(address, first.like(count)),
  };
}

class Printer {
  private readonly sent: Cell;
  private queue: number | undefined;

  constructor(private readonly session: Session) {
    this.sent = counterOf(session);
    session.conclusions.push((run, recordsOf) => {
      const records = this.queue === undefined ? undefined : recordsOf(this.queue);
      for (const line of records ? linesOf(run.machine.heap, records) : []) if (!run.print(line)) break;
      return {};
    });
  }

  print(data: readonly Datum[]): void {
    const { session } = this;
    const { kernel } = session;
    kernel.when(this.sent.get().less(MOST_RECORDS), () => {
      for (const datum of data) {
        const [first, ...rest] = datum.parts;
        if (isString(datum)) this.send('text', session.shared(stringsOf).keep(datum));
        else this.send('number', wideOf(first));
        kernel.when(datum.loose ?? kernel.bool(true), () =>
          rest.forEach((part) => this.send('laterEntry', wideOf(part))),
        );
      }
    });
  }

  private send(kind: keyof typeof KIND, value: Value): void {
    const { kernel, host } = this.session;
    const group = host.particle?.access.group ?? kernel.int(0);
    this.queue = kernel.append([group, kernel.element, kernel.int(KIND[kind]), value.to('f64')], this.queue);
    this.sent.set(this.sent.get().add(1));
  }
}

const printerOf = (session: Session): Printer => new Printer(session);

function printing(...ending: Datum[]): Record<string, Form['lower']> {
  const lower: Form['lower'] = (_, { session, args }) => {
    session.shared(printerOf).print([...args.map(({ datum }) => datum), ...ending]);
    return session.kernel.float(0);
  };
  return { 'value*...': lower, '': lower };
}

export const PRINTING = section('Checks', [
  callable(
    'print',
    `Writes numbers, vectors and strings. The first ${LIMITS.printedLines} lines show as warnings on the node.`,
    printing(),
  ),
  callable('println', 'The same, and ends the line.', printing(constantString('\n'))),
]);
