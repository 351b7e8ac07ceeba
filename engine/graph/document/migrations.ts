import { SpindriftError } from '../../problem.ts';
import { FORMAT_VERSION } from './types.ts';

type Json = Record<string, unknown>;

/** Turns a file of one format version into one of the next. It must not change its argument. */
export type Migration = (file: Json) => Json;

/** By the version that each one reads. Raising `FORMAT_VERSION` takes a new entry here, and a test of it. */
const MIGRATIONS: Readonly<Record<number, Migration>> = {};

/** Brings a parsed file of any released format version up to `target`. */
export function migrate(file: unknown, migrations = MIGRATIONS, target: number = FORMAT_VERSION): Json {
  if (typeof file !== 'object' || file === null || !('spindrift' in file)) {
    throw new SpindriftError(
      `This is not a Spindrift graph: a graph begins with { "spindrift": ${target}, … }.`,
    );
  }
  const version = file.spindrift;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    const found = JSON.stringify(version);
    throw new SpindriftError(`"spindrift" must be a format version such as ${target}, but it is ${found}.`);
  }
  if (version > target) {
    throw new SpindriftError(
      `This graph is in format version ${version}, which is newer than this release can read ` +
        `(up to version ${target}). Update Spindrift to open it.`,
    );
  }
  let current = file as Json;
  for (let from = version; from < target; from++) {
    current = { ...migrations[from](current), spindrift: from + 1 };
  }
  return current;
}
