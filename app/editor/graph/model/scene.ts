// All that stands on a sheet, and where, whether its layout says so or not.
import { own, type WireType } from '../../../../engine/graph/declare/ports.ts';
import type { Note, Point, Rectangle, Wire } from '../../../../engine/graph/document/types.ts';
import { changeFrame, NOTE_WIDTH, placeNode, placeNote, type Frame } from '../edits/layout.ts';
import {
  BOX_INPUTS,
  BOX_OUTPUTS,
  isTerminal,
  nodeOf,
  portOf,
  type Items,
  type Sheet,
} from '../edits/sheet.ts';
import { arrange, type Link, type Piece } from './arrange.ts';
import { cardsOf, type Card } from './cards.ts';
import {
  centerOf,
  floorOfWire,
  holds,
  holdsPoint,
  portOffset,
  sizeOf,
  unionOf,
  wirePoints,
  type Side,
} from './geometry.ts';

/** One name for anything on a sheet. A node's is its id, which holds no ".". */
export type ItemKey = string;
export const noteKey = (id: string): ItemKey => `note.${id}`;
export const frameKey = (id: string): ItemKey => `frame.${id}`;
export const isFrameKey = (key: ItemKey): boolean => key.startsWith('frame.');

export function itemsOf(keys: Iterable<ItemKey>): Required<Items> {
  const all = [...keys];
  const ofKind = (kind: string): string[] => all.filter((key) => key.startsWith(`${kind}.`)).map(portOf);
  return { nodes: all.filter((key) => !key.includes('.')), notes: ofKind('note'), frames: ofKind('frame') };
}

export function keysOf({ nodes, notes = [], frames = [] }: Items): ItemKey[] {
  return [...nodes, ...notes.map(noteKey), ...frames.map(frameKey)];
}

export interface SceneWire {
  wire: Wire;
  type?: WireType;
}

export interface Scene {
  cards: Map<string, Card>;
  notes: readonly Note[];
  frames: readonly Frame[];
  /** By the input that each one feeds. */
  wires: Map<string, SceneWire>;
  bounds: Map<ItemKey, Rectangle>;
  /** The items that the layout does not place, and that were arranged instead. */
  unstored: ItemKey[];
}

const CHARACTERS_A_LINE = 47;
const NOTE_LINE_HEIGHT = 17;
const GAP = 64;

/** A guess on the generous side. A note that needs more room scrolls. */
function noteSize({ text }: Note): Point {
  const lines = text
    .split('\n')
    .reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / CHARACTERS_A_LINE)), 0);
  return [NOTE_WIDTH, Math.min(480, 22 + lines * NOTE_LINE_HEIGHT)];
}

export function piecesOf(
  { cards, notes }: Pick<Scene, 'cards' | 'notes'>,
  bounds?: Scene['bounds'],
): Piece[] {
  const piece = (id: string, size: Point, order?: number): Piece => {
    const [width, height] = bounds?.get(id)?.slice(2) ?? size;
    return { id, width, height, order };
  };
  return [
    ...notes.map((note) => piece(noteKey(note.id), noteSize(note))),
    ...[...cards.values()].map((card) => piece(card.id, sizeOf(card), card.order)),
  ];
}

export function linksOf(wires: Scene['wires']): Link[] {
  return [...wires.values()].map(({ wire }) => [nodeOf(wire[0]), nodeOf(wire[1])]);
}

/** The last automatic layout. It holds while the nodes and wires do, so a changed value moves nothing. */
let arranged = { key: '', places: new Map<string, Point>() };

function placeTheRest(scene: Scene): void {
  const { bounds, cards } = scene;
  const taken = unionOf(bounds.values());
  const pieces = piecesOf(scene).filter(({ id }) => !bounds.has(id) && !(taken && isTerminal(id)));
  if (pieces.length > 0) {
    const links = linksOf(scene.wires);
    const key = JSON.stringify([pieces.map(({ id }) => id), links]);
    if (key !== arranged.key) arranged = { key, places: arrange(pieces, links, [0, 0]) };
    const [left, top] = taken ? [taken[0], taken[1] + taken[3] + GAP] : [0, 0];
    for (const { id, width, height } of pieces) {
      const [x, y] = arranged.places.get(id)!;
      bounds.set(id, [left + x, top + y, width, height]);
    }
  }
  for (const id of [BOX_INPUTS, BOX_OUTPUTS].filter((id) => taken && cards.has(id) && !bounds.has(id))) {
    const [width, height] = sizeOf(cards.get(id)!);
    const x = id === BOX_INPUTS ? taken![0] - GAP - width : taken![0] + taken![2] + GAP;
    const neighbor = linksOf(scene.wires)
      .find((link) => link.includes(id))
      ?.find((other) => other !== id);
    bounds.set(id, [x, (bounds.get(neighbor ?? '') ?? taken!)[1], width, height]);
  }
}

/** A file written by hand may repeat an id. Edits reach the first, so that is the one to show. */
function distinct<Member extends { id: string }>(members: readonly Member[] = []): Member[] {
  return [...new Map(members.toReversed().map((member) => [member.id, member])).values()].reverse();
}

export function sceneOf(sheet: Sheet): Scene {
  const layout = sheet.layout();
  const cards = new Map(cardsOf(sheet).map((card) => [card.id, card]));
  const notes = distinct(sheet.network.notes);
  const frames = distinct(layout?.frames);

  const wires: Scene['wires'] = new Map();
  for (const wire of sheet.wires().filter((ends) => ends.every((end) => cards.has(nodeOf(end))))) {
    const source = cards.get(nodeOf(wire[0]))!.outputs.find(({ name }) => name === portOf(wire[0]));
    wires.set(wire[1], { wire, type: source?.type });
  }

  const bounds: Scene['bounds'] = new Map(frames.map((frame) => [frameKey(frame.id), frame.bounds]));
  for (const { id } of notes) {
    const stored = own(layout?.notes, id);
    if (stored) bounds.set(noteKey(id), stored);
  }
  for (const card of cards.values()) {
    const stored = own(layout?.nodes, card.id);
    if (stored) bounds.set(card.id, [...stored, ...sizeOf(card)]);
  }
  const unstored = [...notes.map(({ id }) => noteKey(id)), ...cards.keys()].filter((key) => !bounds.has(key));
  const scene = { cards, notes, frames, wires, bounds, unstored };
  placeTheRest(scene);
  return scene;
}

/** Writes places into a sheet's layout. */
export function storeBounds(sheet: Sheet, bounds: Iterable<readonly [ItemKey, Rectangle]>): void {
  for (const [key, rectangle] of bounds) {
    const { notes, frames } = itemsOf([key]);
    if (notes.length > 0) placeNote(sheet, notes[0], rectangle);
    else if (frames.length > 0) changeFrame(sheet, frames[0], { bounds: rectangle });
    else placeNode(sheet, key, [rectangle[0], rectangle[1]]);
  }
}

/** The items, and whatever stands in any frames among them. */
export function withFrameContents({ bounds }: Scene, keys: Iterable<ItemKey>): ItemKey[] {
  const all = new Set(keys);
  for (const id of itemsOf(all).frames) {
    const frame = bounds.get(frameKey(id));
    for (const [key, rectangle] of frame ? bounds : []) {
      if (isFrameKey(key) ? holds(frame!, rectangle) : holdsPoint(frame!, centerOf(rectangle))) all.add(key);
    }
  }
  return [...all];
}

export function boundsOf({ bounds }: Scene, keys: Iterable<ItemKey>): Rectangle | undefined {
  return unionOf([...keys].flatMap((key) => (bounds.has(key) ? [bounds.get(key)!] : [])));
}

/** Where a port of a card is on the sheet. */
export function portPoint({ cards, bounds }: Scene, end: string, side: Side): Point {
  const card = cards.get(nodeOf(end))!;
  const index = card[side].findIndex(({ name }) => name === portOf(end));
  const [[x, y], [right, down]] = [bounds.get(card.id)!, portOffset(card, side, Math.max(0, index))];
  return [x + right, y + down];
}

/** See `floorOfWire`. `moving` has the places of the items that are being dragged. */
export function floorOf(
  { cards, bounds }: Scene,
  [from, to]: Wire,
  moving?: ReadonlyMap<ItemKey, Rectangle>,
): number | undefined {
  const placeOf = (id: string): Rectangle => moving?.get(id) ?? bounds.get(id)!;
  // A wire does not give way to a card that is still in the hand, which may be meant to go into it.
  const isCarried = [from, to].some((end) => moving?.has(nodeOf(end)));
  const others = (): Rectangle[] =>
    [...cards.keys()].map((id) => (isCarried ? placeOf(id) : bounds.get(id)!));
  return floorOfWire(placeOf(nodeOf(from)), placeOf(nodeOf(to)), others);
}

/** A wire as it is drawn, in short straight pieces. */
export function lineOf(scene: Scene, wire: Wire): Point[] {
  const [from, to] = [portPoint(scene, wire[0], 'outputs'), portPoint(scene, wire[1], 'inputs')];
  return wirePoints(from, to, floorOf(scene, wire));
}
