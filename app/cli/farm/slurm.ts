// Slurm's own commands. None goes through a shell.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

import { SpindriftError } from '../../../engine/problem.ts';
import { farmFolder, type Plan } from './plan.ts';

export interface Submission {
  flags: string[];
  script: string;
}

/** As one word of a POSIX shell. */
export const quoted = (word: string): string =>
  /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

export function slurm(
  program: 'sbatch' | 'squeue' | 'scancel',
  words: readonly string[],
  input?: string,
): string {
  // These would narrow what squeue lists and what scancel ends, or make scancel ask first.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  const { error, status, stdout, stderr } = spawnSync(program, words, {
    input,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (error)
    throw new SpindriftError(
      `${program} could not be run. Use a machine that has Slurm's commands (on Debian, \`apt-get install slurm-client\`), or write a template for another scheduler with --openjd.`,
    );
  if (status !== 0) throw new SpindriftError(`${program} failed: ${stderr.trim()}`);
  return stdout.trim();
}

/** The array of simulations, or with the id of that, the array of one wedge's batches. */
export function submissionOf(
  out: string,
  plan: Plan,
  extra: readonly string[],
  after?: { id: string; wedge: number },
): Submission {
  const command = [
    process.execPath,
    realpathSync(process.argv[1]),
    'farm',
    'task',
    out,
    ...(after ? [`${after.wedge}`] : []),
  ];
  const name = after ? `frames-${after.wedge}` : 'simulate';
  return {
    flags: [
      '--parsable',
      '--requeue',
      `--job-name=spindrift-${name}`,
      `--array=0-${(after ? plan.batches : plan.wedges).length - 1}`,
      `--cpus-per-task=${plan.job.threads}`,
      `--chdir=${farmFolder(out)}`,
      // Slurm would read a % or a backslash in the folder's name as a pattern, so the script opens its own log.
      // Elsewhere Slurm adds to it why it ended a task, such as a limit on time.
      `--output=${/[%\\]/.test(out) ? '/dev/null' : `${name}-%a.log`}`,
      '--open-mode=append',
      ...(after ? [`--dependency=afterok:${after.id}_${after.wedge}`, '--kill-on-invalid-dep=yes'] : []),
      ...extra,
    ],
    script: `#!/bin/sh\nexec ${command.map(quoted).join(' ')} "$SLURM_ARRAY_TASK_ID" >>"${name}-$SLURM_ARRAY_TASK_ID.log" 2>&1\n`,
  };
}

/** Gives the job's id, and with sbatch's --clusters, the cluster that took it. A site's plug-in may print more. */
export function submitJob({ flags, script }: Submission): { id: string; cluster?: string } {
  const answer = slurm('sbatch', flags, script);
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(answer) ?? [];
  if (!id) throw new SpindriftError(`sbatch gave no job's id, but "${answer}".`);
  return { id, cluster };
}

const flagsFor = (cluster?: string): string[] => (cluster ? [`--clusters=${cluster}`] : []);

export function cancelJobs(ids: readonly string[], cluster?: string): void {
  if (ids.length > 0) slurm('scancel', [...flagsFor(cluster), ...ids]);
}

/**
 * The state of each task that Slurm still has, by its job's id and its index, as in `12_3`. squeue fails on a lone
 * id that it has forgotten, but a plan has at least two. Without --all, it leaves out hidden partitions.
 */
export function queuedTasks({ submitted = [], cluster }: Plan): Map<string, string> {
  if (submitted.length === 0) return new Map();
  const flags = ['--noheader', '--all', '--array', '--format=%i %T', `--jobs=${submitted.join()}`];
  const lines = slurm('squeue', [...flagsFor(cluster), ...flags]).matchAll(/^(\d+_\d+) (\w+)/gm);
  return new Map(Array.from(lines, ([, task, state]) => [task, state]));
}
