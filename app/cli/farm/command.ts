import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';

import type { Command } from 'commander';

import { counted } from '../../../engine/count.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { writeJson } from '../../library/files.ts';
import { checkReel } from '../../viewer/export/settings.ts';
import {
  loadJob,
  openSimulation,
  parseCount,
  parseSize,
  withJobOptions,
  type JobOptions,
  type Range,
  type Setting,
} from '../runs/job.ts';
import { WEDGE_OPTION, wedgesOf, writeList } from '../runs/wedges.ts';
import { print, printJson } from '../terminal.ts';
import { templateOf } from './openjd.ts';
import { doneFile, farmFolder, planFile, readPlan, type Plan } from './plan.ts';
import { cancelJobs, queuedTasks, quoted, slurm, submissionOf, submitJob } from './slurm.ts';
import { runTask } from './tasks.ts';

interface FarmOptions extends JobOptions {
  out: string;
  wedge?: Setting[];
  batch: number;
  render?: boolean;
  size: [number, number];
  camera?: string;
  sbatch?: string[];
  dryRun?: boolean;
  openjd?: string;
}

/** Slurm's usual limit on an array. */
const MOST_BATCHES = 1000;

async function planFrom(file: string, options: FarmOptions): Promise<Plan> {
  const loaded = await loadJob(file, options);
  const job = { ...loaded, file: resolve(file), threads: options.threads ?? 1 };
  // A mistake should show now, and not in a log on the cluster.
  (await openSimulation({ ...loaded, threads: 1 })).dispose();
  const [from, to] = job.range;
  const size = Math.max(options.batch, Math.ceil((to - from + 1) / MOST_BATCHES));
  const batches = Array.from({ length: Math.ceil((to - from + 1) / size) }, (_, batch): Range => [
    from + batch * size,
    Math.min(to, from + (batch + 1) * size - 1),
  ]);
  const wedges = options.wedge
    ? wedgesOf(loaded, options.wedge)
    : [{ folder: '', label: '', parameters: {} }];
  if (!options.render) return { job, wedges, batches };
  const [[width, height], { cameraOf }] = [options.size, await import('../render/pictures.ts')];
  checkReel({ kind: 'png', width, height, count: 1, fps: 1 });
  return { job, wedges, batches, pictures: { width, height, camera: cameraOf(job.graph, options.camera) } };
}

async function submit(file: string, options: FarmOptions): Promise<void> {
  const [out, plan, { sbatch = [], openjd }] = [resolve(options.out), await planFrom(file, options), options];
  const submitAll = (send: (submission: ReturnType<typeof submissionOf>) => string): string[] => {
    const id = send(submissionOf(out, plan, sbatch));
    return [id, ...plan.wedges.map((_, wedge) => send(submissionOf(out, plan, sbatch, { id, wedge })))];
  };
  if (options.dryRun && openjd !== undefined) return printJson(templateOf(out, plan));
  if (options.dryRun) {
    return void submitAll(({ flags, script }) => {
      print(`printf %s ${quoted(script)} | sbatch ${flags.map(quoted).join(' ')}`);
      return 'JOB';
    });
  }
  if (openjd === undefined) slurm('sbatch', ['--version']);
  const earlier = await readPlan(out).catch(() => undefined);
  if (earlier && queuedTasks(earlier).size > 0)
    throw new SpindriftError(
      'A farm job is still working in this folder. Wait for it, or use "farm cancel".',
      { file: options.out },
    );
  await rm(farmFolder(out), { recursive: true, force: true }).catch(() => undefined);
  await writeJson(planFile(out), plan);
  if (options.wedge) await writeList(out, plan.wedges);
  if (openjd !== undefined) {
    await writeJson(openjd, templateOf(out, plan));
    return print(`Wrote ${openjd}. Its workers must see the graph's files and ${out} under the same paths.`);
  }
  const submitted: string[] = [];
  let cluster: string | undefined;
  try {
    submitAll((submission) => {
      // Given a choice of clusters, sbatch might put a job where the one that it waits for is not.
      if (cluster) submission.flags.push(`--clusters=${cluster}`);
      const job = submitJob(submission);
      cluster = job.cluster;
      submitted.push(job.id);
      return job.id;
    });
  } catch (error) {
    cancelJobs(submitted, cluster);
    throw error;
  }
  await writeJson(planFile(out), { ...plan, submitted, cluster });
  print(
    `Submitted ${counted(plan.wedges.length, 'simulation')} as job ${submitted[0]}, and ${counted(plan.batches.length, 'task')} after each.`,
  );
}

async function status(out: string, { json }: { json?: boolean }): Promise<void> {
  const plan = await readPlan(out);
  const { wedges, batches, submitted } = plan;
  const queued = submitted && queuedTasks(plan);
  const stateOf = (wedge: number, batch?: number): string => {
    if (existsSync(doneFile(out, wedge, batch))) return 'done';
    if (!queued) return 'pending';
    return (
      queued
        .get(batch === undefined ? `${submitted[0]}_${wedge}` : `${submitted[wedge + 1]}_${batch}`)
        ?.toLowerCase() ?? 'failed'
    );
  };
  const rows = wedges.map(({ folder }, wedge) => {
    const states = batches.map((_, batch) => stateOf(wedge, batch));
    const counts = [...new Set(states)].map((state) => [
      state,
      states.filter((each) => each === state).length,
    ]);
    return {
      folder,
      simulation: stateOf(wedge),
      batches: Object.fromEntries(counts) as Record<string, number>,
    };
  });
  if (json) printJson({ jobs: submitted ?? [], wedges: rows });
  else
    for (const row of rows)
      print(
        `${row.folder || out}: simulation ${row.simulation}; batches ${Object.entries(row.batches)
          .map(([state, count]) => `${count} ${state}`)
          .join(', ')}`,
      );
  if (rows.some((row) => row.simulation === 'failed' || row.batches.failed))
    throw new SpindriftError(`Some tasks failed or were cancelled. Their logs are in ${farmFolder(out)}.`);
}

async function cancel(out: string): Promise<void> {
  const plan = await readPlan(out);
  if (!plan.submitted)
    throw new SpindriftError('This job was not submitted to Slurm. Cancel it in its own scheduler.', {
      file: out,
    });
  const tasks = [...queuedTasks(plan).keys()];
  cancelJobs([...new Set(tasks.map((task) => task.split('_')[0]))], plan.cluster);
  print(`Cancelled ${counted(tasks.length, 'task')}.`);
}

export function registerFarm(program: Command): void {
  const farm = program.command('farm').description('run a graph and its wedges on a Slurm cluster');
  const submitting = farm
    .command('submit', { isDefault: true })
    .description('submit a graph; the word "submit" may be left out')
    .argument('<file>', 'the graph')
    .requiredOption('--out <dir>', 'the folder to write to, which every machine must see');
  withJobOptions(submitting)
    .addOption(WEDGE_OPTION)
    .option('--batch <n>', 'the frames that one task writes', parseCount, 10)
    .option('--render', 'also write a PNG of each frame')
    .option('--size <wxh>', 'of those, in pixels', parseSize, [1280, 720])
    .option('--camera <id>', 'a Camera object for those')
    .option(
      '--sbatch <flag>',
      'hand a flag to sbatch, as --sbatch=--partition=fx; may be repeated',
      (flag: string, earlier: string[] = []) => [...earlier, flag],
    )
    .option('--dry-run', 'print what would be submitted, and write nothing')
    .option('--openjd <file>', 'write an Open Job Description template instead of submitting')
    .action(submit);
  farm
    .command('status')
    .description('say how far a job is')
    .argument('<dir>', 'its output folder')
    .option('--json', 'print JSON')
    .action(status);
  farm
    .command('cancel')
    .description("cancel a job's tasks")
    .argument('<dir>', 'its output folder')
    .action(cancel);
  farm
    .command('task')
    .description("run one of a job's tasks, as the scheduler does")
    .argument('<dir>', 'its output folder')
    .argument('<wedge>', 'from 0', Number)
    .argument('[batch]', 'from 0; left out, the simulation', Number)
    .action((out: string, wedge: number, batch?: number) => runTask(resolve(out), wedge, batch));
}
