import { Keyboard, Search } from 'lucide-react';

import { showPalette } from './Palette.tsx';
import type { Command } from './registry.ts';
import { showShortcuts } from './ShortcutSheet.tsx';

export const helpCommands: Command[] = [
  {
    id: 'help.palette',
    label: 'Find a command…',
    menu: 'Help',
    icon: Search,
    keys: ['Mod+K'],
    whileTyping: true,
    run: showPalette,
  },
  {
    id: 'help.shortcuts',
    label: 'Keyboard shortcuts',
    menu: 'Help',
    icon: Keyboard,
    keys: ['?'],
    run: showShortcuts,
  },
];
