// The input files that a graph names.
import type { Graph } from '../../../engine/graph/document/types.ts';
import { hasFrameMarks, normalizePath } from '../../../engine/graph/paths.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { ABSENT, MOST_VERSIONS } from '../../project.ts';
import { ASSET_PORTS, namesGiven } from '../edits/references.ts';
import { registry } from '../store/declarations.ts';
import { currentGraph } from '../store/document.ts';
import { reloadAssets } from '../store/engine.ts';
import { baseName, folderOf, joinPath, sequenceMatcher } from './paths.ts';
import { listProjectFolder, project, projectVersions, readProjectFile } from './project.ts';
import { useFile, type Assets } from './state.ts';
import { bytesOf } from './transfer.ts';

/** The versions of the project's files that the engine has read, by their paths in the project. */
const versionsRead = new Map<string, string | undefined>();

export function assetPatterns(graph: Graph): string[] {
  return [...new Set(namesGiven(graph, registry, ASSET_PORTS))];
}

/** The folder of the project that the graph's paths start from. */
export function graphFolder(): string {
  const { location } = useFile.getState();
  return location?.kind === 'project' ? folderOf(location.path) : '';
}

export async function findAsset(path: string): Promise<Blob> {
  const carried = useFile.getState().assets.get(normalizePath(path));
  if (carried) return carried;
  if (!project) {
    const advice = 'Drop it on the editor, or open the graph with "spindrift edit".';
    throw new SpindriftError(`The browser cannot reach this file. ${advice}`, { file: path });
  }
  const inProject = joinPath(graphFolder(), path);
  versionsRead.set(inProject, undefined);
  const { blob, version } = await readProjectFile(inProject);
  versionsRead.set(inProject, version);
  return blob;
}

/** For the engine. */
export async function readAsset(path: string): Promise<Uint8Array> {
  return bytesOf(await findAsset(path));
}

export async function forgetAssets(): Promise<void> {
  versionsRead.clear();
  await reloadAssets();
}

/** Reads the input files again if one has changed on disk. Of a long sequence it checks the last read. */
export async function checkAssets(): Promise<void> {
  const read = [...versionsRead].slice(-MOST_VERSIONS);
  if (read.length === 0) return;
  const versions = await projectVersions(read.map(([path]) => path));
  if (read.some(([, version], index) => (version ?? ABSENT) !== versions[index])) await forgetAssets();
}

/** Keeps files in the page under these paths of the graph, where they hide any on disk. */
export async function carryAssets(files: Assets): Promise<void> {
  useFile.setState(({ assets }) => ({ assets: new Map([...assets, ...files]) }));
  await forgetAssets();
}

/** The paths at which the open graph would read a file of this name. */
export function pathsWanting(name: string): string[] {
  return assetPatterns(currentGraph())
    .filter((pattern) => sequenceMatcher(baseName(pattern)).test(name))
    .map((pattern) => joinPath(folderOf(normalizePath(pattern)), name));
}

/** The paths on disk that a pattern stands for. Any part of it may have a run of `#`. */
async function expand(pattern: string): Promise<string[]> {
  const parts = pattern.split('/');
  const at = parts.findIndex((part, index) => hasFrameMarks(index < parts.length - 1 ? `${part}/` : part));
  if (at < 0) return [pattern];
  const entries = await listProjectFolder(joinPath(graphFolder(), parts.slice(0, at).join('/')));
  const matcher = sequenceMatcher(parts[at]);
  const found = entries.filter(({ name }) => !hasFrameMarks(name) && matcher.test(name));
  return (await Promise.all(found.map(({ name }) => expand(parts.with(at, name).join('/'))))).flat();
}

/** Every file that the graph reads, with all frames of its sequences. Rejects if one cannot be found. */
export async function gatherAssets(graph: Graph): Promise<Assets> {
  const gathered = new Map<string, Blob>();
  for (const pattern of assetPatterns(graph)) {
    const matcher = sequenceMatcher(normalizePath(pattern));
    let paths = [...useFile.getState().assets.keys()].filter((path) => matcher.test(path));
    if (paths.length === 0 && project) paths = await expand(pattern.replaceAll('\\', '/'));
    for (const path of paths.length > 0 ? paths : [pattern])
      gathered.set(normalizePath(path), await findAsset(path));
  }
  return gathered;
}
