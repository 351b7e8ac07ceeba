// The engine's side of the `Engine` protocol: it decides which frame to work on, a frame at a time.
import { Assets, type ReadFile } from '../engine/assets.ts';
import { assetKindNamed } from '../engine/formats/asset-kinds.ts';
import type { NodeDefinition } from '../engine/graph/declare/node.ts';
import type { Registry } from '../engine/graph/declare/registry.ts';
import { emptyGraph, type Graph } from '../engine/graph/document/types.ts';
import { withLastGoodScripts } from '../engine/graph/last-good.ts';
import { STOP_CANCELLED } from '../engine/memory/layout.ts';
import type { Machine } from '../engine/memory/tasks.ts';
import { blaming, Cancelled, problemsOf, type Problem } from '../engine/problem.ts';
import type { DisplayFrame, Probe } from '../engine/simulation/frame.ts';
import { Timeline } from '../engine/simulation/timeline.ts';
import type { EngineStatus, OutputAddress, OutputFile } from './protocol.ts';

/** How long to work before letting messages in, and how often to report progress, in milliseconds. */
const SLICE = 8;
const REPORT_INTERVAL = 60;
/** The frames that a request hurried past are cached once none has come for this long. In a drag, one soon does. */
const REST = 400;

export type HostStatus = Omit<EngineStatus, 'isolated' | 'restarts'>;

/** Something that is wanted of the simulator when it is at a frame. */
interface Errand {
  frame: number;
  /** May answer without the simulator, from the cache. */
  shortcut?(): unknown;
  perform(): unknown;
  resolve(result: unknown): void;
}

/** What to do after a piece of work. After an answer or a cancellation, messages must go out or come in at once. */
type Outcome = 'idle' | 'continue' | 'pause' | Promise<unknown>;

/** In the order of their priority. */
const KINDS = ['frame', 'outputs', 'probe'] as const;

function joinPieces(pieces: Iterable<Uint8Array>): Uint8Array {
  const all = [...pieces];
  const bytes = new Uint8Array(all.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of all) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

/** Resolves after the messages that are waiting. A timer would be slowed down in a hidden page. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export class EngineHost {
  private readonly timeline: Timeline;
  private readonly errands: Record<(typeof KINDS)[number], Errand[]> = { frame: [], outputs: [], probe: [] };
  private ahead: number | undefined;
  /** Set when running ahead made a frame that the cache did not keep. */
  private isFull = false;
  private isWorking = false;
  private errandProblems: Problem[] = [];
  /** The mistakes in scripts that the timeline runs an earlier version of. */
  private scriptProblems: Problem[] = [];
  private reportedAt = 0;
  private resting: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly registry: Registry<NodeDefinition>,
    private readonly machine: Machine,
    cacheBytes: number,
    private readonly report: (status: HostStatus) => void,
    private readonly readFile?: ReadFile,
  ) {
    this.timeline = new Timeline(emptyGraph(), registry, machine, cacheBytes, readFile);
  }

  setGraph(graph: Graph): void {
    const running = withLastGoodScripts(graph, this.timeline.plan.graph, this.registry);
    this.scriptProblems = running.problems;
    this.timeline.setGraph(running.graph);
    this.restart();
  }

  reloadAssets(): void {
    this.timeline.reloadAssets();
    this.restart();
  }

  frame(frame: number, channels?: readonly string[]): Promise<DisplayFrame | undefined> {
    const { timeline } = this;
    const read = (): DisplayFrame | undefined => timeline.ready(frame, channels);
    timeline.focus = frame;
    this.dropErrands('frame');
    return this.send('frame', frame, read, read).finally(() => this.rest());
  }

  cachedFrame(frame: number, channels?: readonly string[]): DisplayFrame | undefined {
    const cached = this.timeline.ready(frame, channels);
    return cached && { ...cached, exhibits: [] };
  }

  runAhead(frame: number | undefined): void {
    this.ahead = frame;
    void this.work();
  }

  probe(output: OutputAddress, frame: number): Promise<Probe | undefined> {
    this.dropErrands('probe');
    return this.send('probe', frame - 1, () => this.timeline.probeNext(output));
  }

  outputs(frame: number): Promise<OutputFile[] | undefined> {
    return this.send('outputs', frame, () =>
      this.timeline.simulator
        .files()
        .map(({ path, place, pieces }) => ({ path, bytes: blaming(place, () => joinPieces(pieces())) })),
    );
  }

  /** A file that the simulation does not hold is not kept, so that scrubbing a sequence fills no memory here. */
  async asset(name: string, path: string): Promise<unknown> {
    const kind = assetKindNamed(name);
    const held = this.timeline.plan.scene.assets;
    if (held.has({ kind, path })) return held.get({ kind, path });
    const once = new Assets(this.readFile);
    await once.load([{ kind, path }]);
    return once.get({ kind, path });
  }

  private rest(): void {
    clearTimeout(this.resting);
    this.resting = undefined;
    if (this.timeline.skipped.size === 0) return;
    this.resting = setTimeout(() => {
      this.resting = undefined;
      void this.work();
    }, REST);
  }

  private restart(): void {
    for (const kind of KINDS) this.dropErrands(kind);
    this.errandProblems = [];
    this.isFull = false;
    this.announce();
    void this.work();
  }

  private dropErrands(kind: (typeof KINDS)[number]): void {
    for (const errand of this.errands[kind].splice(0)) errand.resolve(undefined);
  }

  private send<T>(
    kind: (typeof KINDS)[number],
    frame: number,
    perform: () => T,
    shortcut?: () => T,
  ): Promise<T | undefined> {
    const [first] = this.timeline.plan.graph.settings.frames;
    if (!Number.isInteger(frame) || frame < first - 1) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      this.errands[kind].push({ frame, perform, shortcut, resolve: resolve as Errand['resolve'] });
      void this.work();
    });
  }

  private async work(): Promise<void> {
    if (this.isWorking) return;
    this.isWorking = true;
    let sliceEnd = performance.now() + SLICE;
    for (let outcome; (outcome = this.doOnePiece()) !== 'idle';) {
      if (outcome instanceof Promise) await outcome;
      if (outcome === 'continue' && performance.now() < sliceEnd) continue;
      if (performance.now() > this.reportedAt + REPORT_INTERVAL)
        this.announce(this.timeline.simulator.frame + 1);
      await nextTurn();
      sliceEnd = performance.now() + SLICE;
    }
    this.isWorking = false;
    this.announce();
  }

  private doOnePiece(): Outcome {
    const queue = KINDS.map((kind) => this.errands[kind]).find((errands) => errands.length > 0);
    Atomics.and(this.machine.heap.stopWord, 0, ~STOP_CANCELLED);
    try {
      if (!queue) return this.fillCache();
      const [errand] = queue;
      const cached = errand.shortcut?.();
      const isThere =
        cached !== undefined ||
        this.timeline.approach(
          errand.frame,
          errand.frame + Number(queue === this.errands.probe),
          queue === this.errands.frame,
        );
      if (isThere !== true) return isThere || 'continue';
      errand.resolve(cached ?? errand.perform());
    } catch (error) {
      if (error instanceof Cancelled) return 'pause';
      if (!this.timeline.failure) this.errandProblems = problemsOf(error);
      if (!queue) this.isFull = true;
      this.announce();
      queue?.[0].resolve(undefined);
    }
    queue?.shift();
    return 'pause';
  }

  /** One that playback is coming to or, at rest, one that was hurried past. */
  private nextToCache(): number | undefined {
    const { cache, failure, focus, plan, skipped } = this.timeline;
    let frame = Math.max(focus, plan.graph.settings.frames[0]);
    while (cache.get(frame)) frame++;
    if (this.ahead !== undefined)
      return frame <= this.ahead && frame < (failure?.frame ?? Infinity) ? frame : undefined;
    return this.resting === undefined ? skipped.values().next().value : undefined;
  }

  private fillCache(): Outcome {
    const frame = this.isFull || !this.timeline.cache.hasRoom ? undefined : this.nextToCache();
    if (frame === undefined) return 'idle';
    const isThere = this.timeline.approach(frame);
    if (isThere === true) this.isFull = true;
    return isThere instanceof Promise ? isThere : 'continue';
  }

  private announce(working?: number): void {
    const { plan, failure, cache } = this.timeline;
    this.reportedAt = performance.now();
    this.report({
      threads: this.machine.threads,
      problems: [
        ...this.scriptProblems,
        ...plan.problems,
        ...(failure?.problems ?? []),
        ...this.errandProblems,
      ],
      cached: cache.ranges(),
      cacheBytes: cache.bytes,
      heapBytes: this.machine.heap.use.usedBytes,
      working,
    });
  }
}
