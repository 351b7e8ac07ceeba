import { dirname, resolve } from 'node:path';

import { isAccident } from '../../engine/formats/binary.ts';
import { compileGraph, type Plan } from '../../engine/graph/compile/plan.ts';
import type { NodeDefinition } from '../../engine/graph/declare/node.ts';
import { graphFromJson } from '../../engine/graph/document/parse.ts';
import { allGroupIds, groupFamily } from '../../engine/graph/document/tree.ts';
import type { Graph, Keyed, PlainValue } from '../../engine/graph/document/types.ts';
import { withParameters } from '../../engine/graph/overrides.ts';
import { blaming, SpindriftError, type Problem } from '../../engine/problem.ts';
import type { DisplayFrame, MemoryReport } from '../../engine/simulation/frame.ts';
import { freeAll } from '../../engine/simulation/live.ts';
import { memoryReportOf, pagersIn } from '../../engine/simulation/memory-report.ts';
import { saveState } from '../../engine/simulation/saved-state.ts';
import { Timeline } from '../../engine/simulation/timeline.ts';
import { suggest } from '../../engine/suggest.ts';
import { registryWith } from '../../nodes/index.ts';
import { createNodePool } from '../../workers/node/pool.ts';
import type { ThreadPool } from '../../workers/pool.ts';
import { CheckpointFiles, checkpointRefusal } from './checkpoint-file.ts';
import { fileAsSource, inputIn, loadGraph, placeInside, readWholeFile, writeWholeFile } from './files.ts';
import { GroupReader } from './group-reader.ts';

export interface SimulationOptions {
  /** Values for the graph's exposed parameters. */
  parameters?: Record<string, PlainValue | Keyed>;
  /** Left out, one for each core. The result is the same for any number. */
  threads?: number;
  /** Memory for earlier frames, which makes seeking backwards quick. Left out, none are kept. */
  cacheBytes?: number;
  /** For a graph that is already loaded: its file, which messages name and input paths start from. */
  file?: string;
  /** Your own node types, from `defineNode`. */
  nodes?: readonly NodeDefinition[];
  /** More files, such as those of your nodes, whose change makes a checkpoint invalid. */
  dependsOn?: readonly string[];
  /** Leaves out the nodes that only show things or write files, for a run that only makes checkpoints. */
  stateOnly?: boolean;
}

/** All that is wrong with a graph, short of running it. */
export function checkGraph(graph: Graph, options: Pick<SimulationOptions, 'nodes'> = {}): readonly Problem[] {
  return compileGraph(graphFromJson(graph), registryWith(options.nodes)).problems;
}

/** A graph that is running. It starts just before its first frame. */
export class Simulation {
  private isDisposed = false;

  private constructor(
    private readonly timeline: Timeline,
    private readonly pool: ThreadPool,
    private readonly file: string | undefined,
    private readonly checkpoints: CheckpointFiles,
  ) {}

  /** Takes a graph, or the path of a graph file. Throws a `SpindriftError` if the graph has errors. */
  static async create(source: Graph | string, options: SimulationOptions = {}): Promise<Simulation> {
    const file = typeof source === 'string' ? source : options.file;
    const loaded =
      typeof source === 'string' ? await loadGraph(source) : graphFromJson(structuredClone(source));
    const graph = blaming({ file }, () => withParameters(loaded, options.parameters ?? {}));
    const pool = createNodePool(options.threads);
    const folder = resolve(dirname(file ?? '.'));
    const locate = (path: string): string => inputIn(folder, path);
    const checkpoints = new CheckpointFiles(graph, locate);
    for (const path of options.dependsOn ?? []) checkpoints.noteInput(resolve(path));
    const noted = (path: string): string => {
      checkpoints.noteInput(path);
      return locate(path);
    };
    const readFile = Object.assign((path: string) => readWholeFile(noted(path)), {
      open: (path: string) => fileAsSource(noted(path)),
    });
    const timeline = new Timeline(
      graph,
      registryWith(options.nodes),
      pool,
      options.cacheBytes ?? 0,
      readFile,
      options.stateOnly,
    );
    const errors = timeline.plan.problems.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new SpindriftError(errors, { file });
    // Asked for by number, the threads must all be there from the first frame.
    if (options.threads !== undefined) await pool.start();
    return new Simulation(timeline, pool, file, checkpoints);
  }

  get graph(): Graph {
    return this.plan.graph;
  }

  /** The last frame that is complete. Before the first, one less than that. */
  get frame(): number {
    return this.timeline.simulator.frame;
  }

  /** Seconds, at the end of that frame. */
  get time(): number {
    return this.frame / this.graph.settings.fps;
  }

  get threads(): number {
    return this.pool.threads;
  }

  /** From compiling the graph, and from its nodes up to this frame. */
  get warnings(): readonly Problem[] {
    return [...this.plan.problems, ...this.timeline.simulator.world.ledger.warnings];
  }

  /** The use of the heap, and the statistics of each file that a FieldIn pages. */
  get memory(): MemoryReport {
    return memoryReportOf(this.pool.heap);
  }

  /** Evicts every block of every paged file. Results stay the same. */
  flushPages(): void {
    for (const pager of pagersIn(this.pool.heap)) pager.flush();
  }

  /** Simulates the next frame. */
  step(): Promise<void> {
    return this.seek(this.frame + 1);
  }

  /** Goes to a frame, forwards or backwards. It may be past the graph's last. */
  async seek(frame: number): Promise<void> {
    const [first] = this.graph.settings.frames;
    this.checkInUse();
    if (!Number.isInteger(frame) || frame < first - 1) {
      throw new SpindriftError(`There is no frame ${frame}. Frames are whole numbers, from ${first}.`);
    }
    this.timeline.focus = frame;
    while (!(await blaming({ file: this.file }, () => this.timeline.approach(frame))));
  }

  /** A group with its subgroups, or without them. `"All"` is every particle. It follows the simulation. */
  group(id: string, { subgroups = true } = {}): GroupReader {
    const known = allGroupIds(this.graph);
    if (!known.includes(id))
      throw new SpindriftError(`The graph has no group "${id}". ${suggest(id, known)}`);
    const members = subgroups ? groupFamily(this.graph, id) : [id];
    return new GroupReader(id, () =>
      members.map((member) => this.timeline.simulator.world.particles.group(member)),
    );
  }

  /** This frame as `spindrift/three` draws it, with the named channels or with all. */
  displayFrame(channels?: readonly string[]): DisplayFrame {
    return this.timeline.ready(this.frame, channels)!;
  }

  /** The paths that the output nodes would write for this frame. */
  outputPaths(): string[] {
    return blaming({ file: this.file }, () => this.timeline.simulator.files()).map(({ path }) => path);
  }

  /** Writes the output nodes' files for this frame, and gives their paths in the folder. Await it before stepping. */
  async writeOutputs(folder: string): Promise<string[]> {
    const files = blaming({ file: this.file }, () => this.timeline.simulator.files());
    for (const { path, place, pieces } of files) {
      await writeWholeFile(await placeInside(folder, path), (amend) =>
        blaming({ file: this.file, ...place }, () => pieces(amend)),
      );
    }
    return files.map(({ path }) => path);
  }

  /** Writes the whole state. Await it before stepping. */
  async saveCheckpoint(file: string): Promise<void> {
    this.checkInUse();
    await this.checkpoints.write(file, saveState(this.timeline.simulator.world));
  }

  /** Goes to a checkpoint's frame, to step on from there. It refuses one of another graph, other inputs or another release. */
  async loadCheckpoint(file: string): Promise<void> {
    const saved = await this.checkpoints.read(file);
    try {
      this.timeline.takeUp(saved);
    } catch (error) {
      this.timeline.simulator.reset();
      throw isAccident(error) ? checkpointRefusal(file, 'It is damaged.') : error;
    }
  }

  /** Ends its threads, and frees what the physics library holds for it. Its particles can still be read. */
  dispose(): void {
    this.isDisposed = true;
    this.pool.dispose();
    const { lives } = this.timeline.simulator.world;
    freeAll(lives);
    lives.clear();
  }

  private checkInUse(): void {
    if (this.isDisposed) throw new SpindriftError('This simulation has been disposed of.');
  }

  private get plan(): Plan {
    return this.timeline.plan;
  }
}
