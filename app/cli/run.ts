import type { Command } from 'commander';

import { counted, formatCount } from '../../engine/count.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { loadJob, parseCount, withJobOptions, type JobOptions, type Setting } from './runs/job.ts';
import { runOnce, type Keeping, type RunReport } from './runs/one-run.ts';
import { WEDGE_OPTION, wedgesOf } from './runs/wedges.ts';
import { print, printJson } from './terminal.ts';

interface RunOptions extends JobOptions, Keeping {
  out?: string;
  wedge?: Setting[];
  contactSheet: boolean;
  json?: boolean;
}

function summarize(file: string, { frames, seconds, threads, out, resumedFrom }: RunReport): string {
  const last = frames.at(-1);
  if (!last)
    return `${file}: the checkpoint in ${out} is of frame ${resumedFrom}, so nothing was left to do.`;
  const files = counted(new Set(frames.flatMap((frame) => frame.files)).size, 'file');
  return [
    ...(resumedFrom === null ? [] : [`Went on from the checkpoint of frame ${resumedFrom}.`]),
    `${file}: frames ${frames[0].frame} to ${last.frame} in ${seconds.toFixed(2)} s on ${counted(threads, 'thread')}.`,
    `At frame ${last.frame}: ${counted(last.particles, 'particle')}.`,
    ...Object.entries(last.groups).map(([id, count]) => `  ${id}: ${formatCount(count)}`),
    out === null ? `Wrote nothing. With --out DIR it writes ${files}.` : `Wrote ${files} to ${out}.`,
  ].join('\n');
}

async function run(file: string, options: RunOptions, command: Command): Promise<void> {
  const { out, wedge, json } = options;
  if (out === undefined && (wedge || options.resume || options.checkpointEvery))
    command.error('error: --wedge, --checkpoint-every and --resume need --out DIR.');
  const job = await loadJob(file, options);
  if (!wedge) {
    const report = await runOnce(job, out, options);
    return json ? printJson({ file, ...report }) : print(summarize(file, report));
  }
  const { runWedges } = await import('./runs/wedge-runs.ts');
  const wedges = await runWedges(job, out!, wedgesOf(job, wedge), options);
  if (json) printJson({ file, out, wedges });
  else
    print(
      wedges.map((each) => ('error' in each ? `${each.folder} failed.` : summarize(file, each))).join('\n'),
    );
  const failed = wedges.filter((each) => 'error' in each).length;
  if (failed > 0)
    throw new SpindriftError(`${failed} of ${counted(wedges.length, 'wedge')} failed.`, { file });
}

export function registerRun(program: Command): void {
  const command = program
    .command('run')
    .description("simulate a graph, and write its output nodes' files")
    .argument('<file>', 'the graph')
    .option('--out <dir>', 'the folder to write to; without it, nothing is written');
  withJobOptions(command)
    .option('--checkpoint-every <n>', 'save the state every n frames, and when it is stopped', parseCount)
    .option('--resume', 'go on from the checkpoint, if there is one')
    .addOption(WEDGE_OPTION)
    .option('--no-contact-sheet', 'make no picture of the wedges')
    .option('--json', 'print a report of each frame as JSON')
    .action(run);
}
