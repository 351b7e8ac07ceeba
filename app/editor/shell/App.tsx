import './App.css';

import { Tooltip } from 'radix-ui';
import type { ReactNode } from 'react';

import { Toaster } from '../ui/Toaster.tsx';
import { Dock } from './Dock.tsx';

export function App(): ReactNode {
  return (
    <Tooltip.Provider delayDuration={500} disableHoverableContent>
      <div className="app">
        <Dock />
      </div>
      <Toaster />
    </Tooltip.Provider>
  );
}
