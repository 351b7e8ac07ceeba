import { produce } from 'immer';

import { serializeGraph } from '../../../engine/graph/document/serialize.ts';
import { ABSENT, GRAPH_EXTENSION } from '../../project.ts';
import { ASSET_PORTS, rewriteNames } from '../edits/references.ts';
import { registry } from '../store/declarations.ts';
import { currentGraph, replaceGraph, useDocument } from '../store/document.ts';
import { ask } from '../ui/prompts.tsx';
import { toast } from '../ui/toasts.ts';
import { graphFolder } from './assets.ts';
import { browseProject } from './BrowseDialog.tsx';
import {
  nameOfLocation,
  regainAccess,
  unlessCancelled,
  versionAt,
  writeLocation,
  type Location,
} from './location.ts';
import { folderOf, joinPath, pathFrom } from './paths.ts';
import { project } from './project.ts';
import { noteRecent } from './recent.ts';
import { showInAddress, stemOf, useFile } from './state.ts';
import { download } from './transfer.ts';

let lastTurn: Promise<unknown> = Promise.resolve();

/** Saving and watching take turns, so that neither takes the other's work for an outside change. */
export function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const turn = lastTurn.then(work);
  lastTurn = turn.catch(() => undefined);
  return turn;
}

function announce(title: string): void {
  if (useFile.getState().assets.size === 0) return void toast({ title });
  const detail = 'Assets that were packed or dropped are not in that file. File › Save pack keeps them too.';
  toast({ title, detail, tone: 'warning' });
}

async function write(location: Location, replaced: string): Promise<boolean> {
  const { graph: open, generation } = useDocument.getState();
  const [from, to] = [graphFolder(), location.kind === 'project' ? folderOf(location.path) : ''];
  const graph = produce(open, (draft) => {
    if (from === to || useFile.getState().assets.size > 0) return;
    rewriteNames(draft, registry, ASSET_PORTS, (path) => pathFrom(to, joinPath(from, path)));
  });
  const version = await writeLocation(location, serializeGraph(graph), replaced);
  if (generation !== useDocument.getState().generation) return true;
  const name = nameOfLocation(location);
  useFile.setState({ name, location, version, saved: graph });
  if (graph !== open) replaceGraph('Point paths at the same files', graph);
  if (location.kind === 'project') showInAddress({ file: location.path });
  void noteRecent(location);
  announce(`Saved ${name}`);
  return true;
}

async function saveInProject(name: string): Promise<boolean> {
  const answer = await browseProject({ action: 'Save', extensions: [GRAPH_EXTENSION], name });
  if (answer === undefined) return false;
  if (answer === 'computer') return saveOnComputer(name);
  const location: Location = { kind: 'project', path: answer.path };
  const version = await versionAt(location);
  if (
    version !== ABSENT &&
    !(await ask(`Replace ${answer.path}?`, 'There is already a file of that name.', ['Replace']))
  ) {
    return false;
  }
  return inTurn(() => write(location, version));
}

async function saveOnComputer(name: string): Promise<boolean> {
  if (project || !window.showSaveFilePicker) {
    download(name, serializeGraph(currentGraph()));
    // The file in the project, if there is one, is as far behind as it was.
    if (!useFile.getState().location) useFile.setState({ saved: currentGraph() });
    announce(`Downloaded ${name}`);
    return true;
  }
  const types = [{ description: 'Spindrift graph', accept: { 'application/json': [GRAPH_EXTENSION] } }];
  const handle = await window.showSaveFilePicker({ suggestedName: name, types }).catch(unlessCancelled);
  return handle !== undefined && inTurn(() => write({ kind: 'handle', handle }, ABSENT));
}

/** Gives false if the artist cancelled. */
export function saveAs(): Promise<boolean> {
  const name = stemOf() + GRAPH_EXTENSION;
  return project ? saveInProject(name) : saveOnComputer(name);
}

/** Gives false if the artist cancelled. */
export async function save(): Promise<boolean> {
  const { location, name } = useFile.getState();
  if (!location) return saveAs();
  await regainAccess(location, 'readwrite');
  let found = ABSENT;
  const isSaved = await inTurn(async () => {
    found = await versionAt(location);
    return (found === ABSENT || found === useFile.getState().version) && write(location, found);
  });
  if (isSaved) return true;
  const text = 'Something else has saved it since you opened it. Overwriting loses those changes.';
  const answer = await ask(`${name} has changed on disk`, text, ['Save as…', 'Overwrite']);
  if (answer === 'Overwrite') return inTurn(() => write(location, found));
  return answer !== undefined && saveAs();
}
