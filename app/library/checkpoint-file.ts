// Checkpoints on disk. One is good only for the very run that made it, so it says what that was.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Deserializer, Serializer } from 'node:v8';

import * as z from 'zod';

import type { Graph } from '../../engine/graph/document/types.ts';
import { SpindriftError } from '../../engine/problem.ts';
import type { SavedState } from '../../engine/simulation/saved-state.ts';
import manifest from '../../package.json' with { type: 'json' };
import { readWholeFile, writeWholeFile } from './files.ts';

const ORIGIN = z.object({
  release: z.string(),
  graph: z.string(),
  parameters: z.record(z.string(), z.string()),
  /** The hash of each file that has been read, by its path in the graph. */
  inputs: z.array(z.tuple([z.string(), z.string()])),
});

type Origin = z.infer<typeof ORIGIN>;

function originIn(text: string): Origin | undefined {
  try {
    return ORIGIN.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

const MAGIC = Buffer.from('Spindrift checkpoint\n');
const HASH_BYTES = 32;

const hashOf = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();

async function hashOfFile(file: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const piece of createReadStream(file)) hash.update(piece as Buffer);
  } catch {
    return 'missing';
  }
  return hash.digest('hex');
}

/** Built, this module names the engine's by their hashes, so any change of the code changes it. */
async function releaseName(): Promise<string> {
  return `${manifest.version} (${(await hashOfFile(fileURLToPath(import.meta.url))).slice(0, 8)})`;
}

/** Without what only says how things look in the editor. */
function describe({
  settings,
  parameters,
  groups,
  objects,
  blackBoxes,
  sets,
}: Graph): Pick<Origin, 'graph' | 'parameters'> {
  const parts = [
    { ...settings, frames: settings.frames[0] },
    groups.map(({ id, parent, color }) => [id, parent, color]),
    objects,
    blackBoxes,
    sets,
  ];
  const text = JSON.stringify(parts, (key, value) =>
    key === 'notes' && Array.isArray(value) ? undefined : value,
  );
  const values = Object.entries(parameters).map(([name, { value }]) => [name, JSON.stringify(value)]);
  return { graph: hashOf(text).toString('hex'), parameters: Object.fromEntries(values) };
}

export function checkpointRefusal(file: string, cause: string): SpindriftError {
  return new SpindriftError(`${cause} Delete it, or start again without resuming.`, { file });
}

export class CheckpointFiles {
  /** A hash is worked out when it is first needed. */
  private readonly inputs = new Map<string, string | undefined>();

  constructor(
    private readonly graph: Graph,
    private readonly locate: (path: string) => string,
  ) {}

  noteInput(path: string): void {
    if (!this.inputs.has(path)) this.inputs.set(path, undefined);
  }

  async write(file: string, state: SavedState): Promise<void> {
    const writer = new Serializer();
    writer.writeHeader();
    writer.writeValue(state);
    const body = writer.releaseBuffer();
    const inputs = new Map<string, string>();
    for (const [path, known] of this.inputs) inputs.set(path, known ?? (await hashOfFile(this.locate(path))));
    for (const [path, hash] of inputs) this.inputs.set(path, hash);
    const head = Buffer.from(
      JSON.stringify({ release: await releaseName(), ...describe(this.graph), inputs: [...inputs] }) + '\n',
    );
    await writeWholeFile(file, [MAGIC, head, body, createHash('sha256').update(head).update(body).digest()]);
  }

  async read(file: string): Promise<SavedState> {
    const whole = await readWholeFile(file);
    const bytes = Buffer.from(whole.buffer, whole.byteOffset, whole.length);
    const refuse = (cause: string): never => {
      throw checkpointRefusal(file, cause);
    };
    const content = bytes.subarray(MAGIC.length, -HASH_BYTES);
    if (
      !bytes.subarray(0, MAGIC.length).equals(MAGIC) ||
      !hashOf(content).equals(bytes.subarray(-HASH_BYTES))
    )
      refuse('It is damaged, or is no checkpoint.');
    const headEnd = content.indexOf('\n') + 1;
    const made = originIn(content.toString('utf8', 0, headEnd)) ?? refuse('It is damaged.');
    const [release, now] = [await releaseName(), describe(this.graph)];
    if (made.release !== release)
      refuse(`The checkpoint is from release ${made.release}, and this is ${release}.`);
    if (made.graph !== now.graph)
      refuse('The checkpoint is from another graph, or the graph has been edited since.');
    for (const [name, value] of Object.entries(now.parameters))
      if (made.parameters[name] !== value)
        refuse(
          `The checkpoint was made with the parameter "${name}" at ${made.parameters[name]}, and it is now ${value}.`,
        );
    for (const [path, hash] of made.inputs) {
      if ((await hashOfFile(this.locate(path))) !== hash)
        refuse(`The input "${basename(path)}" has changed since the checkpoint was made.`);
      this.inputs.set(path, hash);
    }
    try {
      const reader = new Deserializer(content.subarray(headEnd));
      reader.readHeader();
      return reader.readValue() as SavedState;
    } catch {
      return refuse('It is damaged, or was made with a later version of Node than this.');
    }
  }
}
