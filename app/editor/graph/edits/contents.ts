// Lifting some of a sheet's contents out, and laying them down on another.
import { current, isDraft, type Draft } from 'immer';

import { own } from '../../../../engine/graph/declare/ports.ts';
import type { Network, NetworkLayout, Point, Wire } from '../../../../engine/graph/document/types.ts';
import { claimId, idsOf } from './ids.ts';
import { addFrame, cornerOf, placeNode, placeNote } from './layout.ts';
import { checkRoomFor, showPorts } from './nodes.ts';
import { nodeOf, portOf, type Items, type Sheet } from './sheet.ts';

export interface Contents extends Pick<Network, 'nodes' | 'wires' | 'notes'> {
  layout: NetworkLayout;
}

/** A deep copy, whether or not the value is part of a draft. */
export function copyOf<Value>(value: Value): Value {
  return structuredClone(isDraft(value) ? (current(value as Draft<Value>) as Value) : value);
}

function only<Value>(record: Record<string, Value> | undefined, ids: Set<string>): Record<string, Value> {
  return Object.fromEntries(Object.entries(record ?? {}).filter(([id]) => ids.has(id)));
}

/** A copy of the items, with the wires between them. */
export function contentsOf(sheet: Sheet, items: Items): Contents {
  const network = copyOf(sheet.network);
  const layout = copyOf(sheet.layout() ?? {});
  const chosen = new Set(items.nodes);
  const nodes = network.nodes.filter(({ id }) => chosen.has(id));
  const ids = idsOf(nodes);
  const notes = network.notes?.filter(({ id }) => items.notes?.includes(id)) ?? [];
  const parts = {
    nodes: only(layout.nodes, ids),
    notes: only(layout.notes, idsOf(notes)),
    frames: layout.frames?.filter(({ id }) => items.frames?.includes(id)) ?? [],
    shown: only(layout.shown, ids),
  };
  return {
    nodes,
    wires: network.wires.filter((wire) => wire.every((end) => ids.has(nodeOf(end)))),
    ...(notes.length > 0 && { notes }),
    layout: Object.fromEntries(Object.entries(parts).filter(([, part]) => Object.keys(part).length > 0)),
  };
}

export interface Laid extends Required<Items> {
  /** Gives an end of a wire in the contents as it is now called. */
  renamed(end: string): string;
}

/** Adds contents with their top left corner at a point, and their nodes at an index. Ids are kept if free. */
export function layDown(
  sheet: Sheet,
  contents: Contents,
  at: Point,
  index = sheet.network.nodes.length,
): Laid {
  const { network } = sheet;
  const { layout } = contents;
  checkRoomFor(sheet, contents.nodes);
  const [left, top] = cornerOf(layout);
  const moved = <Place extends number[]>([x, y, ...size]: Place): Place =>
    [x - left + at[0], y - top + at[1], ...size] as Place;

  const present = idsOf(network.nodes);
  const taken = new Set([...present, ...idsOf(contents.nodes)]);
  const ids = new Map(contents.nodes.map(({ id }) => [id, present.has(id) ? claimId(id, taken) : id]));
  const renamed = (end: string): string => `${ids.get(nodeOf(end))}.${portOf(end)}`;
  const nodes = contents.nodes.map((node) => ({ ...node, id: ids.get(node.id)! }));
  const wires = contents.wires.filter((wire) => wire.every((end) => ids.has(nodeOf(end))));
  if (nodes.length > 0) network.nodes = network.nodes.toSpliced(index, 0, ...nodes);
  for (const [from, to] of wires) network.wires.push([renamed(from), renamed(to)] satisfies Wire);
  for (const [oldId, id] of ids) {
    const [place, shown] = [own(layout.nodes, oldId), own(layout.shown, oldId)];
    if (place) placeNode(sheet, id, moved(place));
    if (shown) showPorts(sheet, id, shown, true);
  }

  const noteIds = idsOf(network.notes);
  const notes = (contents.notes ?? []).map((note) => {
    const id = claimId(note.id, noteIds);
    const bounds = own(layout.notes, note.id);
    (network.notes ??= []).push({ ...note, id });
    if (bounds) placeNote(sheet, id, moved(bounds));
    return id;
  });
  const frames = (layout.frames ?? []).map((frame) =>
    addFrame(sheet, { ...frame, bounds: moved(frame.bounds) }),
  );
  return { nodes: [...ids.values()], notes, frames, renamed };
}

/** Copies items a little way off. The copies are fed by the same wires as the originals. */
export function duplicate(sheet: Sheet, items: Items, [right, down]: Point): Required<Items> {
  const contents = contentsOf(sheet, items);
  const ids = idsOf(contents.nodes);
  const feeds = sheet.wires().filter(([from, to]) => ids.has(nodeOf(to)) && !ids.has(nodeOf(from)));
  const [left, top] = cornerOf(contents.layout);
  const { renamed, ...copies } = layDown(sheet, contents, [left + right, top + down]);
  if (feeds.length > 0)
    sheet.setWires([...sheet.wires(), ...feeds.map(([from, to]): Wire => [from, renamed(to)])]);
  return copies;
}
