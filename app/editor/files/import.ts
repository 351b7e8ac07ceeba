// Meshes, pictures, caches and volumes that are imported, or dropped on the page, become objects and nodes.
import type { AssetKind } from '../../../engine/assets.ts';
import { counted } from '../../../engine/count.ts';
import { FILE_SUMMARY } from '../../../engine/formats/asset-kinds.ts';
import type { ContentKind } from '../../../engine/formats/format.ts';
import { imageAsset } from '../../../engine/formats/image/decode.ts';
import type { Summary } from '../../../engine/formats/summary.ts';
import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { allGroupIds } from '../../../engine/graph/document/tree.ts';
import type { PlainValue } from '../../../engine/graph/document/types.ts';
import { addGroup, objectIds } from '../edits/hierarchy.ts';
import { freeId, nodePath } from '../edits/network.ts';
import { placeForNew } from '../graph/actions/items.ts';
import { reshapeSheet } from '../graph/actions/open.ts';
import { selectAndShow } from '../graph/actions/selection.ts';
import { addNode } from '../graph/edits/nodes.ts';
import { connect } from '../graph/edits/wires.ts';
import { edit } from '../store/document.ts';
import { currentEngine } from '../store/engine.ts';
import { select, useSession } from '../store/session.ts';
import { toast } from '../ui/toasts.ts';
import { useViewport } from '../viewport/state.ts';
import { carryAssets, findAsset } from './assets.ts';
import { baseName } from './paths.ts';
import { sequencesAmong, type Sequence } from './sequences.ts';
import { useFile } from './state.ts';

type Params = Record<string, PlainValue>;

/** How far to the right of a FieldIn its FieldDisplay is put. */
const DISPLAY_OFFSET = 280;

/** A volume whose file is larger than this is paged, with this cap. */
const PAGED_MEBIBYTES = 256;

function addSceneObject(type: string, name: string, params: Params): void {
  const id = edit(`Add ${wordsOf(type).toLowerCase()}`, (graph) => {
    const free = freeId(name, objectIds(graph));
    (graph.objects ??= []).push({ id: free, type, params });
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

function addField(_name: string, params: Params): void {
  const at = placeForNew();
  const ids = reshapeSheet('Add volume', (sheet) => {
    const added = addNode(sheet, { type: 'FieldIn' }, at);
    sheet.network.nodes.at(-1)!.params = params;
    const display = addNode(sheet, { type: 'FieldDisplay' }, [at[0] + DISPLAY_OFFSET, at[1]]);
    connect(sheet, [`${added}.field`, `${display}.field`]);
    return [added, display];
  });
  selectAndShow(ids);
  const address = useSession.getState().network!;
  useViewport
    .getState()
    .viewer?.zoomToNext([{ kind: 'node', set: address.set, id: nodePath(address, ids[1]) }]);
}

/** What a file gives, each with its size in words. One of grids may give both volumes and particles. */
function partsOf(summary: Summary): [kind: ContentKind, size: string][] {
  if (summary.kind === 'mesh') return [['mesh', counted(summary.triangles, 'triangle')]];
  if (summary.kind === 'particles')
    return [['particles', counted(summary.points, summary.splats ? 'splat' : 'particle')]];
  const volumes = summary.grids.filter(({ type }) => type !== 'points');
  const voxels = volumes.reduce((sum, { activeVoxels }) => sum + activeVoxels, 0);
  const points = summary.grids.reduce((sum, grid) => sum + (grid.points ?? 0), 0);
  const hasPoints = volumes.length < summary.grids.length;
  const parts: ReturnType<typeof partsOf> = hasPoints ? [['particles', counted(points, 'particle')]] : [];
  if (volumes.length > 0 || !hasPoints)
    parts.push(['volume', `${counted(voxels, 'voxel')} in ${counted(volumes.length, 'grid')}`]);
  return parts;
}

const ADDERS: Record<ContentKind, (name: string, params: Params) => void> = {
  mesh: (name, params) => addSceneObject('Mesh', name, params),
  particles: addCache,
  volume: addField,
};

function paramsFor({ pattern, frames }: Sequence, { upAxis, metersPerUnit = 1 }: Summary): Params {
  return {
    path: pattern,
    ...(upAxis === 'z' && { upAxis }),
    ...(metersPerUnit !== 1 && metersPerUnit >= 1e-9 && { unitScale: metersPerUnit }),
    ...(frames && { playback: 'hold', firstFrame: frames[0], lastFrame: frames[1] }),
  };
}

function nameFor(path: string): string {
  return baseName(path)
    .split(/[.#]/)[0]
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
    .slice(0, 40);
}

/** Gives what the files at `paths` decode to. If one of them cannot be read, none is carried. */
async function carryReadable<T>(
  files: readonly File[],
  kind: AssetKind<T>,
  paths: readonly string[],
): Promise<T[]> {
  const before = useFile.getState().assets;
  if (files.length > 0) await carryAssets(new Map(files.map((file) => [file.name, file])));
  const decoded: T[] = [];
  try {
    for (const path of paths) decoded.push((await currentEngine()!.asset(kind.name, path)) as T);
  } catch (error) {
    useFile.setState({ assets: before });
    throw error;
  }
  return decoded;
}

const namesOf = (files: readonly File[]): string[] => files.map(({ name }) => name);

/** `paths` that are not among the files are read from the project. */
export async function importImages(files: readonly File[], paths = namesOf(files)): Promise<void> {
  await carryReadable(files, imageAsset, paths);
  for (const path of paths) addSceneObject('ImageMap', nameFor(path) || 'picture', { path });
  toast({ title: `Added ${counted(paths.length, 'image map')}` });
}

/** Nothing is added unless every file can be read. `companions`, such as a glTF's buffers, are only carried. */
export async function importFiles(
  files: readonly File[],
  companions: readonly File[],
  paths = namesOf(files),
): Promise<void> {
  const sequences = sequencesAmong(paths);
  const firsts = sequences.map(({ first }) => first);
  const summaries = await carryReadable([...files, ...companions], FILE_SUMMARY, firsts);
  const blobs = await Promise.all(firsts.map(findAsset));
  sequences.forEach((sequence, index) => {
    const summary = summaries[index];
    const parts = partsOf(summary);
    const isLarge = blobs[index].size > PAGED_MEBIBYTES * 2 ** 20;
    for (const [kind] of parts) {
      const paging = kind === 'volume' && isLarge && { memoryCap: PAGED_MEBIBYTES };
      ADDERS[kind](nameFor(sequence.pattern) || kind, { ...paramsFor(sequence, summary), ...paging });
    }
    const size = parts.map(([, words]) => words).join(', and ');
    toast({ title: `Added ${sequence.pattern}: ${size}`, detail: summary.warnings[0] });
  });
}
