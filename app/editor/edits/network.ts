// Finding the canvas that an edit is about. These work on a graph and on a draft of one.

import { findSet } from '../../../engine/graph/document/tree.ts';
import { BLACK_BOX, type BlackBox, type Graph, type Network } from '../../../engine/graph/document/types.ts';

/** A set, or the inside of a black box as it is reached from a set. */
export interface NetworkAddress {
  set: string;
  /** The ids of the black-box nodes that were entered, from the outermost. */
  instances: readonly string[];
}

export function networkAt(graph: Graph, address: NetworkAddress): Network | undefined {
  let network: Network | undefined = findSet(graph, address.set);
  for (const id of address.instances) {
    const node = network?.nodes.find((candidate) => candidate.id === id && candidate.type === BLACK_BOX);
    network = node && graph.blackBoxes?.find((box) => box.id === node.box);
  }
  return network;
}

export function blackBoxAt(graph: Graph, address: NetworkAddress): BlackBox | undefined {
  return address.instances.length > 0 ? (networkAt(graph, address) as BlackBox | undefined) : undefined;
}

/** A node as problems, probes and profiles name it: by the path through the instances. */
export function nodePath(address: NetworkAddress, id: string): string {
  return [...address.instances, id].join('/');
}

/** `wanted`, or else its stem with the lowest number that is free. */
export function freeId(wanted: string, taken: Iterable<string>): string {
  const used = new Set(taken);
  if (!used.has(wanted)) return wanted;
  const stem = wanted.replace(/\d+$/, '').slice(0, 190);
  let number = 2;
  while (used.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}
