import { parseGraph } from '../../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../../engine/graph/document/serialize.ts';
import type { Graph, Point } from '../../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { readPreference, writePreference } from '../../store/preferences.ts';
import { extractFragment, pasteFragment } from '../edits/fragment.ts';
import { removeItems } from '../edits/nodes.ts';
import { keysOf } from '../model/scene.ts';
import { placeForNew } from './items.ts';
import { reshapeSheet, settledSheet } from './open.ts';
import { selectAndShow, selectedItems } from './selection.ts';

/** A copy is kept here too, for a browser that will not let a page use the clipboard. */
const SPARE_CLIPBOARD = 'clipboard';

export async function copySelection(): Promise<void> {
  const text = serializeGraph(extractFragment(settledSheet(), selectedItems()));
  writePreference(SPARE_CLIPBOARD, text);
  await navigator.clipboard?.writeText(text).catch(() => undefined);
}

export async function cutSelection(): Promise<void> {
  const items = selectedItems();
  const copied = copySelection();
  reshapeSheet('Cut', (sheet) => removeItems(sheet, items));
  await copied;
}

export function addFragment(label: string, fragment: Graph, at: Point): void {
  selectAndShow(keysOf(reshapeSheet(label, (sheet) => pasteFragment(sheet, fragment, at))));
}

export function pasteText(clipboard: string | undefined): void {
  const text = clipboard || readPreference<string>(SPARE_CLIPBOARD) || '';
  if (!text.includes('"spindrift"'))
    throw new SpindriftError('The clipboard holds no nodes. Copy some first.');
  addFragment('Paste', parseGraph(text, 'The clipboard'), placeForNew());
}

export async function paste(): Promise<void> {
  pasteText(await navigator.clipboard?.readText().catch(() => undefined));
}
