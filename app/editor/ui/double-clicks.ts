// In a dialog one click is enough, but people double-click files and pictures. By the second click the
// item is gone, and whatever has taken its place must not get it.

const DIALOG = '[role=dialog]';
/** Pointer events do not count clicks, so they are told by these. */
const MILLISECONDS = 500;
const PIXELS = 3;

export function absorbSecondClicks(): void {
  let first: MouseEvent | undefined;
  const isSecond = (event: MouseEvent): boolean => {
    if (!first || (first.target as Element).isConnected) return false;
    if (!event.type.startsWith('pointer')) return event.detail > 1;
    const moved = Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY);
    return moved <= PIXELS && event.timeStamp - first.timeStamp < MILLISECONDS;
  };
  const watch = (event: MouseEvent): void => {
    if (isSecond(event)) {
      event.stopImmediatePropagation();
      if (event.type === 'mousedown') event.preventDefault();
    } else if (event.type === 'click') {
      first = event.target instanceof Element && event.target.closest(DIALOG) ? event : undefined;
    }
  };
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'dblclick'] as const) {
    window.addEventListener(type, watch, true);
  }
}
