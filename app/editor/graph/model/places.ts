import { findSet } from '../../../../engine/graph/document/tree.ts';
import type { Graph } from '../../../../engine/graph/document/types.ts';
import { networkAt } from '../../edits/network.ts';
import { namesOf } from './cards.ts';

/** What the canvas calls a set, and then each node on a path through its black boxes. */
export function namesAlong(graph: Graph, set: string, ids: readonly string[]): string[] {
  const names = ids.map((id, depth) => {
    const around = networkAt(graph, { set, instances: ids.slice(0, depth) });
    const node = around?.nodes.find((other) => other.id === id);
    return node ? namesOf(node, networkAt(graph, { set, instances: ids.slice(0, depth + 1) })).title : id;
  });
  return [findSet(graph, set)?.label ?? set, ...names];
}
