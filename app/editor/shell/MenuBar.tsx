import './MenuBar.css';

import { Search } from 'lucide-react';
import { Menubar } from 'radix-ui';
import { useEffect, type ReactNode } from 'react';

import { describeKeys } from '../commands/keys.ts';
import { allCommands, MENUS, runCommand } from '../commands/registry.ts';
import { nameOfLocation } from '../files/location.ts';
import { chooseAndOpen, openLocation } from '../files/open.ts';
import { useRecent } from '../files/recent.ts';
import { useFile, useIsModified } from '../files/state.ts';
import { useDocument } from '../store/document.ts';
import { CommandButton } from '../ui/Button.tsx';
import { commandEntries, MenuEntries, runChosenItem, type MenuEntry } from '../ui/Menu.tsx';

function recentEntry(): MenuEntry {
  const entries = useRecent.getState().locations.map((location) => ({
    label: location.kind === 'project' ? location.path : nameOfLocation(location),
    run: () => openLocation(location),
  }));
  return { label: 'Open recent', disabled: entries.length === 0, entries };
}

function entriesOf(name: string): MenuEntry[] {
  const entries = commandEntries(allCommands().filter(({ menu }) => menu === name));
  const opening = entries.findIndex((entry) => typeof entry === 'object' && entry.run === chooseAndOpen);
  return opening < 0 ? entries : entries.toSpliced(opening + 1, 0, recentEntry());
}

function DocumentName(): ReactNode {
  const name = useFile((state) => state.name);
  const isModified = useIsModified();
  useEffect(() => {
    document.title = `${isModified ? '• ' : ''}${name} – Spindrift`;
  }, [name, isModified]);
  return (
    <p className="document-name">
      <span className="truncate">{name}</span>
      {isModified && <span className="document-state">Edited</span>}
    </p>
  );
}

function HistoryButtons(): ReactNode {
  const undone = useDocument((state) => state.past.at(-1)?.label);
  const redone = useDocument((state) => state.future.at(-1)?.label);
  return (
    <>
      <CommandButton command="edit.undo" disabled={undone === undefined} />
      <CommandButton command="edit.redo" disabled={redone === undefined} />
    </>
  );
}

export function MenuBar(): ReactNode {
  return (
    <header className="menu-bar">
      <Menubar.Root className="menu-bar-side" aria-label="Main menu">
        <img src="icon.svg" alt="" />
        {MENUS.filter((name) => allCommands().some(({ menu }) => menu === name)).map((name) => (
          <Menubar.Menu key={name}>
            <Menubar.Trigger className="menu-bar-item">{name}</Menubar.Trigger>
            <Menubar.Portal>
              <Menubar.Content
                className="menu floating"
                align="start"
                sideOffset={4}
                onCloseAutoFocus={runChosenItem}
              >
                <MenuEntries parts={Menubar} entries={() => entriesOf(name)} />
              </Menubar.Content>
            </Menubar.Portal>
          </Menubar.Menu>
        ))}
      </Menubar.Root>
      <DocumentName />
      <div className="menu-bar-side menu-bar-end">
        <HistoryButtons />
        <button type="button" className="menu-bar-search" onClick={() => runCommand('help.palette')}>
          <Search /> Find a command <kbd>{describeKeys('Mod+K')}</kbd>
        </button>
      </div>
    </header>
  );
}
