import { checkGraphSize } from '../../../../engine/graph/document/parse.ts';
import type { Point } from '../../../../engine/graph/document/types.ts';
import { bytesOf, download, pickFiles } from '../../files/transfer.ts';
import { edit } from '../../store/document.ts';
import { openNetwork, useSession } from '../../store/session.ts';
import { toast } from '../../ui/toasts.ts';
import { collapse, expand, removeBoxes, unusedBoxes } from '../edits/boxes.ts';
import { BOX_EXTENSION, readBoxFile, writeBoxFile } from '../edits/boxFile.ts';
import { isTerminal, Sheet } from '../edits/sheet.ts';
import { pushedAside } from '../model/room.ts';
import { boundsOf, keysOf, sceneOf, storeBounds } from '../model/scene.ts';
import { addFragment } from './clipboard.ts';
import { placeForNew, startRenaming } from './items.ts';
import { openScene, openSheet, reshapeSheet, settledSheet } from './open.ts';
import { selectAndShow, selectedItems, selectKeys } from './selection.ts';

export function collapseSelection(): void {
  const items = selectedItems();
  const { cards } = openScene();
  const { id, reordered } = reshapeSheet('Make black box', (sheet) => collapse(sheet, items));
  selectAndShow([id]);
  startRenaming(id);
  if (reordered.length === 0) return;
  const names = reordered.map((other) => cards.get(other)!.title);
  const detail = `A black box's nodes run together. That moves ${names.slice(0, 8).join(', ')}${names.length > 8 ? ' and more' : ''}.`;
  toast({ title: 'The running order has changed', detail, tone: 'warning' });
}

export function expandBox(id: string): void {
  const { graph, registry, network } = openSheet();
  const box = { box: network.nodes.find((node) => node.id === id)!.box! };
  const inside = sceneOf(new Sheet(graph, box, registry));
  const [, , width, height] = boundsOf(
    inside,
    [...inside.bounds.keys()].filter((key) => !isTerminal(key)),
  ) ?? [0, 0, 0, 0];
  const items = reshapeSheet('Expand black box', (sheet, scene) => {
    const [x, y] = scene.bounds.get(id)!;
    storeBounds(new Sheet(sheet.graph, box, registry), inside.bounds);
    storeBounds(sheet, pushedAside(scene, [x, y, width, height], id));
    return expand(sheet, id);
  });
  selectAndShow(keysOf(items));
}

export function removeUnusedBoxes(): void {
  edit('Remove unused black boxes', (graph) => removeBoxes(graph, unusedBoxes(graph)));
}

export function enterBox(id: string): void {
  const { set, instances } = useSession.getState().network!;
  openNetwork({ set, instances: [...instances, id] });
}

/** Goes out to the sheet that is this many boxes deep, and selects the box that was left. */
export function leaveTo(depth: number): void {
  const { set, instances } = useSession.getState().network!;
  openNetwork({ set, instances: instances.slice(0, depth) });
  selectKeys([instances[depth]]);
}

export function saveBox(id: string): void {
  const { name, text } = writeBoxFile(settledSheet(), id);
  download(name, text);
}

export async function addBoxFile(file: File, at: Point = placeForNew()): Promise<void> {
  checkGraphSize(file.size, file.name);
  addFragment('Add black box', readBoxFile(await bytesOf(file), file.name), at);
}

export async function importBox(at: Point = placeForNew()): Promise<void> {
  for (const file of await pickFiles([BOX_EXTENSION])) await addBoxFile(file, at);
}
