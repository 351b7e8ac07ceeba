// Where a row goes when it is nudged by the keyboard or dropped on another.
import type { Position } from '../edits/hierarchy.ts';
import type { Row } from './trees.ts';

export type Nudge = 'up' | 'down' | 'in' | 'out';
export type Zone = 'before' | 'inside' | 'after';

function siblingOf(rows: readonly Row[], row: Row, offset: number): Row | undefined {
  const siblings = rows.filter(({ parent }) => parent === row.parent);
  return siblings[siblings.indexOf(row) + offset];
}

/** From the row's parent up. */
export function ancestorsOf(rows: readonly Row[], row: Row): Row[] {
  const parent = rows.find(({ key, depth }) => key === row.parent && depth < row.depth);
  return parent ? [parent, ...ancestorsOf(rows, parent)] : [];
}

/** `undefined` where the row cannot go. */
export function droppedPosition(
  rows: readonly Row[],
  row: Row,
  target: Row,
  zone: Zone,
): Position | undefined {
  if (row.isFixed || target === row || ancestorsOf(rows, target).includes(row)) return undefined;
  if (zone === 'inside') return { parent: target.key };
  if (target.isFixed) return undefined;
  return { parent: target.parent, before: zone === 'before' ? target.key : siblingOf(rows, target, 1)?.key };
}

export function nudgedPosition(rows: readonly Row[], row: Row, nudge: Nudge): Position | undefined {
  const target =
    nudge === 'out' ? ancestorsOf(rows, row)[0] : siblingOf(rows, row, nudge === 'down' ? 1 : -1);
  const zones = { up: 'before', down: 'after', in: 'inside', out: 'after' } as const;
  return target && droppedPosition(rows, row, target, zones[nudge]);
}
