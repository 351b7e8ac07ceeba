import './dialogs.css';

import { Command as List } from 'cmdk';
import { CornerLeftUp, File, Folder } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';

import { problemsOf } from '../../../engine/problem.ts';
import type { FolderEntry } from '../../project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { showDialog, type DialogProps } from '../ui/prompts.tsx';
import { graphFolder } from './assets.ts';
import { folderOf, joinPath } from './paths.ts';
import { listProjectFolder, project } from './project.ts';
import { stemOf } from './state.ts';

const MOST_LISTED = 300;

interface Request {
  action: 'Open' | 'Save' | 'Choose';
  /** Left out, any file. A saved file gets the first. */
  extensions?: readonly string[];
  /** To save under. */
  name?: string;
}

/** A path in the project, or the wish to use the browser's own dialog. */
type Answer = { path: string } | 'computer';

function useListing(folder: string): { entries?: FolderEntry[]; failure?: string } {
  const [listing, setListing] = useState<{ folder: string; entries?: FolderEntry[]; failure?: string }>();
  useEffect(() => {
    listProjectFolder(folder).then(
      (entries) => setListing({ folder, entries }),
      (error) => setListing({ folder, failure: problemsOf(error)[0].message }),
    );
  }, [folder]);
  return listing?.folder === folder ? listing : {};
}

function BrowseDialog({ action, extensions, name = '', close }: Request & DialogProps<Answer>): ReactNode {
  const isSaving = action === 'Save';
  const [folder, setFolder] = useState(graphFolder);
  const [text, setText] = useState(name);
  const { entries, failure } = useListing(folder);
  const fits = (entry: FolderEntry): boolean => {
    const lower = entry.name.toLowerCase();
    const hasExtension = entry.isFolder || (extensions?.some((end) => lower.endsWith(end)) ?? true);
    return hasExtension && (isSaving || lower.includes(text.toLowerCase()));
  };
  const shown = (entries ?? [])
    .filter(fits)
    .sort(
      (a, b) =>
        Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
  const savedPath = isSaving && stemOf(text.trim()) && joinPath(folder, stemOf(text.trim()) + extensions![0]);

  const enter = (path: string): void => {
    setFolder(path);
    if (!isSaving) setText('');
  };
  const choose = (entry: FolderEntry): void => {
    if (entry.isFolder) enter(joinPath(folder, entry.name));
    else if (isSaving) setText(entry.name);
    else close({ path: joinPath(folder, entry.name) });
  };

  const footer = (
    <>
      <Button onClick={() => close('computer')}>{isSaving ? 'Download instead' : 'From elsewhere…'}</Button>
      <span className="spacer" />
      {isSaving && (
        <Button
          variant="primary"
          disabled={!savedPath}
          onClick={() => savedPath && close({ path: savedPath })}
        >
          Save
        </Button>
      )}
      <Button onClick={() => close()}>Cancel</Button>
    </>
  );
  return (
    <Dialog
      title={isSaving ? 'Save as' : `${action} a file`}
      className="browse"
      footer={footer}
      onClose={close}
    >
      <List label={isSaving ? 'File name' : 'Find a file'} shouldFilter={false}>
        <List.Input
          className="field text-field"
          placeholder={isSaving ? 'File name' : 'Find a file'}
          value={text}
          onValueChange={setText}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || !isSaving) return;
            event.preventDefault();
            if (savedPath) close({ path: savedPath });
          }}
        />
        <p className="browse-folder truncate muted">
          {[project!.name, ...folder.split('/')].filter(Boolean).join(' / ')}
        </p>
        <List.List className="browse-list" label="Files">
          {folder !== '' && (isSaving || text === '') && (
            <List.Item className="menu-item" value=".." onSelect={() => enter(folderOf(folder))}>
              <CornerLeftUp /> Up one folder
            </List.Item>
          )}
          {shown.slice(0, MOST_LISTED).map((entry) => (
            <List.Item
              key={entry.name}
              className="menu-item"
              value={entry.name}
              onSelect={() => choose(entry)}
            >
              {entry.isFolder ? <Folder /> : <File />}
              <span className="truncate">{entry.name}</span>
            </List.Item>
          ))}
          {shown.length > MOST_LISTED && (
            <p className="empty-state">And {shown.length - MOST_LISTED} more.</p>
          )}
          {(failure || entries) && shown.length === 0 && (
            <p className="empty-state">
              {failure ?? (isSaving ? 'There are no graphs here yet.' : 'Nothing in this folder fits.')}
            </p>
          )}
        </List.List>
      </List>
    </Dialog>
  );
}

export function browseProject(request: Request): Promise<Answer | undefined> {
  return showDialog<Answer>((close) => <BrowseDialog {...request} close={close} />);
}
