import {
  FileDown,
  FilePlus,
  FileUp,
  FolderOpen,
  History,
  LayoutGrid,
  Link,
  Package,
  RefreshCw,
  Save,
} from 'lucide-react';

import { GRAPH_EXTENSION } from '../../project.ts';
import type { Command } from '../commands/registry.ts';
import { showStartScreen } from '../start/StartScreen.tsx';
import { currentGraph } from '../store/document.ts';
import { toast } from '../ui/toasts.ts';
import { assetPatterns, forgetAssets, gatherAssets } from './assets.ts';
import { chooseAndImport } from './drop.ts';
import { showExportDialog } from './ExportDialog.tsx';
import { chooseAndOpen, openNew, PACK_EXTENSION } from './open.ts';
import { writePack } from './pack.ts';
import { offerRecovery } from './RecoveryDialog.tsx';
import { save, saveAs } from './save.ts';
import { shareLink } from './ShareDialog.tsx';
import { stemOf, useFile } from './state.ts';
import { download } from './transfer.ts';

async function savePack(): Promise<void> {
  const graph = currentGraph();
  const pack = await writePack({
    name: stemOf() + GRAPH_EXTENSION,
    graph,
    assets: await gatherAssets(graph),
  });
  download(stemOf() + PACK_EXTENSION, pack);
  if (!useFile.getState().location) useFile.setState({ saved: graph });
}

async function recover(): Promise<void> {
  if ((await offerRecovery()) === 'none') toast({ title: 'There is no unsaved work to restore' });
}

const opening = { menu: 'File', section: 'open' } as const;
const saving = { menu: 'File', section: 'save', whileTyping: true } as const;
const sending = { menu: 'File', section: 'send' } as const;

export const fileCommands: Command[] = [
  // Browsers keep Mod+N for themselves.
  { ...opening, id: 'file.new', label: 'New', icon: FilePlus, keys: ['Alt+N'], run: () => openNew() },
  {
    ...opening,
    id: 'file.open',
    label: 'Open…',
    icon: FolderOpen,
    keys: ['Mod+O'],
    whileTyping: true,
    run: chooseAndOpen,
  },
  { ...opening, id: 'file.start', label: 'Examples…', icon: LayoutGrid, run: showStartScreen },
  { ...opening, id: 'file.recover', label: 'Restore unsaved work…', icon: History, run: recover },
  { ...saving, id: 'file.save', label: 'Save', icon: Save, keys: ['Mod+S'], run: save },
  { ...saving, id: 'file.saveAs', label: 'Save as…', keys: ['Mod+Shift+S'], run: saveAs },
  { ...saving, id: 'file.pack', label: 'Save pack', icon: Package, run: savePack },
  { ...sending, id: 'file.link', label: 'Share as a link…', icon: Link, run: shareLink },
  { ...sending, id: 'file.import', label: 'Import…', icon: FileUp, run: chooseAndImport },
  { ...sending, id: 'file.export', label: 'Export…', icon: FileDown, run: showExportDialog },
  {
    id: 'file.reloadAssets',
    label: 'Reload assets',
    menu: 'File',
    icon: RefreshCw,
    enabled: () => assetPatterns(currentGraph()).length > 0,
    run: forgetAssets,
  },
];
