// The sheet that is open: reading it, and editing it.
import { produce } from 'immer';

import { emptyGraph, type Graph } from '../../../../engine/graph/document/types.ts';
import { networkAt, type NetworkAddress } from '../../edits/network.ts';
import { registry } from '../../store/declarations.ts';
import { currentGraph, edit, useDocument } from '../../store/document.ts';
import { useSession } from '../../store/session.ts';
import { ensureSet } from '../edits/nodes.ts';
import { Sheet, sheetAt } from '../edits/sheet.ts';
import { sceneOf, storeBounds, type Scene } from '../model/scene.ts';

const BLANK = new Sheet(
  { ...emptyGraph(), sets: [{ id: 'blank', nodes: [], wires: [] }] },
  { set: 'blank' },
  registry,
);

function sheetOrBlank(graph: Graph, address: NetworkAddress | undefined): Sheet {
  return address && networkAt(graph, address) ? sheetAt(graph, address, registry) : BLANK;
}

/** For reading only. A graph with no sets has a blank one. */
export function openSheet(): Sheet {
  return sheetOrBlank(currentGraph(), useSession.getState().network);
}

let latest: { graph: Graph; address: NetworkAddress | undefined; scene: Scene } | undefined;

/** A card keeps its identity for as long as it looks the same, so that an edit draws only what it changed. */
function sceneAt(graph: Graph, address: NetworkAddress | undefined): Scene {
  if (latest?.graph === graph && latest.address === address) return latest.scene;
  const scene = sceneOf(sheetOrBlank(graph, address));
  for (const [id, card] of scene.cards) {
    const before = latest?.scene.cards.get(id);
    if (before && JSON.stringify(before) === JSON.stringify(card)) scene.cards.set(id, before);
  }
  latest = { graph, address, scene };
  return scene;
}

export function openScene(): Scene {
  return sceneAt(currentGraph(), useSession.getState().network);
}

export function useScene(): Scene {
  const graph = useDocument((state) => state.graph);
  const address = useSession((state) => state.network);
  return sceneAt(graph, address);
}

/** One undo step on the open sheet. A graph with no sets is given one. */
export function editSheet<Result>(label: string, recipe: (sheet: Sheet) => Result): Result {
  return edit(label, (graph) => {
    const address = useSession.getState().network ?? { set: ensureSet(graph), instances: [] };
    return recipe(sheetAt(graph, address, registry));
  });
}

/** For an edit that would change an automatic layout. It first stores that, so that nothing jumps. */
export function reshapeSheet<Result>(label: string, recipe: (sheet: Sheet, scene: Scene) => Result): Result {
  const scene = openScene();
  return editSheet(label, (sheet) => {
    storeBounds(
      sheet,
      scene.unstored.map((key) => [key, scene.bounds.get(key)!]),
    );
    return recipe(sheet, scene);
  });
}

/** The open sheet with every place in its layout, to copy from. The document is left as it is. */
export function settledSheet(): Sheet {
  const { graph, id } = openSheet();
  const settled = produce(graph, (draft) => storeBounds(new Sheet(draft, id, registry), openScene().bounds));
  return new Sheet(settled, id, registry);
}
