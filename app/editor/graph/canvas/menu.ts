// The menu of whatever was right-clicked.
import { Palette, Pencil, Trash2 } from 'lucide-react';

import { commandEntry, type MenuEntry } from '../../ui/Menu.tsx';
import { colorFrames, startRenaming } from '../actions/items.ts';
import { reshapeSheet } from '../actions/open.ts';
import { selectedCard, selectedKeys, selectedWires } from '../actions/selection.ts';
import { removeExposed } from '../edits/boxes.ts';
import { BOX_INPUTS, isTerminal, NEW_PORT } from '../edits/sheet.ts';
import { isFrameKey } from '../model/scene.ts';

const FRAME_COLORS = {
  Grey: undefined,
  Red: '#e0606a',
  Orange: '#e8955a',
  Yellow: '#e0c050',
  Green: '#5fbf8a',
  Blue: '#5aa9ff',
  Violet: '#a58cff',
};

function commands(...names: string[]): MenuEntry[] {
  return names.map((name) => commandEntry(`graph.${name}`)).filter(({ disabled }) => !disabled);
}

function exposedPortEntries(terminal: string, name: string | undefined): MenuEntry[] {
  if (name === undefined || name === NEW_PORT) return [];
  const side = terminal === BOX_INPUTS ? 'inputs' : 'outputs';
  const remove = (): void => reshapeSheet('Remove port', (sheet) => removeExposed(sheet, side, name));
  return [
    { label: 'Rename port', icon: Pencil, run: () => startRenaming(`${terminal}.${name}`) },
    { label: 'Remove port', icon: Trash2, run: remove },
  ];
}

function sectionsFor(port: string | undefined): MenuEntry[][] {
  const card = selectedCard();
  if (card && isTerminal(card.id)) return [exposedPortEntries(card.id, port), commands('wire', 'leave')];
  if (selectedKeys().length === 0 && selectedWires().length > 0) {
    return [[{ ...commandEntry('graph.add'), label: 'Insert node…' }, ...commands('reroute', 'delete')]];
  }
  const colors = Object.entries(FRAME_COLORS).map(([label, color]) => ({
    label,
    run: () => colorFrames(color),
  }));
  return [
    commands('enter', 'expand', 'saveBox'),
    [
      ...commands('rename', 'bypass', 'ports', 'wire', 'earlier', 'later'),
      selectedKeys().some(isFrameKey) && { label: 'Colour', icon: Palette, entries: colors },
    ],
    commands('collapse', 'frame'),
    commands('cut', 'copy', 'duplicate', 'delete'),
  ];
}

/** `port` is the port under the pointer, if there is one. */
export function canvasMenu(port: string | undefined): MenuEntry[] {
  const sections = sectionsFor(port).filter((entries) => entries.some(Boolean));
  return sections.flatMap((entries, index) => (index > 0 ? ['separator' as const, ...entries] : entries));
}
