// A black-box file is a graph file whose one set holds one instance of the box.
import { parseGraph } from '../../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../../engine/graph/document/serialize.ts';
import { BLACK_BOX, type Graph } from '../../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { extractFragment } from './fragment.ts';
import { boxesWithin } from './nodes.ts';
import type { Sheet } from './sheet.ts';

export const BOX_EXTENSION = '.driftbox.json';

export function writeBoxFile(sheet: Sheet, instance: string): { name: string; text: string } {
  const fragment = extractFragment(sheet, { nodes: [instance] });
  const box = fragment.blackBoxes?.find(({ id }) => id === fragment.sets[0].nodes[0]?.box);
  if (!box) throw new SpindriftError(`"${instance}" is not a black box of this graph.`);
  const title = box.label ?? box.id;
  const name = title.replace(/[\\/:*?"<>|\p{Cc}]+/gu, '-') + BOX_EXTENSION;
  return { name, text: serializeGraph({ ...fragment, title }) };
}

/** Gives a fragment to paste. `file` is the name to use in messages. */
export function readBoxFile(source: Uint8Array | string, file: string): Graph {
  const fragment = parseGraph(source, file);
  const refuse = (message: string): never => {
    throw new SpindriftError(message, { file });
  };
  const nodes = fragment.sets.flatMap((set) => set.nodes);
  if (fragment.sets.length !== 1 || nodes.length !== 1 || nodes[0].type !== BLACK_BOX) {
    refuse('This is a whole graph, not a black box. Open it, select a black box, and save that to a file.');
  }
  const ids = boxesWithin(fragment, nodes);
  const boxes = ids.map((id) => fragment.blackBoxes!.find((box) => box.id === id)!);
  // Each box is listed after those inside it, so one that is not has been met on the way down to itself.
  for (const [index, { nodes: members }] of [...boxes, fragment.sets[0]].entries()) {
    for (const { box = '' } of members.filter(({ type }) => type === BLACK_BOX)) {
      if (!ids.includes(box)) refuse(`The file uses the black box "${box}", but does not hold it.`);
      if (ids.indexOf(box) >= index) refuse(`The black box "${box}" contains itself.`);
    }
  }
  return fragment;
}
