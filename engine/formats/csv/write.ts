import type { Channel } from '../../particles/channels.ts';
import type { ParticleSource } from '../../particles/group.ts';
import { safeName } from '../particle-table.ts';
import { plyPropertiesOf } from '../ply/write-points.ts';
import { cellText, columnsOf, encodeText, textRows } from '../rows.ts';

/** The columns have the names that they have in PLY. Each starts with a letter, so none is a formula. */
export function* writeCsv(
  groups: readonly ParticleSource[],
  channels: readonly Channel[],
): Generator<Uint8Array> {
  // Excel takes a file that begins with "ID" for another format, and other programs look for x, y and z first.
  const ordered = channels.toSorted((a, b) => Number(b.name === 'position') - Number(a.name === 'position'));
  yield encodeText(`${ordered.flatMap(plyPropertiesOf).map(safeName).join(',')}\n`);
  for (const group of groups) {
    const columns = ordered.flatMap((channel) => columnsOf(group, channel));
    yield* textRows(group.count, (row) => columns.map((column) => cellText(column, row)).join(','));
  }
}
