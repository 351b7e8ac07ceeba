import type { Channel } from '../../particles/channels.ts';
import type { ParticleSource } from '../../particles/group.ts';
import { safeName } from '../particle-table.ts';
import { plyPropertiesOf } from '../ply/write-points.ts';
import { cellText, columnsOf, encodeText, joinedTexts, textRows } from '../rows.ts';

/** In quotes. A spreadsheet takes a cell that begins with one of a few signs for a formula, unless an apostrophe is before it. */
function quoted(text: string): string {
  return `"${text.replace(/^(?='*\s*[-=+@])|^(?='*[\t\r])/, "'").replaceAll('"', '""')}"`;
}

function cellsOf(group: ParticleSource, channel: Channel): ((row: number) => string)[] {
  if (channel.type !== 'text')
    return columnsOf(group, channel).map((column) => (row) => cellText(column, row));
  const { values, texts } = joinedTexts([group], channel);
  const cells = texts.map(quoted);
  return [(row) => cells[values[row]]];
}

/** The columns have the names that they have in PLY. Each starts with a letter, so none is a formula. */
export function* writeCsv(
  groups: readonly ParticleSource[],
  channels: readonly Channel[],
): Generator<Uint8Array> {
  // Excel takes a file that begins with "ID" for another format, and other programs look for x, y and z first.
  const ordered = channels.toSorted((a, b) => Number(b.name === 'position') - Number(a.name === 'position'));
  yield encodeText(`${ordered.flatMap(plyPropertiesOf).map(safeName).join(',')}\n`);
  for (const group of groups) {
    const columns = ordered.flatMap((channel) => cellsOf(group, channel));
    yield* textRows(group.count, (row) => columns.map((cellAt) => cellAt(row)).join(','));
  }
}
