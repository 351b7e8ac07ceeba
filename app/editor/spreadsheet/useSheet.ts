import { useEffect, useState } from 'react';

import { currentEngine, useEngine } from '../store/engine.ts';
import { reportFailure } from '../ui/toasts.ts';
import { columnsOf, type Column } from './columns.ts';
import { sortedOrder } from './sort.ts';

export interface Sorting {
  column: string;
  descending: boolean;
}

/** One group at one frame. */
export interface Sheet {
  group: string;
  frame: number;
  count: number;
  columns: Column[];
  /** How it is sorted, and the particle in each row. Left out, the rows are in the engine's order. */
  sorted?: Sorting & { order: Uint32Array };
}

/** While frames keep coming, the sheet rests this long between them: no one reads faster. */
const REST_MILLISECONDS = 150;

async function readSheet(
  group: string,
  sorting: Sorting | undefined,
  signal: AbortSignal,
): Promise<Sheet | undefined> {
  const { summary } = useEngine.getState();
  const channels = Object.keys(summary?.groups.find(({ id }) => id === group)?.available ?? {});
  const frame = summary && (await currentEngine()?.cachedFrame(summary.frame, channels));
  const data = frame?.groups.find(({ id }) => id === group);
  if (!frame || !data) return undefined;
  const sheet = { group, frame: frame.frame, count: data.count, columns: columnsOf(data) };
  const key = sheet.columns.find(({ name }) => name === sorting?.column);
  if (!key || !sorting) return sheet;
  const order = await sortedOrder(key, data.count, sorting.descending, signal);
  return { ...sheet, sorted: { ...sorting, order } };
}

/** Follows the frame that the viewport shows. The last sheet stays until the next is read and sorted. */
export function useSheet(group: string | undefined, sorting: Sorting | undefined): Sheet | undefined {
  const [sheet, setSheet] = useState<Sheet>();
  useEffect(() => {
    if (group === undefined) return;
    const stopping = new AbortController();
    const { signal } = stopping;
    let isStale = false;
    let isReading = false;
    const refresh = async (): Promise<void> => {
      isStale = true;
      if (isReading) return;
      isReading = true;
      while (isStale && !signal.aborted) {
        isStale = false;
        try {
          const read = await readSheet(group, sorting, signal);
          if (read && !signal.aborted) setSheet(read);
        } catch (error) {
          if (!signal.aborted) reportFailure('The spreadsheet could not read the frame', error);
        }
        await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
      }
      isReading = false;
    };
    void refresh();
    const stop = useEngine.subscribe(({ summary }, before) => summary !== before.summary && void refresh());
    return () => {
      stopping.abort();
      stop();
    };
  }, [group, sorting]);
  return sheet?.group === group ? sheet : undefined;
}
