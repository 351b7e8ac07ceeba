import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';

import { builtInChannel, CHANNELS, isHiddenChannel } from '../../../../engine/particles/channels.ts';
import type { Slot } from '../../edits/params.ts';
import { CHANNEL_PORTS, namesGiven } from '../../edits/references.ts';
import { registry } from '../../store/declarations.ts';
import { currentGraph } from '../../store/document.ts';
import { useEngine } from '../../store/engine.ts';
import { IconButton } from '../../ui/Button.tsx';
import { DropdownMenu, type MenuEntry } from '../../ui/Menu.tsx';
import { nameEntries } from './nameEntries.ts';

/** The graph's own channels. One that a node only names counts too, since the frame on show may come before it is written. */
export function customChannels(): string[] {
  const present = useEngine.getState().summary?.groups.flatMap(({ available }) => Object.keys(available));
  const named = namesGiven(currentGraph(), registry, CHANNEL_PORTS);
  return [...new Set([...(present ?? []), ...named])].filter((name) => !builtInChannel(name)).sort();
}

/** Texts such as `channel` and `radiusChannel` name one channel or none, and `channels` any number. */
export function namesChannels(slot: Slot): boolean {
  return slot.kind === 'node' && /^(channels?|\w+Channel)$/.test(slot.name);
}

interface ChannelMenuProps {
  slot: Slot;
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function ChannelMenu({ slot, label, value, onChange }: ChannelMenuProps): ReactNode {
  const entries = (): MenuEntry[] => {
    const names = [...customChannels(), ...Object.keys(CHANNELS)].filter((name) => !isHiddenChannel(name));
    return nameEntries(names, value, slot.name === 'channels', onChange);
  };
  return (
    <DropdownMenu entries={entries}>
      <IconButton icon={ChevronDown} label={`Choose ${label}`} />
    </DropdownMenu>
  );
}
