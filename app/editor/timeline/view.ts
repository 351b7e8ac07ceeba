// The stretch of frames that the timeline and the curve editor show.
import { useMemo, type WheelEvent } from 'react';
import { create } from 'zustand';

import { LIMITS } from '../../../engine/limits.ts';
import { useDocument } from '../store/document.ts';
import { clamp, shareOf, valueAtShare, type Range } from '../ui/scale.ts';

const MARGIN = 0.015;
const FEWEST_FRAMES = 4;
const ZOOM_PER_PIXEL = 1.002;

/** With no `zoomed` stretch, the view follows the graph's range. */
export const useZoom = create<{ zoomed?: Range }>(() => ({}));

export function fitView(): void {
  useZoom.setState({ zoomed: undefined });
}

useDocument.subscribe(({ graph, generation }, before) => {
  if (generation !== before.generation || graph.settings.frames !== before.graph.settings.frames) fitView();
});

export function useView(): Range {
  const [first, last] = useDocument(({ graph }) => graph.settings.frames);
  const zoomed = useZoom((state) => state.zoomed);
  const margin = Math.max(0.5, MARGIN * (last - first));
  return useMemo(() => zoomed ?? [first - margin, last + margin], [zoomed, first, last, margin]);
}

export function frameAtX(x: number, element: Element, view: Range): number {
  const { left, right } = element.getBoundingClientRect();
  return valueAtShare(shareOf(x, [left, right]), view);
}

/** Where a frame is, for `left`. */
export function percentOf(frame: number, view: Range): string {
  return `${100 * shareOf(frame, view)}%`;
}

export function stretchOf([first, last]: Range, view: Range): { left: string; width: string } {
  return { left: percentOf(first, view), width: percentOf(view[0] + last - first, view) };
}

/** The wheel zooms about the pointer. Sideways, or with Shift, it pans. */
export function turnWheel(
  { deltaX, deltaY, shiftKey, clientX, currentTarget }: WheelEvent,
  view: Range,
): void {
  const span = view[1] - view[0];
  if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) {
    const shift = ((deltaX + deltaY) / currentTarget.clientWidth) * span;
    return useZoom.setState({ zoomed: [view[0] + shift, view[1] + shift] });
  }
  const pivot = frameAtX(clientX, currentTarget, view);
  const factor = clamp(span * ZOOM_PER_PIXEL ** deltaY, FEWEST_FRAMES, 2 * LIMITS.frame) / span;
  useZoom.setState({ zoomed: [pivot + (view[0] - pivot) * factor, pivot + (view[1] - pivot) * factor] });
}
