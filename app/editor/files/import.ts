// Meshes and caches that are dropped on the page become objects and nodes.
import { FILE_SUMMARY } from '../../../engine/formats/asset-kinds.ts';
import type { ContentKind } from '../../../engine/formats/format.ts';
import type { Summary } from '../../../engine/formats/summary.ts';
import { allGroupIds } from '../../../engine/graph/document/tree.ts';
import type { PlainValue } from '../../../engine/graph/document/types.ts';
import { addGroup, objectIds } from '../edits/hierarchy.ts';
import { freeId } from '../edits/network.ts';
import { placeForNew } from '../graph/actions/items.ts';
import { reshapeSheet } from '../graph/actions/open.ts';
import { selectAndShow } from '../graph/actions/selection.ts';
import { addNode } from '../graph/edits/nodes.ts';
import { edit } from '../store/document.ts';
import { currentEngine } from '../store/engine.ts';
import { select } from '../store/session.ts';
import { counted } from '../ui/format.ts';
import { toast } from '../ui/toasts.ts';
import { carryAssets } from './assets.ts';
import { sequencesAmong, type Sequence } from './sequences.ts';
import { useFile } from './state.ts';

type Params = Record<string, PlainValue>;

function addMesh(name: string, params: Params): void {
  const id = edit('Add mesh', (graph) => {
    const free = freeId(name, objectIds(graph));
    (graph.objects ??= []).push({ id: free, type: 'Mesh', params });
    return free;
  });
  select({ kind: 'object', id });
}

function addCache(name: string, params: Params): void {
  const at = placeForNew();
  const id = reshapeSheet('Add cache', (sheet) => {
    const { graph, network } = sheet;
    const group = freeId(name, allGroupIds(graph));
    addGroup(graph);
    graph.groups.at(-1)!.id = group;
    const added = addNode(sheet, { type: 'CacheIn' }, at);
    network.nodes.at(-1)!.params = { group, ...params };
    return added;
  });
  selectAndShow([id]);
}

const ADDERS: Record<ContentKind, (name: string, params: Params) => void> = {
  mesh: addMesh,
  particles: addCache,
};

function paramsFor({ pattern, frames }: Sequence, { upAxis, metersPerUnit = 1 }: Summary): Params {
  return {
    path: pattern,
    ...(upAxis === 'z' && { upAxis }),
    ...(metersPerUnit !== 1 && metersPerUnit >= 1e-9 && { unitScale: metersPerUnit }),
    ...(frames && { playback: 'hold', firstFrame: frames[0], lastFrame: frames[1] }),
  };
}

/** Nothing is added unless every file can be read. `companions`, such as a glTF's buffers, are only carried. */
export async function importFiles(files: readonly File[], companions: readonly File[]): Promise<void> {
  const before = useFile.getState().assets;
  await carryAssets(new Map([...files, ...companions].map((file) => [file.name, file])));
  const sequences = sequencesAmong(files.map(({ name }) => name));
  const summaries: Summary[] = [];
  try {
    for (const { first } of sequences)
      summaries.push((await currentEngine()!.asset(FILE_SUMMARY.name, first)) as Summary);
  } catch (error) {
    useFile.setState({ assets: before });
    throw error;
  }
  sequences.forEach((sequence, index) => {
    const summary = summaries[index];
    const stem = sequence.pattern
      .split(/[.#]/)[0]
      .replace(/[^\p{L}\p{N}]+/gu, ' ')
      .trim()
      .slice(0, 40);
    ADDERS[summary.kind](stem || summary.kind, paramsFor(sequence, summary));
    const size =
      summary.kind === 'mesh' ? counted(summary.triangles, 'triangle') : counted(summary.points, 'particle');
    toast({ title: `Added ${sequence.pattern}: ${size}`, detail: summary.warnings[0] });
  });
}
