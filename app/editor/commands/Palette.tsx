import './dialogs.css';

import { Command as List } from 'cmdk';
import { Check, Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';

import { Dialog } from '../ui/Dialog.tsx';
import { showDialog, type DialogProps } from '../ui/prompts.tsx';
import { describeKeys } from './keys.ts';
import { allCommands, isEnabled, MENUS, runCommand, type Command } from './registry.ts';

const MOST_LISTED = 40;

/** Every word must be there. Those whose label begins with the query come first. */
function matching(query: string): Command[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const rank = ({ label, menu }: Command): number =>
    MENUS.indexOf(menu) + (label.toLowerCase().startsWith(wanted) ? 0 : MENUS.length);
  return allCommands()
    .filter(({ label, menu }) => words.every((word) => `${menu} ${label}`.toLowerCase().includes(word)))
    .sort((a, b) => Number(isEnabled(b)) - Number(isEnabled(a)) || rank(a) - rank(b))
    .slice(0, MOST_LISTED);
}

function Palette({ close }: DialogProps<string>): ReactNode {
  const [query, setQuery] = useState('');
  return (
    <Dialog title="Commands" className="palette" bare onClose={close}>
      <List label="Find a command" shouldFilter={false} vimBindings={false} loop>
        <div className="palette-search">
          <Search />
          <List.Input placeholder="Find a command" value={query} onValueChange={setQuery} />
        </div>
        <List.List className="palette-list" label="Commands">
          <List.Empty className="empty-state">No command has those words.</List.Empty>
          {matching(query).map((command) => {
            const { id, label, menu, keys } = command;
            const Icon = command.checked?.() ? Check : command.icon;
            return (
              <List.Item
                key={id}
                className="menu-item"
                value={id}
                disabled={!isEnabled(command)}
                onSelect={() => close(id)}
              >
                <span className="menu-icon">{Icon && <Icon />}</span>
                <span className="palette-menu">{menu}</span>
                <span className="truncate spacer">{label}</span>
                {keys && <kbd>{describeKeys(keys[0])}</kbd>}
              </List.Item>
            );
          })}
        </List.List>
      </List>
    </Dialog>
  );
}

export async function showPalette(): Promise<void> {
  const id = await showDialog<string>((close) => <Palette close={close} />);
  // The dialog hands the focus back in a task of its own, and the command may want it after that.
  if (id !== undefined) requestAnimationFrame(() => setTimeout(() => runCommand(id)));
}
