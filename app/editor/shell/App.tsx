import './App.css';

import type { ReactNode } from 'react';

import { Dialogs } from '../ui/prompts.tsx';
import { Toaster } from '../ui/Toaster.tsx';
import { TooltipLayer } from '../ui/Tooltip.tsx';
import { Dock } from './Dock.tsx';
import { MenuBar } from './MenuBar.tsx';
import { StatusBar } from './StatusBar.tsx';

export function App(): ReactNode {
  return (
    <>
      <div className="app">
        <MenuBar />
        <Dock />
        <StatusBar />
      </div>
      <Dialogs />
      <Toaster />
      <TooltipLayer />
    </>
  );
}
