import './Menu.css';

import { Check, ChevronRight, type LucideIcon } from 'lucide-react';
import { ContextMenu as ContextParts, DropdownMenu as DropdownParts, type Menubar } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

import { describeKeys } from '../commands/keys.ts';
import { attempt, commandById, isEnabled, type Command } from '../commands/registry.ts';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  keys?: string;
  disabled?: boolean;
  checked?: boolean;
  run?: () => unknown;
  /** Makes it a submenu. */
  entries?: readonly MenuEntry[];
}

export type MenuEntry = MenuItem | 'separator' | false | undefined;

export function commandEntry(id: string): MenuItem {
  const command = commandById(id);
  const { label, icon, keys, run } = command;
  return { label, icon, keys: keys?.[0], disabled: !isEnabled(command), checked: command.checked?.(), run };
}

/** With their submenus, and a line between their sections. */
export function commandEntries(commands: readonly Command[]): MenuEntry[] {
  return commands.flatMap(({ id, section, submenu, icon }, index): MenuEntry[] => {
    const before = commands[index - 1];
    const line = before && section !== before.section && 'separator';
    if (submenu === undefined) return [line, commandEntry(id)];
    if (submenu === before?.submenu) return [];
    const entries = commands
      .filter((other) => other.submenu === submenu)
      .map((other) => commandEntry(other.id));
    return [line, { label: submenu, icon, entries }];
  });
}

let chosen: MenuItem | undefined;

/** An item runs once its menu has let go of the focus, so that it can put the focus where it likes. */
export function runChosenItem(): void {
  const item = chosen;
  chosen = undefined;
  if (item?.run) queueMicrotask(() => void attempt(item.label, item.run!));
}

interface EntriesProps {
  parts: typeof DropdownParts | typeof ContextParts | typeof Menubar;
  /** Asked each time that the menu opens. */
  entries: () => readonly MenuEntry[];
}

export function MenuEntries({ parts: Parts, entries }: EntriesProps): ReactNode {
  return entries().map((entry, index) => {
    if (!entry) return undefined;
    if (entry === 'separator') return <Parts.Separator key={index} className="menu-separator" />;
    const Icon = entry.checked ? Check : entry.icon;
    const face = (
      <>
        <span className="menu-icon">{Icon && <Icon />}</span>
        <span className="truncate spacer">{entry.label}</span>
        {entry.keys && (
          <span className="menu-keys" aria-hidden>
            {describeKeys(entry.keys)}
          </span>
        )}
      </>
    );
    const shared = { className: 'menu-item', disabled: entry.disabled };
    if (entry.entries) {
      return (
        <Parts.Sub key={index}>
          <Parts.SubTrigger {...shared}>
            {face}
            <ChevronRight />
          </Parts.SubTrigger>
          <Parts.Portal>
            <Parts.SubContent className="menu floating" sideOffset={4} alignOffset={-4}>
              <MenuEntries parts={Parts} entries={() => entry.entries!} />
            </Parts.SubContent>
          </Parts.Portal>
        </Parts.Sub>
      );
    }
    const onSelect = (): void => void (chosen = entry);
    return entry.checked === undefined ? (
      <Parts.Item key={index} {...shared} onSelect={onSelect}>
        {face}
      </Parts.Item>
    ) : (
      <Parts.CheckboxItem key={index} {...shared} checked={entry.checked} onSelect={onSelect}>
        {face}
      </Parts.CheckboxItem>
    );
  });
}

interface MenuProps extends Pick<EntriesProps, 'entries'> {
  /** What opens the menu. */
  children: ReactElement;
}

export function DropdownMenu({ entries, children, onOpen }: MenuProps & { onOpen?: () => void }): ReactNode {
  return (
    <DropdownParts.Root modal={false} onOpenChange={(isOpen) => isOpen && onOpen?.()}>
      <DropdownParts.Trigger asChild>{children}</DropdownParts.Trigger>
      <DropdownParts.Portal>
        <DropdownParts.Content
          className="menu floating"
          align="start"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={runChosenItem}
        >
          <MenuEntries parts={DropdownParts} entries={entries} />
        </DropdownParts.Content>
      </DropdownParts.Portal>
    </DropdownParts.Root>
  );
}

export function ContextMenu({ entries, children }: MenuProps): ReactNode {
  return (
    <ContextParts.Root modal={false}>
      <ContextParts.Trigger asChild>{children}</ContextParts.Trigger>
      <ContextParts.Portal>
        <ContextParts.Content className="menu floating" collisionPadding={8} onCloseAutoFocus={runChosenItem}>
          <MenuEntries parts={ContextParts} entries={entries} />
        </ContextParts.Content>
      </ContextParts.Portal>
    </ContextParts.Root>
  );
}
