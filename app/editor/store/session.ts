// Where the artist is and what they have selected. None of it is saved, and changing it is no undo step.
import { create } from 'zustand';

import { allGroupIds, findSet } from '../../../engine/graph/document/tree.ts';
import type { Graph, Network } from '../../../engine/graph/document/types.ts';
import type { Place } from '../../../engine/problem.ts';
import { networkAt, type NetworkAddress } from '../edits/network.ts';
import { showPanel } from '../shell/docking.ts';
import { currentGraph, useDocument } from './document.ts';

export type Selection =
  | { kind: 'none' }
  /** In the open network, and never empty. The inspector shows the last. */
  | { kind: 'nodes'; ids: readonly string[] }
  | { kind: 'group'; id: string }
  | { kind: 'set'; path: string }
  | { kind: 'object'; id: string };

export interface SessionState {
  /** What the canvas shows. It always exists, and is `undefined` only in a graph with no sets. */
  network: NetworkAddress | undefined;
  selection: Selection;
  /** The last node that `reveal` asked for, in the open network: a new object for each request. */
  revealed: { node: string; port?: string } | undefined;
}

export const NOTHING: Selection = { kind: 'none' };
const NO_IDS: readonly string[] = [];

export const useSession = create<SessionState>(() => ({
  network: undefined,
  selection: NOTHING,
  revealed: undefined,
}));

export function select(selection: Selection): void {
  useSession.setState({ selection });
}

export function selectNodes(ids: readonly string[]): void {
  select(ids.length > 0 ? { kind: 'nodes', ids } : NOTHING);
}

export function selectedNodeIds(state: SessionState = useSession.getState()): readonly string[] {
  return state.selection.kind === 'nodes' ? state.selection.ids : NO_IDS;
}

export function openNetwork(network: NetworkAddress): void {
  const { selection } = useSession.getState();
  useSession.setState({
    network,
    selection: selection.kind === 'nodes' ? NOTHING : selection,
    revealed: undefined,
  });
}

export function useOpenNetwork(): Network | undefined {
  const address = useSession((state) => state.network);
  return useDocument((state) => address && networkAt(state.graph, address));
}

/** Opens and selects what a problem or a profile points at. The canvas then brings it into view. */
export function reveal({ set, node, port, object }: Place, showsCanvas = true): void {
  if (object !== undefined) select({ kind: 'object', id: object });
  else if (set === undefined) select(NOTHING);
  else if (node === undefined) {
    openNetwork({ set, instances: [] });
    select({ kind: 'set', path: set });
  } else {
    const instances = node.split('/');
    const id = instances.pop()!;
    if (showsCanvas) showPanel('graph');
    useSession.setState({
      network: { set, instances },
      selection: { kind: 'nodes', ids: [id] },
      revealed: { node: id, port },
    });
  }
  dropWhatIsGone(currentGraph());
}

function nearestNetwork(graph: Graph, address: NetworkAddress | undefined): NetworkAddress | undefined {
  if (address && networkAt(graph, address)) return address;
  if (address?.instances.length) {
    return nearestNetwork(graph, { set: address.set, instances: address.instances.slice(0, -1) });
  }
  return graph.sets.length > 0 ? { set: graph.sets[0].id, instances: [] } : undefined;
}

function survivingSelection(graph: Graph, selection: Selection, network: Network | undefined): Selection {
  switch (selection.kind) {
    case 'nodes': {
      const present = new Set(network?.nodes.map(({ id }) => id));
      const ids = selection.ids.filter((id) => present.has(id));
      if (ids.length === selection.ids.length) return selection;
      return ids.length > 0 ? { kind: 'nodes', ids } : NOTHING;
    }
    case 'group':
      return allGroupIds(graph).includes(selection.id) ? selection : NOTHING;
    case 'set':
      return findSet(graph, selection.path) ? selection : NOTHING;
    case 'object':
      return graph.objects?.some(({ id }) => id === selection.id) ? selection : NOTHING;
    case 'none':
      return selection;
  }
}

function dropWhatIsGone(graph: Graph): void {
  const state = useSession.getState();
  const network = nearestNetwork(graph, state.network);
  const stayed = network && network === state.network ? networkAt(graph, network) : undefined;
  const selection = survivingSelection(graph, state.selection, stayed);
  if (network !== state.network || selection !== state.selection) useSession.setState({ network, selection });
}

/** Where the artist was when they edited each graph, so that undoing the edit shows it being undone. */
const leftAt = new WeakMap<Graph, Pick<SessionState, 'network' | 'selection'>>();

useDocument.subscribe((state, before) => {
  const { network, selection } = useSession.getState();
  if (state.graph !== before.graph) leftAt.set(before.graph, { network, selection });
  if (state.generation !== before.generation) useSession.setState(useSession.getInitialState());
  else if (state.graph !== before.graph) useSession.setState(leftAt.get(state.graph) ?? {});
  dropWhatIsGone(state.graph);
});
