import type { PointerEvent as ReactPointerEvent } from 'react';

import { beginGesture, cancelGesture, endGesture } from '../store/document.ts';

interface DragHandlers {
  /** Pixels that the pointer must travel before a press is a drag. */
  threshold?: number;
  /** With the distance from the press, in pixels. */
  move?: (dx: number, dy: number, event: PointerEvent) => void;
  /** The press was let go without becoming a drag. */
  click?: () => void;
  /** After a drag, unless Escape took it back. */
  drop?: () => void;
  /** However it ended. */
  finish?: () => void;
}

/** Follows a press until it is let go. The edits made on the way are one undo step, and Escape cancels them. */
export function drag(press: ReactPointerEvent, { threshold = 3, ...handlers }: DragHandlers): void {
  const { clientX, clientY } = press;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let isDragging = threshold === 0;
  if (isDragging) beginGesture();

  const stop = (isCancelled: boolean): void => {
    listening.abort();
    if (isDragging && isCancelled) cancelGesture();
    else if (isDragging) {
      endGesture();
      handlers.drop?.();
    } else if (!isCancelled) handlers.click?.();
    handlers.finish?.();
  };
  const onMove = (event: PointerEvent): void => {
    const [dx, dy] = [event.clientX - clientX, event.clientY - clientY];
    if (!isDragging && Math.hypot(dx, dy) < threshold) return;
    if (!isDragging) beginGesture();
    isDragging = true;
    handlers.move?.(dx, dy, event);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    stop(true);
  };
  window.addEventListener('pointermove', onMove, options);
  window.addEventListener('pointerup', () => stop(false), options);
  window.addEventListener('pointercancel', () => stop(true), options);
  window.addEventListener('keydown', onKeyDown, options);
}
