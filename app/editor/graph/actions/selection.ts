import { select, selectedNodeIds, selectNodes, useSession } from '../../store/session.ts';
import { isTerminal, type Items } from '../edits/sheet.ts';
import type { Card } from '../model/cards.ts';
import { boundsOf, itemsOf, withFrameContents, type ItemKey } from '../model/scene.ts';
import { canvasView, useCanvas } from '../state.ts';
import { openScene } from './open.ts';

export function selectedKeys(): ItemKey[] {
  const { bounds } = openScene();
  return [...useCanvas.getState().extras, ...selectedNodeIds()].filter((key) => bounds.has(key));
}

export function selectedWires(): string[] {
  return useCanvas.getState().wires.filter((to) => openScene().wires.has(to));
}

/** The selection, with all that stands in its frames. */
export function selectedItems(): Required<Items> {
  return itemsOf(withFrameContents(openScene(), selectedKeys()).filter((key) => !isTerminal(key)));
}

/** The node that was selected last. */
export function selectedCard(): Card | undefined {
  const { cards } = openScene();
  return cards.get(selectedKeys().findLast((key) => cards.has(key)) ?? '');
}

export function selectKeys(keys: readonly ItemKey[], wires: readonly string[] = []): void {
  const nodes = itemsOf(keys).nodes.filter((id) => !isTerminal(id));
  const isNode = new Set(nodes);
  if (nodes.length > 0 || useSession.getState().selection.kind === 'nodes') selectNodes(nodes);
  useCanvas.setState({ extras: keys.filter((key) => !isNode.has(key)), wires });
}

export function selectNothing(): void {
  select({ kind: 'none' });
  useCanvas.setState({ extras: [], wires: [], probed: undefined });
}

export function selectAndShow(keys: readonly ItemKey[]): void {
  selectKeys(keys);
  const bounds = boundsOf(openScene(), keys);
  if (bounds) canvasView()?.show(bounds);
}

/** Steps through the nodes in the order of their list, and then through the notes and frames. */
export function selectNeighbor(step: -1 | 1, extend = false): void {
  const { cards, bounds } = openScene();
  const all = [...new Set([...cards.keys(), ...bounds.keys()])];
  const selected = selectedKeys();
  const index = all.indexOf(selected.at(-1) ?? '');
  const next = all.at(index < 0 ? Math.min(0, step) : (index + step) % all.length)!;
  selectKeys([...(extend ? selected.filter((key) => key !== next) : []), next]);
  canvasView()?.show(bounds.get(next)!);
}
