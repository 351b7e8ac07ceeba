import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { parseGraph } from '../../../engine/graph/document/parse.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { suggest } from '../../../engine/suggest.ts';
import { GRAPH_EXTENSION } from '../../project.ts';
import { openDocument } from '../files/open.ts';
import { baseName } from '../files/paths.ts';
import { showInAddress, stemOf } from '../files/state.ts';
import { setPlaying } from '../store/playback.ts';

const TEXTS = import.meta.glob<string>('../../../examples/*.drift.json', {
  query: '?raw',
  import: 'default',
});
const THUMBNAILS = import.meta.glob<string>('./thumbnails/*.jpg', {
  query: '?url',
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
      return { name, title, description, thumbnail: THUMBNAILS[`./thumbnails/${name}.jpg`] };
    }),
  );
}

/** Opens a copy, playing. */
export async function openExample(name: string): Promise<boolean> {
  const load = loaders.get(name);
  if (!load) throw new SpindriftError(`There is no example "${name}". ${suggest(name, loaders.keys())}`);
  if (!(await openDocument(parseGraph(await load()), { name: name + GRAPH_EXTENSION }))) return false;
  showInAddress({ example: name });
  setPlaying(true);
  return true;
}
