// Arranging the panels, and remembering how they were left.
import type { DockviewApi, SerializedDockview } from 'dockview-react';

import { readPreference, writePreference } from '../store/preferences.ts';
import type { Home, Panel } from './panels.ts';

let dock: DockviewApi | undefined;
let panels: readonly Panel[] = [];

/** In this order, the timeline runs under all but the inspector, which has the whole height. */
const DIRECTIONS = { top: 'above', middle: 'below', left: 'left', bottom: 'below', right: 'right' } as const;

function addPanel(api: DockviewApi, { id, title, home }: Panel): void {
  const neighbor = panels.find((other) => other.home === home && api.getPanel(other.id));
  const position = neighbor ? { referencePanel: neighbor.id } : { direction: DIRECTIONS[home] };
  const limits = { minimumWidth: home === 'right' ? 300 : 190, minimumHeight: 84 };
  api.addPanel({ id, title, component: id, position, inactive: neighbor !== undefined, ...limits });
}

export function resetLayout(): void {
  const api = dock;
  if (!api) return;
  api.clear();
  for (const home of Object.keys(DIRECTIONS)) {
    for (const panel of panels) if (panel.home === home) addPanel(api, panel);
  }
  const resize = (home: Home, size: { width?: number; height?: number }): void =>
    api.getPanel(panels.find((panel) => panel.home === home)?.id ?? '')?.group.api.setSize(size);
  const timeline = api.height > 900 ? 152 : 130;
  resize('bottom', { height: timeline });
  resize('right', { width: api.width > 1600 ? 400 : 348 });
  resize('left', { width: 220 });
  resize('top', { height: Math.round((api.height - timeline) * 0.54) });
}

export function connectDock(api: DockviewApi, list: readonly Panel[]): void {
  dock = api;
  panels = list;
  // A layout made for another list of panels would hide the new ones for good.
  const key = `layout:${panels.map(({ id }) => id).join()}`;
  const stored = readPreference<SerializedDockview>(key);
  try {
    if (stored) api.fromJSON(stored);
  } catch {
    api.clear();
  }
  if (api.panels.length === 0) resetLayout();
  api.onDidLayoutChange(() => writePreference(key, api.toJSON()));
}

/** Opens a panel if it is closed, and brings its tab to the front. */
export function showPanel(id: string): void {
  const panel = panels.find((candidate) => candidate.id === id);
  if (!dock || !panel) return;
  if (!dock.getPanel(id)) addPanel(dock, panel);
  const { api } = dock.getPanel(id)!;
  if (dock.hasMaximizedGroup() && !api.isMaximized()) dock.exitMaximizedGroup();
  if (!api.isVisible) api.setActive();
}

/** A panel's code may still be loading. Its frame holds the focus until then. */
function focusWithin(frame: HTMLElement): void {
  const target = (): HTMLElement | null => frame.querySelector('[data-panel-focus]');
  (target() ?? frame).focus();
  if (document.activeElement !== frame) return;
  const watcher = new MutationObserver(() => target()?.focus());
  watcher.observe(frame, { childList: true, subtree: true });
  frame.addEventListener('blur', () => watcher.disconnect(), { once: true });
}

export function focusPanel(id: string): void {
  showPanel(id);
  requestAnimationFrame(() => {
    const frame = document.querySelector<HTMLElement>(`[data-panel="${id}"]`);
    if (frame) focusWithin(frame);
  });
}

export function toggleMaximized(): void {
  if (dock?.hasMaximizedGroup()) return dock.exitMaximizedGroup();
  const hovered = document.querySelector<HTMLElement>('[data-panel]:hover')?.dataset.panel;
  (dock?.getPanel(hovered ?? '') ?? dock?.activePanel)?.api.maximize();
}
