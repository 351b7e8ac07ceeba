import type { Graph } from '../../engine/graph/document/types.ts';
import type { DisplayFrame, Probe } from '../../engine/simulation/frame.ts';
import type { Engine, EngineOptions, EngineStatus, OutputAddress, OutputFile } from '../protocol.ts';
import { Connection } from './connection.ts';

/** A frame that ends within this many milliseconds is let finish, since breaking it off loses its work. */
const PATIENCE = 30;

/** A worker that dies this often within this many milliseconds is not started again until the next edit. */
const MOST_DEATHS = 3;
const DEATH_MEMORY = 20_000;

const SIMULATED_PARTS = ['settings', 'parameters', 'groups', 'objects', 'blackBoxes', 'sets'] as const;

class EngineClient implements Engine {
  private connection: Connection;
  private status: EngineStatus = {
    threads: 1,
    isolated: crossOriginIsolated,
    problems: [],
    cached: [],
    cacheBytes: 0,
    heapBytes: 0,
    restarts: 0,
  };
  private readonly listeners = new Set<(status: EngineStatus) => void>();
  private graph: Graph | undefined;
  /** Settles when the worker has the newest graph. */
  private sending: Promise<void> | undefined;
  private ahead: number | undefined;
  private awaited: { frame: number } | undefined;
  private deaths: number[] = [];

  constructor(private readonly options: EngineOptions) {
    this.connection = this.connect();
  }

  async setGraph(graph: Graph): Promise<void> {
    const before = this.graph;
    const hasGivenUp = this.deaths.length >= MOST_DEATHS;
    // Graphs are immutable, so parts that are the same objects have not been edited.
    const isSame =
      before && before !== graph && SIMULATED_PARTS.every((part) => before[part] === graph[part]);
    if (!isSame) this.graph = graph;
    if (!isSame && hasGivenUp) {
      this.deaths = [];
      this.connection = this.connect();
    }
    await (isSame ? this.sending : (this.sending ??= this.sendGraph()));
  }

  async frame(frame: number, channels?: readonly string[]): Promise<DisplayFrame | undefined> {
    const request = { frame };
    const goesBack = this.awaited !== undefined && frame < this.awaited.frame;
    this.awaited = request;
    await this.sending;
    if (this.awaited !== request) return undefined;
    const { connection } = this;
    if (goesBack) connection.interrupt();
    const result = connection.bulks.receive(await connection.call((host) => host.frame(frame, channels)));
    if (this.awaited === request) this.awaited = undefined;
    return result;
  }

  async cachedFrame(frame: number, channels?: readonly string[]): Promise<DisplayFrame | undefined> {
    await this.sending;
    return this.connection.call((host) => host.cachedFrame(frame, channels));
  }

  runAhead(frame: number | undefined): void {
    this.ahead = frame;
    void this.connection.call((host) => host.runAhead(frame));
  }

  async probe(output: OutputAddress, frame: number): Promise<Probe | undefined> {
    await this.sending;
    return this.connection.call((host) => host.probe(output, frame));
  }

  async outputs(frame: number): Promise<OutputFile[] | undefined> {
    await this.sending;
    return this.connection.call((host) => host.outputs(frame));
  }

  async asset(kind: string, path: string): Promise<unknown> {
    const decoded = await this.connection.call((host) => host.asset(kind, path));
    if (decoded === undefined) throw new Error(`${path}: The engine stopped while it read this file.`);
    return decoded;
  }

  async reloadAssets(): Promise<void> {
    await this.connection.call((host) => host.reloadAssets());
  }

  subscribe(listener: (status: EngineStatus) => void): () => void {
    this.listeners.add(listener);
    listener(this.status);
    return () => this.listeners.delete(listener);
  }

  dispose(): void {
    this.listeners.clear();
    this.connection.close();
  }

  /** Has one graph on its way at a time, so that a drag's edits do not pile up behind a slow frame. */
  private async sendGraph(): Promise<void> {
    try {
      for (let isCurrent = false; !isCurrent;) {
        const [graph, connection] = [this.graph!, this.connection];
        const timer = setTimeout(() => connection.interrupt(), PATIENCE);
        await connection.call((host) => host.setGraph(graph)).finally(() => clearTimeout(timer));
        isCurrent = graph === this.graph && connection === this.connection;
      }
    } finally {
      this.sending = undefined;
    }
  }

  private connect(): Connection {
    return new Connection(
      this.options,
      (status) => this.update(status),
      (cause) => this.revive(cause),
    );
  }

  private revive(cause: string): void {
    const now = performance.now();
    this.deaths = [...this.deaths.filter((time) => now - time < DEATH_MEMORY), now];
    const lost = { cached: [], cacheBytes: 0, heapBytes: 0, working: undefined };
    if (this.deaths.length >= MOST_DEATHS) {
      const message = `The engine keeps stopping. ${cause} It starts again with your next edit.`;
      return this.update({ ...lost, problems: [{ severity: 'error', message }] });
    }
    this.connection = this.connect();
    if (this.graph) this.sending ??= this.sendGraph();
    this.runAhead(this.ahead);
    this.update({ ...lost, restarts: this.status.restarts + 1 });
  }

  private update(change: Partial<EngineStatus>): void {
    this.status = { ...this.status, ...change };
    for (const listener of this.listeners) listener(this.status);
  }
}

/** Starts an engine in a worker. If the worker dies, another takes its place with the same graph. */
export function startEngine(options: EngineOptions = {}): Engine {
  return new EngineClient(options);
}
