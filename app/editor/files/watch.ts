// Notices when something else changes the open file or its assets.
import { ABSENT } from '../../project.ts';
import { replaceGraph } from '../store/document.ts';
import { dismissToast, reportFailure, toast } from '../ui/toasts.ts';
import { checkAssets } from './assets.ts';
import { readLocation, versionAt } from './location.ts';
import { graphInBlob } from './open.ts';
import { inTurn } from './save.ts';
import { isModified, useFile } from './state.ts';

const MILLISECONDS = 1000;
const MILLISECONDS_AFTER_FAILURE = 15_000;

/** The outside version that the artist has been told of, and the toast that waits for their answer. */
let told: { version: string; toast?: number } | undefined;

async function checkGraph(): Promise<void> {
  const { location, name, version: known } = useFile.getState();
  if (!location) return;
  const isStillOpen = (): boolean => useFile.getState().location === location;
  const found = await versionAt(location);
  if (!isStillOpen() || found === known || found === told?.version) return;
  if (found === ABSENT) {
    useFile.setState({ version: ABSENT, saved: undefined });
    toast({ title: `${name} is gone from the disk`, detail: 'Saving will make it again.', tone: 'warning' });
    return;
  }
  const { blob, version } = await readLocation(location);
  told = { version };
  const graph = await graphInBlob(blob, name).catch((error) => {
    reportFailure(`${name} changed on disk, and cannot be read`, error);
  });
  if (!isStillOpen()) return;
  // The disk no longer has the open graph, so it must be autosaved from here on.
  if (!graph) return useFile.setState({ saved: undefined });
  const load = (): void => {
    useFile.setState({ version, saved: graph });
    replaceGraph('Reload from disk', graph);
  };
  if (isModified()) {
    told.toast = toast({
      title: `${name} has changed on disk`,
      detail: 'You have unsaved changes too. Loading the other version can be undone.',
      tone: 'warning',
      actions: [
        { label: 'Load it', run: load },
        { label: 'Keep mine', run: () => useFile.setState({ version, saved: undefined }) },
      ],
    });
  } else {
    load();
    toast({ title: `${name} changed on disk, and was reloaded` });
  }
}

export function watchFiles(): void {
  useFile.subscribe(({ location, version }, before) => {
    if (location === before.location && version === before.version) return;
    if (told?.toast !== undefined) dismissToast(told.toast);
    told = undefined;
  });
  const check = async (): Promise<void> => {
    let wait = MILLISECONDS;
    try {
      if (!document.hidden) await inTurn(checkGraph).then(checkAssets);
    } catch {
      // The server has stopped, or a file's permission has lapsed. A save will say so.
      wait = MILLISECONDS_AFTER_FAILURE;
    }
    setTimeout(check, wait);
  };
  void check();
}
