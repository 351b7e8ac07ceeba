// The controls for inputs that name something.
import { ChevronDown, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';

import type { InputPort } from '../../../../engine/graph/declare/ports.ts';
import { DEFAULT_GROUP_COLOR, ROOT_GROUP } from '../../../../engine/graph/document/types.ts';
import { pathFault } from '../../../../engine/graph/paths.ts';
import { CHANNELS, isHiddenChannel } from '../../../../engine/particles/channels.ts';
import { attempt } from '../../commands/registry.ts';
import { inTreeOrder } from '../../edits/hierarchy.ts';
import { chooseAsset } from '../../files/choose.ts';
import { useDocument } from '../../store/document.ts';
import { useEngine } from '../../store/engine.ts';
import { IconButton } from '../../ui/Button.tsx';
import { DropdownMenu, type MenuEntry } from '../../ui/Menu.tsx';
import { Select } from '../../ui/Select.tsx';
import { TextField } from '../../ui/TextField.tsx';
import type { ControlProps } from './KeyValueControl.tsx';

type NameProps = Omit<ControlProps<string>, 'value'> & { value: string | undefined };

export function GroupPicker({ label, value, onChange }: NameProps): ReactNode {
  const groups = useDocument((state) => state.graph.groups);
  const options = inTreeOrder(groups).map(({ member: { id, color = DEFAULT_GROUP_COLOR } }) => ({
    value: id,
    label: id,
    color,
  }));
  return (
    <Select
      label={label}
      value={value}
      options={[{ value: ROOT_GROUP, label: ROOT_GROUP }, ...options]}
      onChange={onChange}
    />
  );
}

function useFittingObjects({ objectTypes }: InputPort): string[] {
  const objects = useDocument((state) => state.graph.objects) ?? [];
  return objects.filter(({ type }) => objectTypes?.includes(type) ?? true).map(({ id }) => id);
}

export function ObjectPicker({ label, port, value, onChange }: NameProps): ReactNode {
  const options = useFittingObjects(port).map((id) => ({ value: id, label: id }));
  const isEmpty = options.length === 0;
  const placeholder = isEmpty ? 'Add one in the Scene panel' : 'None';
  return (
    <Select
      label={label}
      value={value}
      options={options}
      placeholder={placeholder}
      disabled={isEmpty}
      onChange={onChange}
    />
  );
}

export function ObjectsPicker({ label, port, value, onChange }: ControlProps<string[]>): ReactNode {
  const ids = [...new Set([...useFittingObjects(port), ...value])];
  const entries = (): MenuEntry[] =>
    ids.map((id) => ({
      label: id,
      checked: value.includes(id),
      run: () => onChange(value.includes(id) ? value.filter((other) => other !== id) : [...value, id]),
    }));
  return (
    <DropdownMenu entries={entries}>
      <button type="button" className="select" aria-label={label} disabled={ids.length === 0}>
        <span className="truncate">
          {value.join(', ') || (ids.length > 0 ? 'None' : 'Add one in the Scene panel')}
        </span>
        <ChevronDown />
      </button>
    </DropdownMenu>
  );
}

/** Offers the channels that exist, and takes a new name too. */
export function ChannelPicker({ label, value = '', onChange }: NameProps): ReactNode {
  const present = useEngine(
    useShallow(({ summary }) => summary?.groups.flatMap(({ available }) => Object.keys(available))),
  );
  const names = [...new Set([...Object.keys(CHANNELS), ...(present ?? [])])].filter(
    (name) => !isHiddenChannel(name),
  );
  return (
    <>
      <TextField label={label} value={value} onChange={onChange} />
      <DropdownMenu
        entries={() =>
          names.map((name) => ({ label: name, checked: name === value, run: () => onChange(name) }))
        }
      >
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
