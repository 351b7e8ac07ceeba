import './App.css';

import { Tooltip } from 'radix-ui';
import type { ReactNode } from 'react';

import { Dialogs } from '../ui/prompts.tsx';
import { Toaster } from '../ui/Toaster.tsx';
import { Dock } from './Dock.tsx';
import { MenuBar } from './MenuBar.tsx';
import { StatusBar } from './StatusBar.tsx';

export function App(): ReactNode {
  return (
    <Tooltip.Provider delayDuration={500} disableHoverableContent>
      <div className="app">
        <MenuBar />
        <Dock />
        <StatusBar />
      </div>
      <Dialogs />
      <Toaster />
    </Tooltip.Provider>
  );
}
