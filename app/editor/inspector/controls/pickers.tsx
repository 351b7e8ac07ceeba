// The controls for inputs that name something.
import { ChevronDown, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';

import { DEFAULT_GROUP_COLOR, ROOT_GROUP } from '../../../../engine/graph/document/types.ts';
import { pathFault } from '../../../../engine/graph/paths.ts';
import { CHANNELS, isHiddenChannel } from '../../../../engine/particles/channels.ts';
import { attempt } from '../../commands/registry.ts';
import { addGroup, inTreeOrder } from '../../edits/hierarchy.ts';
import { chooseAsset } from '../../files/choose.ts';
import { beginGesture, edit, endGesture, useDocument } from '../../store/document.ts';
import { IconButton } from '../../ui/Button.tsx';
import { DropdownMenu, type MenuEntry } from '../../ui/Menu.tsx';
import { Select } from '../../ui/Select.tsx';
import { TextField } from '../../ui/TextField.tsx';
import { customChannels } from './ChannelMenu.tsx';
import type { ControlProps } from './KeyValueControl.tsx';

export type NameProps = Omit<ControlProps<string>, 'value'> & { value: string | undefined };

/** No group can have this name. */
const NEW_GROUP = '\n';

export function GroupPicker({ label, value, onChange }: NameProps): ReactNode {
  const groups = useDocument((state) => state.graph.groups);
  const options = inTreeOrder(groups).map(({ member: { id, color = DEFAULT_GROUP_COLOR } }) => ({
    value: id,
    label: id,
    color,
  }));
  const choose = (id: string): void => {
    if (id !== NEW_GROUP) return onChange(id);
    beginGesture();
    const added = edit('Add group', (graph) => addGroup(graph));
    onChange(added);
    endGesture();
  };
  return (
    <Select
      label={label}
      value={value}
      options={[
        { value: ROOT_GROUP, label: ROOT_GROUP },
        ...options,
        { value: NEW_GROUP, label: 'New group' },
      ]}
      onChange={(id) => attempt('Adding a group', () => choose(id))}
    />
  );
}

/** Offers the channels that exist, and takes a new name too. */
export function ChannelPicker({ label, value = '', onChange }: NameProps): ReactNode {
  const entries = (): MenuEntry[] => {
    const custom = customChannels();
    const entry = (name: string): MenuEntry =>
      !isHiddenChannel(name) && { label: name, checked: name === value, run: () => onChange(name) };
    const builtIn = Object.values(CHANNELS).filter(({ type }) => type !== 'rotation');
    return [
      ...custom.map(entry),
      custom.length > 0 && 'separator',
      ...builtIn.map(({ name }) => entry(name)),
    ];
  };
  return (
    <>
      <TextField label={label} value={value} onChange={onChange} />
      <DropdownMenu entries={entries}>
        <IconButton icon={ChevronDown} label={`Choose ${label}`} />
      </DropdownMenu>
    </>
  );
}

export function PathPicker({ label, port, value = '', onChange }: NameProps): ReactNode {
  const fault = (path: string): string | undefined => {
    const cause = pathFault(port, path);
    return cause && `It ${cause}`;
  };
  const browse = async (): Promise<void> => {
    const path = await chooseAsset(port.extensions);
    if (path !== undefined) onChange(path);
  };
  return (
    <>
      <TextField label={label} value={value} fault={fault} onChange={onChange} />
      {port.access !== 'write' && (
        <IconButton
          icon={FolderOpen}
          label={`Choose ${label}`}
          onClick={() => attempt('Choosing a file', browse)}
        />
      )}
    </>
  );
}
