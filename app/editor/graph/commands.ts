import {
  ArrowDownToLine,
  ArrowUpToLine,
  Cable,
  ClipboardPaste,
  Copy,
  CopyPlus,
  Download,
  EyeOff,
  Focus,
  Frame,
  LogIn,
  LogOut,
  Map as MapIcon,
  Network,
  Package,
  PackageOpen,
  Pencil,
  Plus,
  Scissors,
  Search,
  StickyNote,
  Trash2,
  Upload,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';

import type { Command } from '../commands/registry.ts';
import { currentGraph } from '../store/document.ts';
import { writePreference } from '../store/preferences.ts';
import { selectedNodeIds, useSession } from '../store/session.ts';
import { searchNodes } from './actions/adding.ts';
import {
  collapseSelection,
  enterBox,
  expandBox,
  importBox,
  leaveTo,
  removeUnusedBoxes,
  saveBox,
} from './actions/boxes.ts';
import { copySelection, cutSelection, paste } from './actions/clipboard.ts';
import { searchGraph } from './actions/find.ts';
import * as items from './actions/items.ts';
import { openScene } from './actions/open.ts';
import { searchPorts, searchWireEnds, searchWires } from './actions/ports.ts';
import {
  selectedCard,
  selectedItems,
  selectedKeys,
  selectedWires,
  selectKeys,
  selectNeighbor,
  selectNothing,
} from './actions/selection.ts';
import { unusedBoxes } from './edits/boxes.ts';
import { isTerminal } from './edits/sheet.ts';
import { canvasView, useCanvas } from './state.ts';

type Details = Omit<Command, 'id' | 'label' | 'menu' | 'section' | 'panel' | 'run'>;
type Entry = [name: string, label: string, run: Command['run'], details?: Details];

function section(menu: Command['menu'], name: string, entries: Entry[]): Command[] {
  return entries.map(([id, label, run, details]) => {
    return { id: `graph.${id}`, label, menu, section: name, panel: 'graph', run, ...details };
  });
}

const hasAnything = (): boolean => openScene().bounds.size > 0;
const hasSelection = (): boolean => selectedKeys().length > 0;
const hasItems = (): boolean => selectedKeys().some((key) => !isTerminal(key));
const hasNodes = (): boolean => selectedNodeIds().length > 0;
const hasCard = (): boolean => selectedCard() !== undefined;
const hasBox = (): boolean => selectedCard()?.kind === 'box';
const hasView = (): boolean => canvasView() !== undefined;
const depth = (): number => useSession.getState().network?.instances.length ?? 0;
const onCard = (action: (id: string) => unknown) => () => action(selectedCard()!.id);

function nudge(name: string, right: number, down: number): Entry {
  const details = { keys: [`Mod+Arrow${name}`], enabled: hasSelection, repeats: true, submenu: 'Nudge' };
  return [`nudge${name}`, `Nudge ${name.toLowerCase()}`, () => items.nudgeSelection(right, down), details];
}

function toggleMinimap(): void {
  useCanvas.setState(({ minimap }) => ({ minimap: !minimap }));
  writePreference('minimap', useCanvas.getState().minimap);
}

const editing = [
  section('Edit', 'clipboard', [
    ['cut', 'Cut', cutSelection, { icon: Scissors, keys: ['Mod+X'], enabled: hasItems }],
    ['copy', 'Copy', copySelection, { icon: Copy, keys: ['Mod+C'], enabled: hasItems }],
    ['paste', 'Paste', paste, { icon: ClipboardPaste, keys: ['Mod+V'] }],
    [
      'duplicate',
      'Duplicate',
      items.duplicateSelection,
      { icon: CopyPlus, keys: ['Mod+D', 'Shift+D'], enabled: hasItems },
    ],
    [
      'delete',
      'Delete',
      items.deleteSelection,
      {
        icon: Trash2,
        keys: ['Delete', 'Backspace'],
        enabled: () => hasItems() || selectedWires().length > 0,
      },
    ],
  ]),
  section('Edit', 'selection', [
    [
      'selectAll',
      'Select all nodes',
      () => selectKeys([...openScene().bounds.keys()]),
      { keys: ['Mod+A'], enabled: hasAnything },
    ],
    ['selectNone', 'Select nothing', selectNothing, { keys: ['Escape'] }],
    [
      'next',
      'Select next node',
      () => selectNeighbor(1),
      { keys: [']', 'PageDown'], enabled: hasAnything, repeats: true },
    ],
    [
      'previous',
      'Select previous node',
      () => selectNeighbor(-1),
      { keys: ['[', 'PageUp'], enabled: hasAnything, repeats: true },
    ],
    [
      'extend',
      'Add next node to selection',
      () => selectNeighbor(1, true),
      { keys: ['}', 'Shift+PageDown'], enabled: hasAnything },
    ],
  ]),
  section('Edit', 'nudge', [
    nudge('Left', -1, 0),
    nudge('Right', 1, 0),
    nudge('Up', 0, -1),
    nudge('Down', 0, 1),
  ]),
];

const building = [
  section('Graph', 'add', [
    ['add', 'Add node…', () => searchNodes(), { icon: Plus, keys: ['Tab', 'Shift+A'] }],
    ['note', 'Add note', () => items.newNote(), { icon: StickyNote, keys: ['N'] }],
    ['frame', 'Add frame', () => items.newFrame(), { icon: Frame, keys: ['Shift+F'] }],
    [
      'reroute',
      'Add reroute dot to wire',
      () => items.newReroute(selectedWires()[0]),
      { keys: ['R'], enabled: () => selectedWires().length === 1 },
    ],
  ]),
  section('Graph', 'node', [
    [
      'rename',
      'Rename',
      () => items.startRenaming(selectedKeys().findLast((key) => !isTerminal(key))!),
      { icon: Pencil, keys: ['F2'], enabled: () => hasItems() && selectedCard()?.kind !== 'dot' },
    ],
    ['bypass', 'Bypass', items.bypassSelection, { icon: EyeOff, keys: ['B', 'M'], enabled: hasNodes }],
    [
      'ports',
      'Show or hide ports…',
      onCard(searchPorts),
      { keys: ['P'], enabled: () => selectedCard()?.kind === 'node' },
    ],
    ['wire', 'Wire a port…', onCard(searchWireEnds), { icon: Cable, keys: ['W'], enabled: hasCard }],
    ['wires', 'Select a wire…', onCard(searchWires), { keys: ['Shift+W'], enabled: hasCard }],
    [
      'earlier',
      'Run earlier',
      () => items.shiftSelection(-1),
      { icon: ArrowUpToLine, keys: ['Alt+ArrowUp'], enabled: hasNodes },
    ],
    [
      'later',
      'Run later',
      () => items.shiftSelection(1),
      { icon: ArrowDownToLine, keys: ['Alt+ArrowDown'], enabled: hasNodes },
    ],
  ]),
  section('Graph', 'boxes', [
    [
      'collapse',
      'Collapse to black box',
      collapseSelection,
      { icon: Package, keys: ['Mod+G'], enabled: () => selectedItems().nodes.length > 0 },
    ],
    [
      'expand',
      'Expand black box',
      onCard(expandBox),
      { icon: PackageOpen, keys: ['Mod+Shift+G'], enabled: hasBox },
    ],
    ['enter', 'Enter black box', onCard(enterBox), { icon: LogIn, keys: ['Enter', 'I'], enabled: hasBox }],
    [
      'leave',
      'Leave black box',
      () => leaveTo(depth() - 1),
      { icon: LogOut, keys: ['U'], enabled: () => depth() > 0 },
    ],
    ['saveBox', 'Save black box to a file', onCard(saveBox), { icon: Download, enabled: hasBox }],
    ['importBox', 'Add black box from a file…', () => importBox(), { icon: Upload }],
    [
      'prune',
      'Remove unused black boxes',
      removeUnusedBoxes,
      { enabled: () => unusedBoxes(currentGraph()).length > 0 },
    ],
  ]),
];

const viewing = section('Graph', 'view', [
  ['find', 'Find node…', searchGraph, { icon: Search, keys: ['Mod+F'] }],
  ['arrange', 'Arrange nodes', items.arrangeSelection, { icon: Network, keys: ['L'], enabled: hasAnything }],
  [
    'fit',
    'Fit nodes in view',
    () => items.fitView(selectedKeys()),
    { icon: Focus, keys: ['F'], enabled: hasView },
  ],
  [
    'zoomIn',
    'Zoom in',
    () => canvasView()!.zoomBy(1.25),
    { icon: ZoomIn, keys: ['='], enabled: hasView, repeats: true },
  ],
  [
    'zoomOut',
    'Zoom out',
    () => canvasView()!.zoomBy(0.8),
    { icon: ZoomOut, keys: ['-'], enabled: hasView, repeats: true },
  ],
  [
    'minimap',
    'Minimap',
    toggleMinimap,
    { icon: MapIcon, keys: ['O'], checked: () => useCanvas.getState().minimap },
  ],
]);

export const graphCommands: readonly Command[] = [...editing, ...building, viewing].flat();
