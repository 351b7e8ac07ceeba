import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { parseGraph } from '../../../engine/graph/document/parse.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { suggest } from '../../../engine/suggest.ts';
import { GRAPH_EXTENSION } from '../../project.ts';
import { assetPatterns } from '../files/assets.ts';
import { openDocument } from '../files/open.ts';
import { baseName } from '../files/paths.ts';
import { showInAddress, stemOf, type Assets } from '../files/state.ts';
import { setPlaying } from '../store/playback.ts';

const TEXTS = import.meta.glob<string>('../../../examples/*.drift.json', {
  query: '?raw',
  import: 'default',
});
const ASSETS = import.meta.glob<string>('../../../examples/assets/*', {
  query: '?url&no-inline',
  import: 'default',
  eager: true,
});
const THUMBNAILS = import.meta.glob<string>('./thumbnails/*.webp', {
  query: '?url&no-inline',
  import: 'default',
  eager: true,
});

/** What a newcomer sees first. */
export const FIRST_EXAMPLE = 'tap';

const loaders = new Map(Object.entries(TEXTS).map(([path, load]) => [stemOf(baseName(path)), load]));

export interface Example {
  name: string;
  title: string;
  description: string | undefined;
  thumbnail: string | undefined;
}

export function loadExamples(): Promise<Example[]> {
  const ordered = [...loaders].sort(([a], [b]) => Number(b === FIRST_EXAMPLE) - Number(a === FIRST_EXAMPLE));
  return Promise.all(
    ordered.map(async ([name, load]) => {
      const { title = wordsOf(name), description } = parseGraph(await load());
      return { name, title, description, thumbnail: THUMBNAILS[`./thumbnails/${name}.webp`] };
    }),
  );
}

async function assetsOf(graph: Graph): Promise<Assets> {
  const assets = new Map<string, Blob>();
  for (const path of assetPatterns(graph))
    assets.set(path, await (await fetch(ASSETS[`../../../examples/${path}`])).blob());
  return assets;
}

/** Opens a copy, playing. */
export async function openExample(name: string): Promise<boolean> {
  const load = loaders.get(name);
  if (!load) throw new SpindriftError(`There is no example "${name}". ${suggest(name, loaders.keys())}`);
  const graph = parseGraph(await load());
  if (!(await openDocument(graph, { name: name + GRAPH_EXTENSION, assets: await assetsOf(graph) })))
    return false;
  showInAddress({ example: name });
  setPlaying(graph.settings.frames[0] < graph.settings.frames[1]);
  return true;
}
