// What the artist does to the nodes, notes and frames of the open sheet.
import type { Point, Rectangle, Wire } from '../../../../engine/graph/document/types.ts';
import { selectedNodeIds } from '../../store/session.ts';
import { renameBox } from '../edits/boxes.ts';
import { duplicate } from '../edits/contents.ts';
import { addFrame, addNote, changeFrame, setNoteText } from '../edits/layout.ts';
import { addReroute, removeItems, renameNode, toggleBypass } from '../edits/nodes.ts';
import { shiftInOrder } from '../edits/order.ts';
import { nodeOf, type Sheet } from '../edits/sheet.ts';
import { disconnect, insertOnWire } from '../edits/wires.ts';
import { CARD_WIDTH, centerOf, DOT_SIZE, frameAround, unionOf } from '../model/geometry.ts';
import { freeSpot, pushedAside } from '../model/room.ts';
import {
  boundsOf,
  frameKey,
  itemsOf,
  keysOf,
  noteKey,
  portPoint,
  storeBounds,
  withFrameContents,
  type ItemKey,
  type Scene,
} from '../model/scene.ts';
import { tidied } from '../model/tidy.ts';
import { canvasView, useCanvas } from '../state.ts';
import { editSheet, openScene, openSheet, reshapeSheet } from './open.ts';
import { selectAndShow, selectedItems, selectedKeys, selectedWires, selectKeys } from './selection.ts';

const USUAL_HEIGHT = 80;
const NUDGE = 16;

/** Under the pointer, or else at a free spot beside the selection or in the middle of the view. */
export function placeForNew(): Point {
  const view = canvasView();
  const pointer = view?.pointer();
  if (pointer) return pointer;
  const scene = openScene();
  const beside = boundsOf(scene, selectedKeys());
  const [x, y] = view ? centerOf(view.visible()) : [0, 0];
  const wanted: Point = beside
    ? [beside[0] + beside[2] + 64, beside[1]]
    : [x - CARD_WIDTH / 2, y - USUAL_HEIGHT / 2];
  const [left, top] = freeSpot(scene, [...wanted, CARD_WIDTH, USUAL_HEIGHT]);
  return [left, top];
}

export function middleOf(scene: Scene, [from, to]: Wire): Point {
  const [start, end] = [portPoint(scene, from, 'outputs'), portPoint(scene, to, 'inputs')];
  return [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
}

/** Puts a node that stands at `bounds` into a wire, and moves it or its neighbours so that all can be seen. */
export function insertAndMakeRoom(
  sheet: Sheet,
  scene: Scene,
  id: string,
  wire: Wire,
  bounds: Rectangle,
): void {
  insertOnWire(sheet, id, wire);
  const [, y, width, height] = bounds;
  const [source, target] = wire.map((end) => scene.bounds.get(nodeOf(end))!);
  const room: Rectangle = [Math.max(bounds[0], source[0] + source[2] + 48), y, width, height];
  // The wire's end has to come after the node, even from another row.
  const isOnward = target[0] > source[0] && target[0] < room[0] + width;
  const cleared = isOnward ? unionOf([room, [target[0], target[1], 0, target[3]]])! : room;
  storeBounds(sheet, [[id, room], ...pushedAside(scene, cleared, id)]);
}

/** A frame goes alone: what stands in it stays. */
export function deleteSelection(): void {
  const [items, wires] = [itemsOf(selectedKeys()), selectedWires()];
  reshapeSheet('Delete', (sheet) => {
    disconnect(sheet, wires);
    removeItems(sheet, items);
  });
  selectKeys([]);
}

export function duplicateSelection(): void {
  const items = selectedItems();
  const bounds = boundsOf(openScene(), keysOf(items));
  if (!bounds) return;
  const below = freeSpot(openScene(), [bounds[0], bounds[1] + bounds[3] + 24, bounds[2], bounds[3]]);
  selectAndShow(
    keysOf(reshapeSheet('Duplicate', (sheet) => duplicate(sheet, items, [0, below[1] - bounds[1]]))),
  );
}

export function bypassSelection(): void {
  editSheet('Bypass', (sheet) => toggleBypass(sheet, selectedNodeIds()));
}

export function shiftSelection(step: -1 | 1): void {
  reshapeSheet(step < 0 ? 'Run earlier' : 'Run later', (sheet) =>
    shiftInOrder(sheet, selectedNodeIds().at(-1)!, step),
  );
}

export function nudgeSelection(right: number, down: number): void {
  reshapeSheet('Move', (sheet, scene) => {
    for (const key of withFrameContents(scene, selectedKeys())) {
      const [x, y, width, height] = scene.bounds.get(key)!;
      storeBounds(sheet, [[key, [x + right * NUDGE, y + down * NUDGE, width, height]]]);
    }
  });
}

/** Arranges the selection, or everything if that is less than two things. */
export function arrangeSelection(): void {
  const scene = openScene();
  const selected = withFrameContents(scene, selectedKeys());
  const keys = selected.length > 1 ? selected : [...scene.bounds.keys()];
  reshapeSheet('Arrange', (sheet) => storeBounds(sheet, tidied(scene, keys)));
  if (selected.length <= 1) fitView([]);
}

export function fitView(keys: readonly ItemKey[]): void {
  const scene = openScene();
  const bounds = boundsOf(scene, keys.length > 0 ? keys : scene.bounds.keys());
  if (bounds) canvasView()?.fit(bounds);
}

export function startRenaming(key: string): void {
  useCanvas.setState({ renaming: key });
}

/** Names a node or a frame, or sets a note's text. A box's first instance gives its name to the box. */
export function rename(key: ItemKey, text: string): void {
  const { notes, frames } = itemsOf([key]);
  const { graph, network } = openSheet();
  const node = network.nodes.find(({ id }) => id === key);
  const box =
    node?.id === node?.box && node?.label === undefined
      ? graph.blackBoxes?.find(({ id }) => id === key)
      : undefined;
  editSheet(notes.length > 0 ? 'Edit note' : 'Rename', (sheet) => {
    if (notes.length > 0) setNoteText(sheet, notes[0], text);
    else if (frames.length > 0) changeFrame(sheet, frames[0], { label: text.trim() });
    else if (box) renameBox(sheet, box.id, text);
    else renameNode(sheet, key, text);
  });
}

export function newNote(at: Point = placeForNew()): void {
  const key = noteKey(reshapeSheet('Add note', (sheet) => addNote(sheet, '', at)));
  selectAndShow([key]);
  startRenaming(key);
}

/** Around the selection, if there is one. */
export function newFrame(at: Point = placeForNew()): void {
  const around = boundsOf(openScene(), selectedKeys());
  const bounds: Rectangle = around ? frameAround(around) : [...at, 420, 220];
  const key = frameKey(reshapeSheet('Add frame', (sheet) => addFrame(sheet, { label: 'Frame', bounds })));
  selectAndShow([key]);
  startRenaming(key);
}

export function colorFrames(color: string | undefined): void {
  editSheet('Colour frame', (sheet) => {
    for (const id of itemsOf(selectedKeys()).frames) changeFrame(sheet, id, { color });
  });
}

export function newReroute(to: string, at?: Point): void {
  const { wire } = openScene().wires.get(to)!;
  const [x, y] = at ?? middleOf(openScene(), wire);
  selectKeys([
    reshapeSheet('Add reroute dot', (sheet) => addReroute(sheet, wire, [x - DOT_SIZE / 2, y - DOT_SIZE / 2])),
  ]);
}
