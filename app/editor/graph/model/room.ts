// Finding or making room for something new on a sheet.
import type { Rectangle } from '../../../../engine/graph/document/types.ts';
import { overlaps } from './geometry.ts';
import { isFrameKey, type ItemKey, type Scene } from './scene.ts';

const GAP_ACROSS = 48;
const GAP_DOWN = 24;

function obstacles({ bounds }: Scene, except?: ItemKey): [ItemKey, Rectangle][] {
  return [...bounds].filter(([key]) => key !== except && !isFrameKey(key));
}

/** The rectangle, moved up or down by as little as clears everything else. */
export function freeSpot(scene: Scene, [x, y, width, height]: Rectangle, except?: ItemKey): Rectangle {
  const column = obstacles(scene, except)
    .map(([, other]) => other)
    .filter((other) => other[0] < x + width && x < other[0] + other[2]);
  const tops = [
    y,
    ...column.flatMap((other) => [other[1] + other[3] + GAP_DOWN, other[1] - GAP_DOWN - height]),
  ];
  tops.sort((a, b) => Math.abs(a - y) - Math.abs(b - y));
  const top = tops.find((top) => !column.some((other) => overlaps([x, top, width, height], other)))!;
  return [x, top, width, height];
}

/** New bounds that push whatever is in a rectangle's way to the right, with all that stands beyond it. */
export function pushedAside(scene: Scene, room: Rectangle, except?: ItemKey): [ItemKey, Rectangle][] {
  const [left, top, width, height] = room;
  const others = obstacles(scene, except).filter(([, other]) => other[0] >= left);
  const blockers = others.filter(([, other]) => overlaps([left, top, width + GAP_ACROSS, height], other));
  const edge = blockers.reduce((least, [, other]) => Math.min(least, other[0]), Infinity);
  const shift = left + width + GAP_ACROSS - edge;
  return [...scene.bounds].flatMap(([key, [x, y, across, down]]): [ItemKey, Rectangle][] => {
    if (key !== except && x >= edge) return [[key, [x + shift, y, across, down]]];
    return isFrameKey(key) && x + across > edge ? [[key, [x, y, across + shift, down]]] : [];
  });
}
