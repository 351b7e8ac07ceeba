// Every way of opening a document. Each reads and checks first, so a bad file leaves the open one alone.
import { checkGraphSize, parseGraph } from '../../../engine/graph/document/parse.ts';
import { emptyGraph, type Graph } from '../../../engine/graph/document/types.ts';
import { blaming } from '../../../engine/problem.ts';
import { ABSENT, GRAPH_EXTENSION } from '../../project.ts';
import { addGroup } from '../edits/hierarchy.ts';
import { addSet } from '../edits/sets.ts';
import { loadGraph } from '../store/document.ts';
import { ask } from '../ui/prompts.tsx';
import { forgetAssets } from './assets.ts';
import { browseProject } from './BrowseDialog.tsx';
import { graphInFragment } from './link.ts';
import { nameOfLocation, readLocation, regainAccess, unlessCancelled, type Location } from './location.ts';
import { readPack } from './pack.ts';
import { project } from './project.ts';
import { noteRecent } from './recent.ts';
import { save } from './save.ts';
import { isModified, showInAddress, UNTITLED, useFile, type FileState } from './state.ts';
import { bytesOf, pickFiles } from './transfer.ts';
import { checkZipSize } from './zip.ts';

export const PACK_EXTENSION = '.drift.zip';

const EXTENSIONS = [GRAPH_EXTENSION, PACK_EXTENSION];

async function mayClose(): Promise<boolean> {
  if (!isModified()) return true;
  const title = `Save your changes to ${useFile.getState().name}?`;
  const answer = await ask(title, 'They will be lost if you do not.', ['Save', 'Discard']);
  return answer === 'Save' ? save() : answer === 'Discard';
}

/** Gives false if the artist chose to stay with the open document. */
export async function openDocument(graph: Graph, file: Partial<FileState> = {}): Promise<boolean> {
  if (!(await mayClose())) return false;
  useFile.setState({ ...useFile.getInitialState(), saved: graph, ...file });
  void forgetAssets();
  loadGraph(graph);
  const { location } = file;
  showInAddress(location?.kind === 'project' ? { file: location.path } : {});
  if (location && file.version !== ABSENT) void noteRecent(location);
  return true;
}

/** A new graph has a group and a set, since nothing can be built without them. */
export function openNew(location?: Location): Promise<boolean> {
  const graph = emptyGraph();
  addGroup(graph);
  addSet(graph);
  graph.groups[0].id = 'particles';
  graph.sets[0].id = 'main';
  return openDocument(
    graph,
    location ? { name: nameOfLocation(location), location, version: ABSENT } : { name: UNTITLED },
  );
}

export async function graphInBlob(blob: Blob, name: string): Promise<Graph> {
  checkGraphSize(blob.size, name);
  return parseGraph(await bytesOf(blob), name);
}

/** Tells a pack from a graph by its content. */
export async function openBlob(blob: Blob, name: string, file: Partial<FileState> = {}): Promise<boolean> {
  if ((await blob.slice(0, 2).text()) !== 'PK')
    return openDocument(await graphInBlob(blob, name), { name, ...file });
  checkZipSize(0, blob.size);
  const bytes = await bytesOf(blob);
  const { graph, ...rest } = blaming({ file: name }, () => readPack(bytes));
  return openDocument(graph, rest);
}

export async function openLocation(location: Location): Promise<boolean> {
  await regainAccess(location, 'read');
  const { blob, version } = await readLocation(location);
  return openBlob(blob, nameOfLocation(location), { location, version });
}

export async function openLink(fragment: string): Promise<boolean> {
  return openDocument(await graphInFragment(fragment), { name: `shared${GRAPH_EXTENSION}` });
}

export async function openFromComputer(): Promise<boolean> {
  if (project || !window.showOpenFilePicker) {
    const [file] = await pickFiles(EXTENSIONS);
    return file !== undefined && openBlob(file, file.name);
  }
  const accept = { 'application/json': ['.json'], 'application/zip': ['.zip'] };
  const types = [{ description: 'Spindrift graphs and packs', accept }];
  const handles = await window.showOpenFilePicker({ types }).catch(unlessCancelled);
  return handles !== undefined && openLocation({ kind: 'handle', handle: handles[0] });
}

export async function chooseAndOpen(): Promise<boolean> {
  const answer = project ? await browseProject({ action: 'Open', extensions: EXTENSIONS }) : 'computer';
  if (answer === 'computer') return openFromComputer();
  return answer !== undefined && openLocation({ kind: 'project', path: answer.path });
}
