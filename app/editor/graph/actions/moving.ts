// Dragging and resizing items. The document is edited once, when they are dropped.
import type { Point, Rectangle } from '../../../../engine/graph/document/types.ts';
import { nodeOf } from '../edits/sheet.ts';
import { insertionPorts } from '../edits/wires.ts';
import { centerOf, holdsPoint } from '../model/geometry.ts';
import { lineOf, storeBounds, withFrameContents, type ItemKey, type Scene } from '../model/scene.ts';
import { useCanvas } from '../state.ts';
import { insertAndMakeRoom } from './items.ts';
import { openScene, openSheet, reshapeSheet } from './open.ts';

/** Each wire as a line of points, by the input that it feeds. */
export function wireLines(scene: Scene): Map<string, Point[]> {
  return new Map([...scene.wires].map(([to, { wire }]) => [to, lineOf(scene, wire)]));
}

/** Makes a function that finds the nearest wire under a node that the node can go into. */
function wireFinder(scene: Scene, id: string): (bounds: Rectangle) => string | undefined {
  const lines = wireLines(scene);
  const fits = new Map<string, boolean>();
  const isFitting = (to: string): boolean => {
    if (!fits.has(to)) fits.set(to, insertionPorts(openSheet(), id, scene.wires.get(to)!.wire) !== undefined);
    return fits.get(to)!;
  };
  return (bounds) => {
    const [x, y] = centerOf(bounds);
    const near = [...lines].flatMap(([to, points]) =>
      points
        .filter((point) => holdsPoint(bounds, point))
        .map((point) => ({ to, distance: Math.hypot(point[0] - x, point[1] - y) })),
    );
    return near.sort((a, b) => a.distance - b.distance).find(({ to }) => isFitting(to))?.to;
  };
}

let move: { keys: ItemKey[]; findWire?: ReturnType<typeof wireFinder> } | undefined;

export function startMove(dragged: readonly ItemKey[]): void {
  const scene = openScene();
  const keys = withFrameContents(scene, dragged);
  const [id] = keys;
  const isWired = [...scene.wires.values()].some(({ wire }) => wire.some((end) => nodeOf(end) === id));
  const isLoose = keys.length === 1 && scene.cards.has(id) && !isWired;
  move = { keys, findWire: isLoose ? wireFinder(scene, id) : undefined };
  useCanvas.setState({ probed: undefined });
}

/** Takes one of the dragged items to a place, and the others along with it. */
export function moveTo(key: ItemKey, [x, y]: Point): void {
  const { bounds } = openScene();
  const start = bounds.get(key);
  if (!move || !start) return;
  const moving = new Map<ItemKey, Rectangle>();
  for (const member of move.keys.filter((other) => bounds.has(other))) {
    const [left, top, width, height] = bounds.get(member)!;
    moving.set(member, [left + x - start[0], top + y - start[1], width, height]);
  }
  useCanvas.setState({ moving, dropWire: move.findWire?.(moving.get(key)!) });
}

export function resizeTo(key: ItemKey, bounds: Rectangle): void {
  useCanvas.setState({ moving: new Map([[key, bounds]]) });
}

export function cancelMove(): void {
  move = undefined;
  useCanvas.setState({ moving: undefined, dropWire: undefined });
}

export function drop(label: string): void {
  const { moving, dropWire } = useCanvas.getState();
  const wire = openScene().wires.get(dropWire ?? '')?.wire;
  try {
    if (!moving) return;
    reshapeSheet(wire ? 'Insert node' : label, (sheet, scene) => {
      const present = [...moving].filter(([key]) => scene.bounds.has(key));
      storeBounds(sheet, present);
      if (wire && present.length > 0) insertAndMakeRoom(sheet, scene, present[0][0], wire, present[0][1]);
    });
  } finally {
    cancelMove();
  }
}
