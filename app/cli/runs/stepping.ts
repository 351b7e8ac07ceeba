// Goes through a job's frames with a progress bar and its warnings, and stops between two when it is told to.
import { setImmediate as nextTurn } from 'node:timers/promises';

import { counted } from '../../../engine/count.ts';
import { ROOT_GROUP } from '../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import type { Simulation } from '../../library/simulation.ts';
import { clearProgress, report, showProgress } from '../terminal.ts';
import type { Job } from './job.ts';

export class Stopped extends SpindriftError {}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** `onStop` may save the state, and gives what to tell the user of that. */
export async function stepThrough(
  simulation: Simulation,
  { file, range: [, last] }: Job,
  onFrame: (frame: number, milliseconds: number) => unknown,
  onStop?: () => Promise<string>,
): Promise<void> {
  const [first] = simulation.graph.settings.frames;
  let reported = 0;
  const reportNew = (): void => {
    const fresh = simulation.warnings.slice(reported);
    if (fresh.length > 0) clearProgress();
    report(fresh, file);
    reported += fresh.length;
  };
  let isStopping = false;
  const stop = (): boolean => (isStopping = true);
  for (const signal of SIGNALS) process.once(signal, stop);
  reportNew();
  try {
    for (let frame = simulation.frame + 1; frame <= last; frame++) {
      const started = performance.now();
      await simulation.step();
      await onFrame(frame, performance.now() - started);
      reportNew();
      showProgress(
        (frame - first + 1) / (last - first + 1),
        `frame ${frame} of ${last}, ${counted(simulation.group(ROOT_GROUP).count, 'particle')}`,
      );
      await nextTurn();
      if (isStopping && frame < last)
        throw new Stopped(`Stopped after frame ${frame}. ${(await onStop?.()) ?? ''}`.trim(), { file });
    }
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
    clearProgress();
    reportNew();
  }
}
