import { useState, type PointerEvent, type RefObject } from 'react';

import { attempt } from '../commands/registry.ts';
import type { Position } from '../edits/hierarchy.ts';
import { drag } from '../ui/drag.ts';
import { moveRow } from './actions.ts';
import { droppedPosition, type Zone } from './positions.ts';
import type { Row, Tree } from './trees.ts';

interface Landing {
  key: string;
  zone: Zone;
  position: Position;
}

/** Gives where the dragged row would land, and the handler that starts a drag. */
export function useRowDrag(
  tree: Tree,
  rows: readonly Row[],
  list: RefObject<HTMLElement | null>,
): [Landing | undefined, (press: PointerEvent, row: Row) => void] {
  const [landing, setLanding] = useState<Landing>();

  const landingAt = (row: Row, x: number, y: number): Landing | undefined => {
    const element = document.elementFromPoint(x, y)?.closest<HTMLElement>('[data-key]');
    const target = rows.find(({ key }) => key === element?.dataset.key);
    if (!element || !target || !list.current?.contains(element)) return undefined;
    const { top, height } = element.getBoundingClientRect();
    const zone = (['before', 'inside', 'after'] as const)[Math.min(2, Math.floor((3 * (y - top)) / height))];
    const position = droppedPosition(rows, row, target, zone);
    return position && { key: target.key, zone, position };
  };

  const start = (press: PointerEvent, row: Row): void => {
    let latest: Landing | undefined;
    drag(press, {
      threshold: 5,
      move(_dx, _dy, { clientX, clientY }) {
        latest = landingAt(row, clientX, clientY);
        setLanding(latest);
      },
      drop: () => attempt('Moving', () => latest && moveRow(tree, row.key, latest.position)),
      finish: () => setLanding(undefined),
    });
  };
  return [landing, start];
}
