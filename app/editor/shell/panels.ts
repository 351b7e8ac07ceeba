import { Box, Gauge, Table2, TriangleAlert, Workflow, type LucideIcon } from 'lucide-react';
import { lazy, type ComponentType } from 'react';

/** The five places of the default layout. Panels with the same home are tabs, and the first is in front. */
export type Home = 'left' | 'top' | 'middle' | 'right' | 'bottom';

export interface Panel {
  id: string;
  title: string;
  icon: LucideIcon;
  home: Home;
  /** Takes no props, and fills a flex column. It is unmounted while its tab is behind another. */
  Content: ComponentType;
}

export function panel(
  title: string,
  icon: LucideIcon,
  home: Home,
  load: () => Promise<ComponentType>,
): Panel {
  const Content = lazy(async () => ({ default: await load() }));
  return { id: title.toLowerCase(), title, icon, home, Content };
}

export const PANELS: readonly Panel[] = [
  // top
  panel('Viewport', Box, 'top', async () => (await import('../viewport/ViewportPanel.tsx')).ViewportPanel),

  // middle
  panel('Graph', Workflow, 'middle', async () => (await import('../graph/GraphPanel.tsx')).GraphPanel),
  panel(
    'Spreadsheet',
    Table2,
    'middle',
    async () => (await import('../spreadsheet/SpreadsheetPanel.tsx')).SpreadsheetPanel,
  ),
  panel(
    'Profiler',
    Gauge,
    'middle',
    async () => (await import('../profiler/ProfilerPanel.tsx')).ProfilerPanel,
  ),
  panel(
    'Problems',
    TriangleAlert,
    'middle',
    async () => (await import('../problems/ProblemsPanel.tsx')).ProblemsPanel,
  ),

  // bottom
];
