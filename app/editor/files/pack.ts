// A graph and its assets in one zip. `docs/editor.md` gives the format.
import * as z from 'zod';

import { parseJson } from '../../../engine/formats/json.ts';
import { decodeText } from '../../../engine/formats/text.ts';
import { parseGraph } from '../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../engine/graph/document/serialize.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { baseName } from './paths.ts';
import type { Assets } from './state.ts';
import { readZip, writeZip } from './zip.ts';

const PACK_VERSION = 1;
const MANIFEST = 'spindrift-pack.json';

const manifestSchema = z.object({
  spindriftPack: z.literal(PACK_VERSION),
  graph: z.string(),
  assets: z.array(z.tuple([z.string(), z.string()])),
});

export interface Pack {
  /** Of the graph's file. */
  name: string;
  graph: Graph;
  assets: Assets;
}

export function writePack({ name, graph, assets }: Pack): Promise<Blob> {
  const files = new Map([[name, new Blob([serializeGraph(graph)])]]);
  const entries = [...assets].map(([path, blob], index) => {
    // An asset keeps its path, so that an unzipped pack runs as it is, unless that path would be unsafe.
    const isUnsafe = /^\.\.\/|:/.test(path) || path === name || path === MANIFEST;
    const entry = isUnsafe ? `outside/${index}/${baseName(path)}` : path;
    files.set(entry, blob);
    return [path, entry];
  });
  const manifest = { spindriftPack: PACK_VERSION, graph: name, assets: entries };
  return writeZip(files.set(MANIFEST, new Blob([JSON.stringify(manifest, undefined, 2)])));
}

export function readPack(bytes: Uint8Array): Pack {
  const files = readZip(bytes);
  const entry = (name: string): Uint8Array => {
    if (!files.has(name))
      throw new SpindriftError(`This is not a whole Spindrift pack: it has no "${name}".`);
    return files.get(name)!;
  };
  const json = parseJson(decodeText(entry(MANIFEST))) as { spindriftPack?: unknown } | null;
  if (Number(json?.spindriftPack) > PACK_VERSION) {
    throw new SpindriftError('This pack was made by a newer release. Update Spindrift to open it.');
  }
  const { data: manifest } = manifestSchema.safeParse(json);
  if (!manifest) throw new SpindriftError(`The pack's "${MANIFEST}" is damaged.`);
  const blobs = new Map(
    [...new Set(manifest.assets.map(([, name]) => name))].map((name) => [
      name,
      new Blob([entry(name) as BlobPart]),
    ]),
  );
  return {
    name: baseName(manifest.graph),
    graph: parseGraph(entry(manifest.graph), manifest.graph),
    assets: new Map(manifest.assets.map(([path, name]) => [path, blobs.get(name)!])),
  };
}
