// What the scene panel, its commands and the inspector do to groups, sets and objects.
import { create } from 'zustand';

import { counted } from '../../../engine/count.ts';
import { findSet } from '../../../engine/graph/document/tree.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import type { Position } from '../edits/hierarchy.ts';
import { setOptional } from '../edits/names.ts';
import { namesGiven } from '../edits/references.ts';
import { showPanel } from '../shell/docking.ts';
import { registry } from '../store/declarations.ts';
import { currentGraph, edit } from '../store/document.ts';
import { useSession } from '../store/session.ts';
import { toast } from '../ui/toasts.ts';
import { TREES, type Row, type Tree } from './trees.ts';

/** The row whose name is being typed. */
export const useRenaming = create<{ tree?: string; key?: string }>(() => ({}));

export function startRenaming(tree: Tree, key: string): void {
  showPanel(tree.panel);
  useRenaming.setState({ tree: tree.name, key });
}

export function selectedRow(): { tree: Tree; rows: Row[]; row: Row } | undefined {
  const { selection } = useSession.getState();
  const tree = TREES.find(({ keyIn }) => keyIn(selection) !== undefined);
  const rows = tree?.rows(currentGraph());
  const row = rows?.find(({ key }) => key === tree!.keyIn(selection));
  return tree && rows && row && !row.isFixed ? { tree, rows, row } : undefined;
}

/** Adds a row, and offers to name it. */
export function addRow(tree: Tree, add: (graph: Graph) => string): void {
  const key = edit(`Add ${tree.noun}`, add);
  tree.choose(key);
  startRenaming(tree, key);
}

export function renameRow(tree: Tree, key: string, name: string): void {
  tree.choose(edit(`Rename ${tree.noun}`, (graph) => tree.rename(graph, key, name)));
}

export function moveRow(tree: Tree, key: string, position: Position): void {
  tree.choose(edit(`Move ${tree.noun}`, (graph) => tree.move(graph, key, position)));
}

export function removeRow(tree: Tree, key: string): void {
  edit(`Delete ${tree.noun}`, (graph) => tree.remove(graph, key));
  const names = tree.ports ? namesGiven(currentGraph(), registry, tree.ports) : [];
  const uses = names.filter((name) => name === key).length;
  if (uses === 0) return;
  const detail = `It is still named by ${counted(uses, 'input')}. The Problems panel leads to each.`;
  toast({ title: `The ${tree.noun} "${key}" was in use`, detail, tone: 'warning' });
}

export function setSetBypass(path: string, bypass: boolean): void {
  edit(bypass ? 'Bypass set' : 'Enable set', (graph) => setOptional(findSet(graph, path)!, 'bypass', bypass));
}

export function setGroupColor(id: string, color: string): void {
  edit('Colour group', (graph) => {
    graph.groups.find((group) => group.id === id)!.color = color;
  });
}
