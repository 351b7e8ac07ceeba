// Where things stand on a sheet, and its notes and frames. Nothing here changes what is simulated.
import { own } from '../../../../engine/graph/declare/ports.ts';
import type { NetworkLayout, Point, Rectangle } from '../../../../engine/graph/document/types.ts';
import { claimId, idsOf } from './ids.ts';
import type { Items, Sheet } from './sheet.ts';

export type Frame = NonNullable<NetworkLayout['frames']>[number];

export const NOTE_WIDTH = 320;
const NEW_NOTE_HEIGHT = 72;

/** Places to the whole pixel, which keeps files tidy. An unchanged place makes no edit. */
function rounded<Numbers extends number[]>(numbers: Numbers, before?: Numbers): Numbers {
  const whole = numbers.map((number) => Math.round(number) + 0) as Numbers;
  return before?.every((number, index) => number === whole[index]) ? before : whole;
}

export function placeNode(sheet: Sheet, id: string, at: Point): void {
  const nodes = (sheet.writableLayout().nodes ??= {});
  nodes[id] = rounded(at, own(nodes, id));
}

export function placeNote(sheet: Sheet, id: string, bounds: Rectangle): void {
  const notes = (sheet.writableLayout().notes ??= {});
  notes[id] = rounded(bounds, own(notes, id));
}

export function addNote(sheet: Sheet, text: string, [x, y]: Point): string {
  const id = claimId('note', idsOf(sheet.network.notes));
  (sheet.network.notes ??= []).push({ id, text });
  placeNote(sheet, id, [x, y, NOTE_WIDTH, NEW_NOTE_HEIGHT]);
  return id;
}

export function setNoteText(sheet: Sheet, id: string, text: string): void {
  const note = sheet.network.notes?.find((other) => other.id === id);
  if (note) note.text = text;
}

export function addFrame(sheet: Sheet, frame: Omit<Frame, 'id'>): string {
  const frames = (sheet.writableLayout().frames ??= []);
  const id = claimId('frame', idsOf(frames));
  frames.push({ ...frame, id, bounds: rounded(frame.bounds) });
  return id;
}

export function changeFrame(sheet: Sheet, id: string, change: Partial<Omit<Frame, 'id'>>): void {
  const frame = sheet.layout()?.frames?.find((other) => other.id === id);
  if (!frame) return;
  Object.assign(frame, change, change.bounds && { bounds: rounded(change.bounds, frame.bounds) });
  if (frame.color === undefined) delete frame.color;
}

export function removeFromLayout(sheet: Sheet, { nodes, notes = [], frames = [] }: Items): void {
  const layout = sheet.layout();
  if (!layout) return;
  for (const id of nodes) {
    delete layout.nodes?.[id];
    delete layout.shown?.[id];
  }
  for (const id of notes) delete layout.notes?.[id];
  if (layout.frames && frames.length > 0)
    layout.frames = layout.frames.filter(({ id }) => !frames.includes(id));
  for (const key of ['nodes', 'notes', 'frames', 'shown'] as const) {
    if (layout[key] && Object.keys(layout[key]).length === 0) delete layout[key];
  }
}

/** The top left corner of all that a layout places. */
export function cornerOf({ nodes = {}, notes = {}, frames = [] }: NetworkLayout = {}): Point {
  const places = [...Object.values(nodes), ...Object.values(notes), ...frames.map(({ bounds }) => bounds)];
  if (places.length === 0) return [0, 0];
  const least = (axis: 0 | 1): number => places.reduce((low, place) => Math.min(low, place[axis]), Infinity);
  return [least(0), least(1)];
}
