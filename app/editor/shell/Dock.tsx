import 'dockview-react/dist/styles/dockview.css';
import './Dock.css';

import { DockviewReact, type DockviewTheme, type IDockviewPanelProps } from 'dockview-react';
import { Suspense, useCallback, useSyncExternalStore, type ReactNode } from 'react';

import { connectDock } from './docking.ts';
import { PanelBoundary } from './PanelBoundary.tsx';
import { PANELS } from './panels.ts';

const THEME: DockviewTheme = { name: 'spindrift', className: 'dock-theme', colorScheme: 'dark' };

function PanelFrame({ api }: IDockviewPanelProps): ReactNode {
  const { id, title, Content } = PANELS.find((panel) => panel.id === api.id)!;
  const subscribe = useCallback(
    (listener: () => void) => {
      const subscription = api.onDidVisibilityChange(listener);
      return () => subscription.dispose();
    },
    [api],
  );
  const isVisible = useSyncExternalStore(subscribe, () => api.isVisible);
  return (
    <section className="panel" data-panel={id} aria-label={title} tabIndex={-1}>
      <PanelBoundary>
        <Suspense>{isVisible && <Content />}</Suspense>
      </PanelBoundary>
    </section>
  );
}

function NoPanels(): ReactNode {
  return <p className="empty-state">Every panel is closed. The Window menu opens them again.</p>;
}

const COMPONENTS = Object.fromEntries(PANELS.map(({ id }) => [id, PanelFrame]));

export function Dock(): ReactNode {
  return (
    <main className="dock">
      <DockviewReact
        theme={THEME}
        components={COMPONENTS}
        watermarkComponent={NoPanels}
        floatingGroupBounds="boundedWithinViewport"
        onReady={({ api }) => connectDock(api, PANELS)}
      />
    </main>
  );
}
