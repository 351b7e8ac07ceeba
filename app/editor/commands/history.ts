import { Redo2, Undo2 } from 'lucide-react';

import { redo, undo, useDocument } from '../store/document.ts';
import type { Command } from './registry.ts';

export const historyCommands: Command[] = [
  {
    id: 'edit.undo',
    get label(): string {
      return ['Undo', useDocument.getState().past.at(-1)?.label].filter(Boolean).join(': ');
    },
    menu: 'Edit',
    icon: Undo2,
    keys: ['Mod+Z'],
    repeats: true,
    enabled: () => useDocument.getState().past.length > 0,
    run: undo,
  },
  {
    id: 'edit.redo',
    get label(): string {
      return ['Redo', useDocument.getState().future.at(-1)?.label].filter(Boolean).join(': ');
    },
    menu: 'Edit',
    icon: Redo2,
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    repeats: true,
    enabled: () => useDocument.getState().future.length > 0,
    run: redo,
  },
];
