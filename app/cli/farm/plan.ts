// What a farm is to do. Tasks read it from a file, so no value of a user's is ever in a command.
import { join } from 'node:path';

import { SpindriftError } from '../../../engine/problem.ts';
import { readWholeFile } from '../../library/files.ts';
import type { Job, Range } from '../runs/job.ts';
import { HIDDEN_FOLDER } from '../runs/one-run.ts';
import type { Wedge } from '../runs/wedges.ts';

/** Its paths are absolute, and it holds the graph as it was when it was submitted. */
export interface Plan {
  job: Job;
  /** With no --wedge there is one, whose folder is the output folder itself. */
  wedges: Wedge[];
  /** The frames that each task of the second stage writes. */
  batches: Range[];
  pictures?: { width: number; height: number; camera?: string };
  /** Slurm's ids: of the simulations' array, and then of each wedge's. */
  submitted?: string[];
  /** If it is not this machine's own. */
  cluster?: string;
}

export const farmFolder = (out: string): string => join(out, HIDDEN_FOLDER, 'farm');
export const planFile = (out: string): string => join(farmFolder(out), 'plan.json');

/** A task leaves this file when it has ended well. */
export function doneFile(out: string, wedge: number, batch?: number): string {
  return join(farmFolder(out), 'done', batch === undefined ? `${wedge}` : `${wedge}-${batch}`);
}

export async function readPlan(out: string): Promise<Plan> {
  try {
    return JSON.parse(new TextDecoder().decode(await readWholeFile(planFile(out)))) as Plan;
  } catch {
    throw new SpindriftError('No farm job has this as its output folder.', { file: out });
  }
}
