import './GraphPanel.css';

import { ReactFlowProvider } from '@xyflow/react';
import type { ReactNode } from 'react';

import { Canvas } from './canvas/Canvas.tsx';
import { Surface } from './canvas/Surface.tsx';
import { EmptyHint, SelectionAnnouncer, WireHint } from './Hints.tsx';
import { SearchList } from './SearchList.tsx';
import { Toolbar } from './Toolbar.tsx';
import { WireProbe } from './WireProbe.tsx';

export function GraphPanel(): ReactNode {
  return (
    <ReactFlowProvider>
      <Toolbar />
      <Surface>
        <Canvas />
        <EmptyHint />
        <WireHint />
      </Surface>
      <SearchList />
      <WireProbe />
      <SelectionAnnouncer />
    </ReactFlowProvider>
  );
}
