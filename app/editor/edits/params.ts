// Changing the value of one input of a node or an object, or of an exposed parameter.
import { own, type InputPort } from '../../../engine/graph/declare/ports.ts';
import {
  isKeyed,
  isParameterLink,
  type Graph,
  type Key,
  type KeyValue,
  type Params,
  type ParamValue,
  type PlainValue,
} from '../../../engine/graph/document/types.ts';
import { valueFault } from '../../../engine/graph/values.ts';
import { networkAt, type NetworkAddress } from './network.ts';

/** Where a value is kept. */
export type Slot =
  | { kind: 'node'; network: NetworkAddress; id: string; name: string }
  | { kind: 'object'; id: string; name: string }
  | { kind: 'parameter'; name: string };

function holderOf(graph: Graph, slot: Exclude<Slot, { kind: 'parameter' }>): { params?: Params } | undefined {
  const holders = slot.kind === 'node' ? networkAt(graph, slot.network)?.nodes : graph.objects;
  return holders?.find(({ id }) => id === slot.id);
}

/** What the file gives, which may be nothing, keys, a link, or something that does not fit. */
export function readSlot(graph: Graph, slot: Slot): ParamValue | undefined {
  if (slot.kind === 'parameter') return own(graph.parameters, slot.name)?.value;
  return own(holderOf(graph, slot)?.params, slot.name);
}

/** `undefined` goes back to the default. */
export function writeSlot(graph: Graph, slot: Slot, value: ParamValue | undefined): void {
  if (JSON.stringify(readSlot(graph, slot)) === JSON.stringify(value)) return;
  if (slot.kind === 'parameter') {
    const parameter = own(graph.parameters, slot.name);
    if (parameter && value !== undefined && !isParameterLink(value)) parameter.value = value;
    return;
  }
  const holder = holderOf(graph, slot);
  if (!holder) return;
  holder.params ??= {};
  if (value === undefined) delete holder.params[slot.name];
  else holder.params[slot.name] = value;
  if (Object.keys(holder.params).length === 0) delete holder.params;
}

/** The exposed parameter that a slot is linked to, or else the slot itself. */
export function followLink(graph: Graph, slot: Slot): Slot {
  const given = readSlot(graph, slot);
  const isLinked = isParameterLink(given) && own(graph.parameters, given.parameter);
  return isLinked ? { kind: 'parameter', name: given.parameter } : slot;
}

/** A new key takes the interpolation of the stretch that it falls in. */
export function withKey(keys: readonly Key[], at: number, value: KeyValue): Key[] {
  const others = keys.filter((key) => key[0] !== at);
  const interpolation = keys.toSorted((a, b) => a[0] - b[0]).findLast((key) => key[0] <= at)?.[2];
  const key: Key = interpolation ? [at, value, interpolation] : [at, value];
  return [...others, key].sort((a, b) => a[0] - b[0]);
}

/** What turning a knob does: it follows a link to a parameter, and sets a key if the value has keys. */
export function setValue(graph: Graph, slot: Slot, port: InputPort, value: PlainValue, frame: number): void {
  const target = followLink(graph, slot);
  const given = readSlot(graph, target);
  const hasKeys = isKeyed(given) && !valueFault(port, given);
  writeSlot(graph, target, hasKeys ? { keys: withKey(given.keys, frame, value as KeyValue) } : value);
}
