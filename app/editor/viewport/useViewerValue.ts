import { useCallback, useSyncExternalStore } from 'react';

import type { Viewer, ViewerEvents } from '../../viewer/index.ts';

const EVENTS: (keyof ViewerEvents)[] = ['camera', 'resize', 'draw'];

/** Something that can be read from a viewer, and written as JSON. The component renders only when it changes. */
export function useViewerValue<Value>(viewer: Viewer, read: (viewer: Viewer) => Value): Value {
  const subscribe = useCallback(
    (listener: () => void) => {
      for (const type of EVENTS) viewer.addEventListener(type, listener);
      return () => EVENTS.forEach((type) => viewer.removeEventListener(type, listener));
    },
    [viewer],
  );
  const text = useSyncExternalStore(subscribe, () => JSON.stringify([read(viewer)]));
  return JSON.parse(text)[0];
}
