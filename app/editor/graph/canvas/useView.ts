// Panning and zooming: each sheet opens where it was left, or else fitted to the panel.
import { getViewportForBounds, useReactFlow, useReactFlowStoreApi, useViewportStore } from '@xyflow/react';
import { useCallback, useEffect, useMemo, type RefObject } from 'react';

import type { Point } from '../../../../engine/graph/document/types.ts';
import type { NetworkAddress } from '../../edits/network.ts';
import { useDocument } from '../../store/document.ts';
import { useSession } from '../../store/session.ts';
import { openScene } from '../actions/open.ts';
import { centerOf, holds, holdsPoint, unionOf } from '../model/geometry.ts';
import { connectView, useCanvas, type CanvasView } from '../state.ts';

export const MIN_ZOOM = 0.1;
export const MAX_ZOOM = 2;
const READABLE_ZOOM = 0.7;
const MARGIN = 24;

/** For the sheets that the artist has panned or zoomed. The others stay fitted as the panel changes size. */
const keptViews = new Map<string, { center: Point; zoom: number }>();
/** The sheet that the view was last placed for, and whether it is being placed just now. */
const placing = { key: '', isBusy: false };
let pointer: Point | undefined;

useDocument.subscribe(({ generation }, before) => generation !== before.generation && keptViews.clear());

export function notePointer(screen: Point | undefined): void {
  pointer = screen;
}

function sheetKey(network: NetworkAddress | null = useSession.getState().network ?? null): string {
  return JSON.stringify([useDocument.getState().generation, network]);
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

export function useView(element: RefObject<HTMLElement | null>): void {
  const flow = useReactFlow();
  const { viewportStore } = useReactFlowStoreApi();
  const view = useMemo(() => createView(element, flow), [element, flow]);
  const size = useViewportStore(({ width, height }) => `${width} ${height}`);
  const generation = useDocument((state) => state.generation);
  const network = useSession((state) => state.network);
  const revealed = useCanvas((state) => state.revealed);

  const keep = useCallback(() => {
    keptViews.set(sheetKey(), { center: centerOf(view.visible()), zoom: flow.getZoom() });
  }, [flow, view]);

  useEffect(() => {
    connectView(view);
    const stop = viewportStore.subscribe(({ transform }, before) => {
      const isMoved = transform !== before.transform && !placing.isBusy && placing.key === sheetKey();
      if (isMoved && element.current) keep();
    });
    return () => {
      stop();
      connectView(undefined);
      placing.key = '';
    };
  }, [element, view, keep, viewportStore]);

  useEffect(() => {
    if (!flow.viewportInitialized) return;
    // The first node makes a set, and must stay where it was put.
    if (network && placing.key === sheetKey(null)) keep();
    const kept = keptViews.get(sheetKey());
    const bounds = unionOf(openScene().bounds.values());
    Object.assign(placing, { key: sheetKey(), isBusy: true });
    if (kept) void flow.setCenter(...kept.center, { zoom: kept.zoom });
    else if (bounds) view.fit(bounds);
    else void flow.setViewport({ x: 0, y: 0, zoom: 1 });
    placing.isBusy = false;
  }, [flow, view, keep, size, generation, network]);

  useEffect(() => {
    const bounds = revealed && openScene().bounds.get(revealed.key);
    if (!bounds || !flow.viewportInitialized) return;
    const isPlain = flow.getZoom() >= READABLE_ZOOM && holds(view.visible(), bounds);
    if (!isPlain) void flow.setCenter(...centerOf(bounds), { zoom: Math.max(flow.getZoom(), READABLE_ZOOM) });
    // The list that asked for this has gone behind the canvas, and taken the focus with it.
    if (document.activeElement === document.body) view.focus();
    useCanvas.setState({ revealed: undefined });
  }, [flow, view, revealed]);
}
