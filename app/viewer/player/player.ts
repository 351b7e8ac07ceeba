// A graph that runs in somebody's own three.js scene.
import { Group, type Object3DEventMap } from 'three';

import type { ReadFile } from '../../../engine/assets.ts';
import type { Graph, Keyed, PlainValue } from '../../../engine/graph/document/types.ts';
import { withParameters } from '../../../engine/graph/overrides.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import type { DisplayFrame } from '../../../engine/simulation/frame.ts';
import { channelsToDraw, ParticleView } from '../particles/particle-view.ts';
import { sourceFrom } from '../scene-files.ts';
import type { PageEngine } from './page-engine.ts';
import { Showcase } from './showcase.ts';

type Values = Record<string, PlainValue | Keyed>;

export interface PlayerOptions {
  parameters?: Values;
  /** Reads an input file by its path in the graph. Left out, it is fetched from beside the graph. */
  readFile?: ReadFile;
  /** Memory for earlier frames, which makes a loop free. */
  cacheBytes?: number;
}

export interface PlayerEvents extends Object3DEventMap {
  frame: { frame: number };
  error: { error: unknown };
}

const USUAL_CACHE_BYTES = 256 * 2 ** 20;

async function fetchBytes(url: URL): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok)
    throw new SpindriftError(`It cannot be read: the server answered ${response.status}.`, {
      file: url.pathname,
    });
  return new Uint8Array(await response.arrayBuffer());
}

/** A graph from a stranger may read only from its own site. */
function filesBeside(base: URL): ReadFile {
  return (path) => fetchBytes(new URL(`./${path.split(/[\\/]/).map(encodeURIComponent).join('/')}`, base));
}

export class Player extends Group<PlayerEvents> {
  playing = true;
  loop = true;
  readonly particles = new ParticleView();
  /** The one on show. */
  frame: DisplayFrame | undefined;
  private readonly showcase = new Showcase();
  /** In frames, since the one on show. */
  private owed = 0;
  private pending = 0;

  private constructor(
    public graph: Graph,
    private readonly engine: PageEngine,
    private readonly readFile: ReadFile,
  ) {
    super();
    this.add(this.particles, this.showcase);
  }

  /** Takes a graph or the address of a graph file, and settles when the first frame is on show. */
  static async load(source: Graph | string | URL, options: PlayerOptions = {}): Promise<Player> {
    const url =
      typeof source === 'string' || source instanceof URL ? new URL(source, document.baseURI) : undefined;
    const { graphFromJson, PageEngine, parseGraph } = await import('./page-engine.ts');
    const given = url
      ? parseGraph(await fetchBytes(url), url.pathname)
      : graphFromJson(structuredClone(source));
    const graph = withParameters(given, options.parameters ?? {});
    const readFile = options.readFile ?? filesBeside(url ?? new URL(document.baseURI));
    const player = new Player(
      graph,
      new PageEngine(graph, options.cacheBytes ?? USUAL_CACHE_BYTES, readFile),
      readFile,
    );
    await player.particles.loadFiles(graph, sourceFrom(readFile));
    await player.seek(graph.settings.frames[0]);
    return player;
  }

  /** Call it on each animation frame, with the seconds since the last. A graph that cannot keep up plays slowly. */
  update(seconds: number): void {
    if (!this.playing || !this.frame) return;
    const { fps, frames } = this.graph.settings;
    this.owed = Math.min(2, this.owed + seconds * fps);
    if (this.owed < 1 || this.pending > 0) return;
    const count = Math.floor(this.owed);
    this.owed -= count;
    const isAtEnd = this.frame.frame >= frames[1];
    if (isAtEnd && !this.loop) this.playing = false;
    else
      this.seek(isAtEnd ? frames[0] : Math.min(frames[1], this.frame.frame + count)).catch(
        (error: unknown) => {
          this.playing = false;
          this.dispatchEvent({ type: 'error', error });
        },
      );
  }

  /** A later call overtakes an earlier one, which then shows nothing. */
  async seek(frame: number): Promise<void> {
    this.pending++;
    const shown = await this.engine.frame(frame, channelsToDraw(this.graph)).finally(() => this.pending--);
    if (!shown) return;
    this.frame = shown;
    this.particles.update(shown, this.graph);
    this.showcase.update(shown.exhibits);
    this.dispatchEvent({ type: 'frame', frame });
  }

  /** As in the editor, the frames that a value affects are simulated again. */
  async setParameters(values: Values): Promise<void> {
    const graph = withParameters(this.graph, values);
    this.engine.setGraph(graph);
    this.graph = graph;
    await this.particles.loadFiles(graph, sourceFrom(this.readFile));
    await this.seek(this.frame!.frame);
  }

  override dispose(): void {
    super.dispose();
    this.playing = false;
    this.engine.dispose();
    this.particles.dispose();
    this.showcase.update([]);
  }
}
