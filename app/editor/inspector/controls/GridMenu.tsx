import { ChevronDown } from 'lucide-react';
import { useState, type ReactNode } from 'react';

import { networkAt } from '../../edits/network.ts';
import type { Slot } from '../../edits/params.ts';
import { outputFeeding } from '../../graph/model/origin.ts';
import { registry } from '../../store/declarations.ts';
import { currentGraph, useDocument } from '../../store/document.ts';
import { currentEngine } from '../../store/engine.ts';
import { currentFrame } from '../../store/playback.ts';
import { IconButton } from '../../ui/Button.tsx';
import { DropdownMenu, type MenuEntry } from '../../ui/Menu.tsx';
import { nameEntries } from './nameEntries.ts';

const LISTS = ['grids', 'attributes'];

interface GridMenuProps {
  slot: Slot & { kind: 'node' };
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/** Inputs such as `grid` and `colorGrid` name one of the grids in the node's field, and the `LISTS` any number. */
export function namesGrids(slot: Slot): slot is GridMenuProps['slot'] {
  return slot.kind === 'node' && (/^(grid|\w+Grid)$/.test(slot.name) || LISTS.includes(slot.name));
}

/** Lists what is on the wire into the node's Field. That is asked as the menu opens, since it simulates a frame again. */
export function GridMenu({ slot: { network, id, name }, label, value, onChange }: GridMenuProps): ReactNode {
  const to = `${id}.field`;
  const isWired = useDocument(({ graph }) => networkAt(graph, network)?.wires.some((wire) => wire[1] === to));
  const [grids, setGrids] = useState<string[]>();
  if (!isWired) return undefined;

  const read = async (): Promise<void> => {
    setGrids(undefined);
    const output = outputFeeding(currentGraph(), registry, network, to);
    const probe =
      output &&
      (await currentEngine()
        ?.probe(output, currentFrame())
        .catch(() => undefined));
    setGrids([...new Set(probe?.contents?.flatMap(({ grid }) => grid || []))]);
  };
  const entries = (): MenuEntry[] => {
    if (!grids?.length)
      return [{ label: grids ? 'No grids flow in at this frame' : 'Reading…', disabled: true }];
    return nameEntries(grids, value, LISTS.includes(name), onChange);
  };
  return (
    <DropdownMenu entries={entries} onOpen={() => void read()}>
      <IconButton icon={ChevronDown} label={`Choose ${label}`} />
    </DropdownMenu>
  );
}
