// What the writers have in common.
import { numberTexts } from '../memory/texts.ts';
import { columnTypeOf, type Channel } from '../particles/channels.ts';
import { initialOf, type ParticleSource } from '../particles/group.ts';

const ROWS_A_PIECE = 16_384;

export type Column = Float32Array | Int32Array;

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Few digits, but enough to give the same 32-bit float again. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  // A spreadsheet would take -inf for a formula, and this overflows to the same.
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-1e39';
  const short = Number(value.toPrecision(7));
  return String(Math.fround(short) === value ? short : Number(value.toPrecision(9)));
}

export function cellText(column: Column, row: number): string {
  return column instanceof Int32Array ? String(column[row]) : floatText(column[row]);
}

export function* textRows(count: number, lineOf: (row: number) => string): Generator<Uint8Array> {
  for (let first = 0; first < count; first += ROWS_A_PIECE) {
    let text = '';
    for (let row = first; row < Math.min(count, first + ROWS_A_PIECE); row++) text += `${lineOf(row)}\n`;
    yield encodeText(text);
  }
}

/** `fill` writes the rows from `first` up to `end`, starting at the view's first byte. */
export function* binaryPieces(
  count: number,
  stride: number,
  fill: (view: DataView, first: number, end: number) => void,
): Generator<Uint8Array> {
  for (let first = 0; first < count; first += ROWS_A_PIECE) {
    const rows = Math.min(ROWS_A_PIECE, count - first);
    const view = new DataView(new ArrayBuffer(rows * stride));
    fill(view, first, first + rows);
    yield new Uint8Array(view.buffer);
  }
}

export function binaryRows(
  count: number,
  stride: number,
  fill: (view: DataView, at: number, row: number) => void,
): Generator<Uint8Array> {
  return binaryPieces(count, stride, (view, first, end) => {
    for (let row = first; row < end; row++) fill(view, (row - first) * stride, row);
  });
}

/** Rows of four bytes for each column. */
export function packedRows(
  count: number,
  columns: readonly Column[],
  isLittleEndian: boolean,
): Generator<Uint8Array> {
  const bits = columns.map(({ buffer, byteOffset, length }) => new Int32Array(buffer, byteOffset, length));
  return binaryRows(count, 4 * bits.length, (view, at, row) => {
    for (let column = 0; column < bits.length; column++)
      view.setInt32(at + 4 * column, bits[column][row], isLittleEndian);
  });
}

/** A channel's components times a factor, whether the group has the channel or not. */
export function columnsOf(group: ParticleSource, channel: Channel, factor = 1): Column[] {
  return initialOf(group, channel).map((initial, component) => {
    const column =
      group.column(channel.name, component) ?? new (columnTypeOf(channel.type))(group.count).fill(initial);
    return factor === 1 ? column : column.map((value) => value * factor);
  });
}

export function totalCount(groups: readonly ParticleSource[]): number {
  return groups.reduce((sum, group) => sum + group.count, 0);
}

/** One channel of several groups, end to end. */
export function joinedColumns(groups: readonly ParticleSource[], channel: Channel, factor = 1): Column[] {
  const joined = channel.initial.map(() => new (columnTypeOf(channel.type))(totalCount(groups)));
  let first = 0;
  for (const group of groups) {
    columnsOf(group, channel, factor).forEach((column, component) => joined[component].set(column, first));
    first += group.count;
  }
  return joined;
}

/** A text channel of several groups, end to end, as indices into a sorted list. They must all be of one heap or one file. */
export function joinedTexts(
  groups: readonly ParticleSource[],
  channel: Channel,
): { values: Int32Array; texts: string[] } {
  const [words] = joinedColumns(groups, channel) as Int32Array[];
  const { texts, indexOf } = numberTexts([words], (word) => groups[0].textOf(word));
  return { values: words.map(indexOf), texts };
}
