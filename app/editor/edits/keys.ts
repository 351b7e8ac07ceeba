// Lists of keys: an input's keyframes, and the points of a curve or a gradient.
import type { InputPort } from '../../../engine/graph/declare/ports.ts';
import {
  isKeyed,
  type Graph,
  type Interpolation,
  type Key,
  type Keyed,
  type KeyValue,
  type PlainValue,
} from '../../../engine/graph/document/types.ts';
import { valueAt } from '../../../engine/graph/values.ts';
import { followLink, readSlot, withKey, writeSlot, type Slot } from './params.ts';

export const INTERPOLATIONS: readonly Interpolation[] = ['linear', 'smooth', 'step'];

export function sortedKeys(keys: readonly Key[]): Key[] {
  return keys.toSorted((a, b) => a[0] - b[0]);
}

/** Moves the keys at these places. One that lands on a key that stays takes its place. */
export function withKeysMoved(keys: readonly Key[], places: readonly number[], distance: number): Key[] {
  const moved = keys
    .filter(([at]) => places.includes(at))
    .map((key) => key.with(0, key[0] + distance) as Key);
  const landings = moved.map(([at]) => at);
  return sortedKeys([...keys.filter(([at]) => !places.includes(at) && !landings.includes(at)), ...moved]);
}

export function interpolated([at, value]: Key, interpolation: Interpolation): Key {
  return interpolation === 'linear' ? [at, value] : [at, value, interpolation];
}

/** With its last key gone, an input keeps the value that it had at the frame. */
export function removeKeys(
  graph: Graph,
  slot: Slot,
  port: InputPort,
  places: readonly number[],
  frame: number,
): void {
  const target = followLink(graph, slot);
  const given = readSlot(graph, target);
  if (!isKeyed(given)) return;
  const keys = given.keys.filter(([at]) => !places.includes(at));
  writeSlot(graph, target, keys.length > 0 ? { keys } : valueAt(port, given, frame));
}

/** Sets a key at the frame with the value that is there already, or takes away the key that is there. */
export function toggleKey(graph: Graph, slot: Slot, port: InputPort, frame: number): void {
  const target = followLink(graph, slot);
  const given = (readSlot(graph, target) ?? port.default) as PlainValue | Keyed;
  const keys = isKeyed(given) ? given.keys : [];
  if (keys.some(([at]) => at === frame)) removeKeys(graph, target, port, [frame], frame);
  else writeSlot(graph, target, { keys: withKey(keys, frame, valueAt(port, given, frame) as KeyValue) });
}
