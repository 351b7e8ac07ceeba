// Keeps unsaved work in the browser. Each tab writes under a key of its own, and holds a lock of that name
// for as long as it lives: a record with no lock is work that a crash or a reload has left behind.
import { del, get, keys, set } from 'idb-keyval';

import { parseGraph } from '../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../engine/graph/document/serialize.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { currentGraph, useDocument } from '../store/document.ts';
import { reportFailure } from '../ui/toasts.ts';
import type { Location } from './location.ts';
import { openDocument } from './open.ts';
import { project } from './project.ts';
import { isModified, useFile } from './state.ts';

const AUTOSAVE_VERSION = 1;
const PREFIX = 'autosave:';
const DELAY_MILLISECONDS = 300;

/** A stored format: a change to it takes a new version, and a way to read this one. */
export interface Autosave {
  spindriftAutosave: number;
  key: string;
  /** Milliseconds since 1970. */
  time: number;
  name: string;
  /** As a graph file would have it. */
  text: string;
  assets: [path: string, content: Blob][];
  project?: { id: string; name: string };
  location?: Location;
  version?: string;
}

const ownKey = PREFIX + crypto.getRandomValues(new Uint32Array(4)).join('-');

let timer: ReturnType<typeof setTimeout> | undefined;
let changes = 0;
let changesStored = 0;
let hasFailed = false;

async function store(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  const covered = changes;
  const { name, location, version, assets } = useFile.getState();
  if (isModified()) {
    await set(ownKey, {
      spindriftAutosave: AUTOSAVE_VERSION,
      key: ownKey,
      time: Date.now(),
      name,
      text: serializeGraph(currentGraph()),
      assets: [...assets],
      project,
      location,
      version,
    } satisfies Autosave);
  } else await del(ownKey);
  changesStored = covered;
  hasFailed = false;
}

function storeOrWarn(): void {
  store().catch((error) => {
    if (!hasFailed && isModified()) reportFailure('Autosave is not working, so save often', error);
    hasFailed = true;
  });
}

export function startAutosave(): void {
  void navigator.locks?.request(ownKey, () => new Promise(() => {}));
  let wasModified = false;
  const noteChange = (): void => {
    changes++;
    // Work that was just saved is dropped at once, or a quick reload would offer to restore it.
    if (wasModified && !isModified()) storeOrWarn();
    else timer ??= setTimeout(storeOrWarn, DELAY_MILLISECONDS);
    wasModified = isModified();
  };
  useDocument.subscribe(noteChange);
  useFile.subscribe(noteChange);
  document.addEventListener('visibilitychange', () => changesStored !== changes && storeOrWarn());
  window.addEventListener('beforeunload', (event) => {
    if (changesStored === changes) return;
    storeOrWarn();
    if (isModified()) event.preventDefault();
  });
}

/** The newest first. */
export async function abandonedWork(): Promise<Autosave[]> {
  const held = (await navigator.locks?.query())?.held?.map(({ name }) => name) ?? [];
  const stored = (await keys().catch(() => [])).map(String);
  const abandoned = stored.filter((key) => key.startsWith(PREFIX) && key !== ownKey && !held.includes(key));
  const records = await Promise.all(abandoned.map((key) => get<Autosave>(key)));
  return records.filter((record) => record !== undefined).sort((a, b) => b.time - a.time);
}

export function discardWork({ key }: Autosave): Promise<void> {
  return del(key);
}

export async function restoreWork(record: Autosave): Promise<boolean> {
  if (record.spindriftAutosave > AUTOSAVE_VERSION) {
    throw new SpindriftError('A newer release kept this work. Update Spindrift to restore it.');
  }
  const { name, location, version } = record;
  // The same path in another folder is another file.
  const place = record.project?.id === project?.id ? { location, version } : {};
  const file = { name, assets: new Map(record.assets), saved: undefined, ...place };
  if (!(await openDocument(parseGraph(record.text, name), file))) return false;
  await store();
  await discardWork(record);
  return true;
}
