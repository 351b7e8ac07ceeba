// Panning and zooming: each sheet opens where it was left, or else fitted to the panel.
import { getViewportForBounds, useReactFlow, useViewportStore, type Viewport } from '@xyflow/react';
import { useEffect, useMemo, type RefObject } from 'react';

import type { Point } from '../../../../engine/graph/document/types.ts';
import { useDocument } from '../../store/document.ts';
import { useSession } from '../../store/session.ts';
import { openScene } from '../actions/open.ts';
import { centerOf, holdsPoint, unionOf } from '../model/geometry.ts';
import { connectView, useCanvas, type CanvasView } from '../state.ts';

export const MIN_ZOOM = 0.1;
export const MAX_ZOOM = 2;
const READABLE_ZOOM = 0.8;
const MARGIN = 24;

/** Only for sheets that the artist has worked on. The others stay fitted as the panel changes size. */
const viewports = new Map<string, Viewport>();
let pointer: Point | undefined;

export function notePointer(screen: Point | undefined): void {
  pointer = screen;
}

function sheetKey(): string {
  return JSON.stringify([useDocument.getState().generation, useSession.getState().network ?? 'none']);
}

function createView(
  element: RefObject<HTMLElement | null>,
  flow: ReturnType<typeof useReactFlow>,
): CanvasView {
  const frame = (): DOMRect => element.current!.getBoundingClientRect();
  const view: CanvasView = {
    toSheet([x, y]) {
      const point = flow.screenToFlowPosition({ x, y });
      return [point.x, point.y];
    },
    toScreen([x, y]) {
      const point = flow.flowToScreenPosition({ x, y });
      return [point.x, point.y];
    },
    visible() {
      const { x, y, zoom } = flow.getViewport();
      return [-x / zoom, -y / zoom, frame().width / zoom, frame().height / zoom];
    },
    pointer() {
      const { x, y, width, height } = frame();
      return pointer && holdsPoint([x, y, width, height], pointer) ? view.toSheet(pointer) : undefined;
    },
    fit([x, y, width, height]) {
      const [across, down] = [frame().width, frame().height];
      void flow.setViewport(
        getViewportForBounds({ x, y, width, height }, across, down, MIN_ZOOM, 1, `${MARGIN}px`),
      );
    },
    show(bounds) {
      const [visible, zoom] = [view.visible(), flow.getZoom()];
      if (bounds[2] > visible[2] || bounds[3] > visible[3]) return view.fit(bounds);
      const start = (axis: 0 | 1): number => {
        const margin = Math.min(MARGIN / zoom, (visible[axis + 2] - bounds[axis + 2]) / 2);
        const [least, most] = [bounds[axis] + bounds[axis + 2] - visible[axis + 2], bounds[axis]];
        if (visible[axis] < least) return least + margin;
        return visible[axis] > most ? most - margin : visible[axis];
      };
      void flow.setViewport({ x: -start(0) * zoom, y: -start(1) * zoom, zoom });
    },
    zoomBy: (factor) => void flow.zoomTo(flow.getZoom() * factor),
    focus: () => element.current?.focus({ preventScroll: true }),
  };
  return view;
}

/** Gives the function that marks the view as the artist's own, to be kept. */
export function useView(element: RefObject<HTMLElement | null>): () => void {
  const flow = useReactFlow();
  const view = useMemo(() => createView(element, flow), [element, flow]);
  const size = useViewportStore(({ width, height }) => `${width} ${height}`);
  const generation = useDocument((state) => state.generation);
  const network = useSession((state) => state.network);
  const revealed = useCanvas((state) => state.revealed);
  const keep = useMemo(() => () => void viewports.set(sheetKey(), flow.getViewport()), [flow]);

  useEffect(() => {
    connectView(view);
    return () => connectView(undefined);
  }, [view]);

  useEffect(() => {
    // The first node makes a set, and must stay where it was put.
    const blank = JSON.stringify([generation, 'none']);
    const kept = viewports.get(sheetKey()) ?? viewports.get(blank);
    const bounds = unionOf(openScene().bounds.values());
    if (kept) void flow.setViewport(kept);
    else if (bounds) view.fit(bounds);
    else void flow.setViewport({ x: 0, y: 0, zoom: 1 });
    if (network && viewports.delete(blank)) keep();
  }, [flow, view, keep, size, generation, network]);

  useEffect(() => {
    const bounds = revealed && openScene().bounds.get(revealed.key);
    if (!bounds || !flow.viewportInitialized) return;
    void flow.setCenter(...centerOf(bounds), { zoom: Math.max(flow.getZoom(), READABLE_ZOOM) });
    keep();
    view.focus();
    useCanvas.setState({ revealed: undefined });
  }, [flow, view, keep, revealed]);

  return keep;
}

/** Follows the view of a sheet that has been marked. */
export function noteViewport(viewport: Viewport): void {
  if (viewports.has(sheetKey())) viewports.set(sheetKey(), viewport);
}
