// The main thread's tasks, from Chromium's own trace.
import type { Browser, Page } from '@playwright/test';

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds: its start, its length by the clock, and how long its thread really ran. */
  ts: number;
  dur?: number;
  tdur?: number;
  args?: { name?: string; data?: { url?: string } };
}

interface Task {
  /** Milliseconds. */
  whole: number;
  /** These two leave out the time in which the viewport was drawing. */
  clock: number;
  processor: number;
  drawing: number;
}

function mainThreadTasks(trace: Buffer): Task[] {
  const all: TraceEvent[] = JSON.parse(trace.toString()).traceEvents;
  const threads = all.filter(({ name, args }) => name === 'thread_name' && args?.name === 'CrRendererMain');
  const events = all.filter(
    (event) => event.dur && threads.some(({ pid, tid }) => pid === event.pid && tid === event.tid),
  );
  const named = (name: string): TraceEvent[] => events.filter((event) => event.name === name);
  const holds = (outer: TraceEvent, inner: TraceEvent): boolean =>
    inner.ts >= outer.ts && inner.ts < outer.ts + outer.dur!;
  const animationFrames = named('FireAnimationFrame');
  const draws = named('FunctionCall')
    .filter(({ args }) => args?.data?.url?.includes('/viewer-'))
    .filter((call) => animationFrames.some((frame) => holds(frame, call)));
  if (draws.length === 0) throw new Error("The trace holds no drawing. Has the viewer's chunk another name?");
  return named('RunTask').map((task) => {
    const inside = draws.filter((draw) => holds(task, draw));
    const drawn = (key: 'dur' | 'tdur'): number => inside.reduce((sum, draw) => sum + (draw[key] ?? 0), 0);
    return {
      whole: task.dur! / 1000,
      clock: (task.dur! - drawn('dur')) / 1000,
      processor: ((task.tdur ?? 0) - drawn('tdur')) / 1000,
      drawing: drawn('dur') / 1000,
    };
  });
}

/** The longest of each of a task's times while something is done. */
export async function longestTasks(
  browser: Browser,
  page: Page,
  action: () => Promise<void>,
): Promise<Task & { count: number }> {
  await browser.startTracing(page, {
    categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'],
  });
  await action();
  const tasks = mainThreadTasks(await browser.stopTracing());
  if (tasks.length === 0) throw new Error('The trace holds no task of the main thread.');
  const longest = (key: keyof Task): number => tasks.reduce((most, task) => Math.max(most, task[key]), 0);
  return {
    count: tasks.length,
    whole: longest('whole'),
    clock: longest('clock'),
    processor: longest('processor'),
    drawing: longest('drawing'),
  };
}
