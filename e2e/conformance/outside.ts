// What the conformance tests need from outside the project. Where it is missing they fail, and say so.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

import { ROOT } from '../headless/command.ts';

export const CORPUS = resolve(ROOT, process.env.SPINDRIFT_CORPUS ?? '../shared/corpus');

/** The files in a folder of the corpus, each with what an independent reader found in it, if that is recorded. */
export function corpusFiles(folder: string) {
  if (!existsSync(CORPUS)) throw new Error(`There is no corpus at ${CORPUS}. Set SPINDRIFT_CORPUS.`);
  return readdirSync(join(CORPUS, folder))
    .filter((name) => !name.endsWith('.json'))
    .map((name) => {
      const path = join(CORPUS, folder, name);
      const answer = existsSync(`${path}.json`)
        ? JSON.parse(readFileSync(`${path}.json`, 'utf8'))
        : undefined;
      return { name, path, answer };
    });
}

/** Runs Python in Blender, in an empty scene. Gives what the script leaves in `result`. */
export function blender(folder: string, script: string) {
  const program = [
    'import bpy, json, numpy',
    // The glTF add-on of Blender 3.4 uses a name that numpy has dropped.
    'numpy.bool = bool',
    'bpy.ops.wm.read_factory_settings(use_empty=True)',
    'result = None',
    script,
    'print("\\nRESULT", json.dumps(result))',
  ].join('\n');
  const words = ['--background', '--factory-startup', '--python-exit-code', '1', '--python-expr', program];
  const { error, status, stdout, stderr } = spawnSync('blender', words, { cwd: folder, encoding: 'utf8' });
  if (error || status !== 0) throw new Error(`Blender failed: ${error?.message ?? stdout + stderr}`);
  return JSON.parse(/^RESULT (.*)$/m.exec(stdout)[1]);
}
