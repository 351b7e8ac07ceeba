// Everything in a graph that has keys.
import { labelOf, own, type InputPort, type InputPorts } from '../../../engine/graph/declare/ports.ts';
import type { Declarations } from '../../../engine/graph/declare/resolve.ts';
import { allSets } from '../../../engine/graph/document/tree.ts';
import {
  isKeyed,
  type Graph,
  type Key,
  type Network,
  type Params,
} from '../../../engine/graph/document/types.ts';
import { portOfParameter, valueFault } from '../../../engine/graph/values.ts';
import { sortedKeys } from '../edits/keys.ts';
import { blackBoxAt, type NetworkAddress } from '../edits/network.ts';
import type { Slot } from '../edits/params.ts';
import { namesOf } from '../graph/model/cards.ts';
import { declarationsOf } from '../store/declarations.ts';
import { useDocument } from '../store/document.ts';

export interface Track {
  /** The same for as long as its slot is. */
  id: string;
  slot: Slot;
  /** The node or object that has it. */
  owner: string;
  label: string;
  port: InputPort;
  /** In ascending order. */
  keys: Key[];
}

/** A black box's nodes are listed once, through the first instance of it. */
export function findTracks(graph: Graph, declarations: Declarations): Track[] {
  const tracks: Track[] = [];
  const add = (slot: Slot, owner: string, port: InputPort | undefined, value: unknown): void => {
    if (!port || !isKeyed(value) || valueFault(port, value)) return;
    const label = slot.kind === 'parameter' ? slot.name : labelOf(slot.name, port);
    tracks.push({ id: trackIdOf(graph, slot), slot, owner, label, port, keys: sortedKeys(value.keys) });
  };
  const addAll = (
    slotOf: (name: string) => Slot,
    owner: string,
    inputs?: InputPorts,
    params: Params = {},
  ): void => {
    for (const name in params)
      if (isKeyed(params[name])) add(slotOf(name), owner, own(inputs, name), params[name]);
  };
  const entered = new Set<Network>();
  const visit = (contents: Network, network: NetworkAddress): void => {
    entered.add(contents);
    for (const node of contents.nodes) {
      const { id, params } = node;
      const box = declarations.boxOf(node);
      addAll(
        (name) => ({ kind: 'node', network, id, name }),
        namesOf(node, box).title,
        declarations.of(node)?.inputs,
        params,
      );
      if (box && !entered.has(box)) visit(box, { ...network, instances: [...network.instances, id] });
    }
  };

  for (const [name, parameter] of Object.entries(graph.parameters)) {
    add({ kind: 'parameter', name }, 'Parameter', portOfParameter(parameter), parameter.value);
  }
  for (const { id, type, params } of graph.objects ?? []) {
    addAll(
      (name) => ({ kind: 'object', id, name }),
      id,
      declarations.registry.objects.get(type)?.inputs,
      params,
    );
  }
  for (const { set, path } of allSets(graph)) visit(set, { set: path, instances: [] });
  return tracks;
}

/** The same for a node in a black box, whichever instance it is reached through. */
export function trackIdOf(graph: Graph, slot: Slot): string {
  if (slot.kind !== 'node') return JSON.stringify([slot.kind, 'id' in slot && slot.id, slot.name]);
  const box = blackBoxAt(graph, slot.network);
  return JSON.stringify([box ? ['box', box.id] : slot.network.set, slot.id, slot.name]);
}

let latest: { graph?: Graph; text?: string; tracks: Track[] } = { tracks: [] };

/** The same list for as long as no key changes. */
export function tracksOf(graph: Graph): Track[] {
  if (graph !== latest.graph) {
    const tracks = findTracks(graph, declarationsOf(graph));
    const text = JSON.stringify(tracks);
    latest = { graph, text, tracks: text === latest.text ? latest.tracks : tracks };
  }
  return latest.tracks;
}

export function useTracks(): Track[] {
  return useDocument(({ graph }) => tracksOf(graph));
}
