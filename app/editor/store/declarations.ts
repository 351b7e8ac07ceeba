import { Declarations } from '../../../engine/graph/declare/resolve.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import { registry } from '../../../nodes/index.ts';
import { useDocument } from './document.ts';

export { registry };

let latest: { boxes: Graph['blackBoxes']; declarations: Declarations } | undefined;

/** The same object for as long as the black boxes are unchanged. Not for a draft. */
export function declarationsOf(graph: Graph): Declarations {
  if (!latest || latest.boxes !== graph.blackBoxes) {
    latest = { boxes: graph.blackBoxes, declarations: new Declarations(graph, registry) };
  }
  return latest.declarations;
}

export function useDeclarations(): Declarations {
  return useDocument((state) => declarationsOf(state.graph));
}
