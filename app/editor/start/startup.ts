// Decides what the editor shows when the page loads.
import { ABSENT } from '../../project.ts';
import { attempt } from '../commands/registry.ts';
import { LINK_PREFIX } from '../files/link.ts';
import { versionAt, type Location } from '../files/location.ts';
import { openLink, openLocation, openNew } from '../files/open.ts';
import { project } from '../files/project.ts';
import { loadRecent } from '../files/recent.ts';
import { offerRecovery } from '../files/RecoveryDialog.tsx';
import { readPreference, writePreference } from '../store/preferences.ts';
import { FIRST_EXAMPLE, openExample } from './examples.ts';
import { showStartScreen } from './StartScreen.tsx';

/** Gives false if neither the address nor the command line names a document. */
async function openRequested({ hash, searchParams }: URL): Promise<boolean> {
  if (hash.startsWith(LINK_PREFIX)) return openLink(hash);
  const example = searchParams.get('example');
  if (example !== null) return openExample(example);
  const path = project && (searchParams.get('file') ?? project.file);
  if (path === undefined) return false;
  const location: Location = { kind: 'project', path };
  return (await versionAt(location)) === ABSENT ? openNew(location) : openLocation(location);
}

export async function openFirstDocument(): Promise<void> {
  const address = new URL(location.href);
  const isNewcomer = !readPreference('visited');
  writePreference('visited', true);
  window.addEventListener('hashchange', () => {
    if (location.hash.startsWith(LINK_PREFIX)) void attempt('Opening', () => openLink(location.hash));
  });
  void loadRecent();

  let isOpen = false;
  await attempt('Opening', async () => {
    isOpen = (await openRequested(address)) || (isNewcomer && (await openExample(FIRST_EXAMPLE)));
  });
  if (!isOpen) await openNew();
  if ((await offerRecovery()) !== 'restored' && !isOpen) await showStartScreen();
}
