// Each measurement has a process of its own, so that none inherits another's memory or compiled code.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const NO_BLENDER = 'Blender is not on PATH; on Debian, `apt-get install blender`';

/** What most scripts print. */
export interface Timing {
  milliseconds: number;
}

const RESULT = /^RESULT (.*)$/m;

function resultOf<T>(command: string, words: readonly string[]): T | undefined {
  const { error, stdout, stderr } = spawnSync(command, words, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') return undefined;
  const printed = RESULT.exec(stdout)?.[1];
  if (printed === undefined) throw new Error(`${command} ${words.join(' ')} failed:\n${stderr}`);
  return JSON.parse(printed);
}

/** Runs a script of `jobs/` or `peers/`, which prints `RESULT` and some JSON. */
export function runScript<T>(script: string, ...words: (string | number)[]): T {
  return resultOf<T>(process.execPath, [join(import.meta.dirname, script), ...words.map(String)])!;
}

/** The same for a script that Blender runs. `undefined` if there is no Blender. */
export function runInBlender<T>(script: string, ...words: (string | number)[]): T | undefined {
  const file = join(import.meta.dirname, script);
  return resultOf<T>('blender', ['-b', '--factory-startup', '-P', file, '--', ...words.map(String)]);
}
