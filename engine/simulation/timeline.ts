import { Assets, type ReadFile } from '../assets.ts';
import { filesNeeded } from './needs.ts';
import { compileGraph, type Plan } from '../graph/compile/plan.ts';
import type { NodeDefinition } from '../graph/declare/node.ts';
import type { Registry } from '../graph/declare/registry.ts';
import type { Graph } from '../graph/document/types.ts';
import type { Machine } from '../memory/tasks.ts';
import { Cancelled, problemsOf, SpindriftError, type Problem } from '../problem.ts';
import { exhibitsOf } from './checkpoint.ts';
import { displayFrame } from './display.ts';
import { FrameCache } from './frame-cache.ts';
import type { DisplayFrame, Probe } from './frame.ts';
import { firstAffectedFrame } from './invalidation.ts';
import { Prober } from './probe.ts';
import { loadState, type SavedState } from './saved-state.ts';
import { Simulator } from './simulator.ts';

/** In a hurry, a frame is kept only after this many milliseconds of simulating, since keeping can cost as much. */
const WORTH_KEEPING = 15;

/** A simulation that can be at any frame, and that keeps what it can when its graph is edited. */
export class Timeline {
  plan: Plan;
  readonly simulator: Simulator;
  readonly cache: FrameCache;
  /** The frame in view, around which the cache stays densest. */
  focus = 0;
  /** Why the simulation cannot get past a frame, if it cannot. */
  failure: { frame: number; problems: Problem[] } | undefined;

  /** The frames that were simulated in a hurry and not offered to the cache. */
  readonly skipped = new Set<number>();

  private unkeptMilliseconds = 0;
  /** A checkpoint lacks what whole-data nodes give, and so does the state after an edit, until a frame is run. */
  private hasResults = true;

  constructor(
    graph: Graph,
    private readonly registry: Registry<NodeDefinition>,
    machine: Machine,
    cacheBytes: number,
    readFile?: ReadFile,
    stateOnly = false,
  ) {
    this.plan = compileGraph(graph, registry, { assets: new Assets(readFile), stateOnly });
    this.simulator = new Simulator(machine, this.plan);
    this.cache = new FrameCache(cacheBytes);
  }

  setGraph(graph: Graph): void {
    const { simulator, cache } = this;
    const plan = compileGraph(graph, this.registry, { previous: this.plan });
    const reached = [simulator.frame, cache.latestUpTo(Infinity), this.failure?.frame];
    const affected = firstAffectedFrame(
      this.plan,
      plan,
      Math.max(...reached.map((frame) => frame ?? -Infinity)),
    );
    this.plan = plan;
    simulator.plan = plan;
    this.hasResults = false;
    this.forgetFrom(affected);
    simulator.world.particles.groups.forEach((group, index) => (group.color = plan.groups[index].color));
  }

  /** Forgets every input file, and all that was made from them. */
  reloadAssets(): void {
    this.plan.scene.assets.clear();
    this.simulator.world.results.clear();
    this.forgetFrom(-Infinity);
  }

  /** Takes the state of a run of the same graph. */
  takeUp(saved: SavedState): void {
    loadState(this.simulator.world, this.simulator.machine.heap, saved);
    this.hasResults = false;
  }

  /** Loads the files for a frame. Gives nothing to wait for if they are there. */
  private load(frame: number): Promise<false> | undefined {
    if (frame < this.plan.graph.settings.frames[0]) return undefined;
    for (const { definition } of this.plan.nodes) {
      const starting = definition.prepare?.();
      if (starting) return starting.then(() => false);
    }
    const { assets } = this.plan.scene;
    const requests = filesNeeded(this.plan, frame);
    if (requests.every((request) => assets.has(request))) return undefined;
    assets.keepOnly(requests);
    return assets.load(requests).then(() => false);
  }

  private forgetFrom(frame: number): void {
    this.cache.dropFrom(frame);
    for (const skipped of this.skipped) if (skipped >= frame) this.skipped.delete(skipped);
    if (this.failure && frame <= this.failure.frame) this.failure = undefined;
    if (frame <= this.simulator.frame) this.simulator.reset();
  }

  /** A frame that needs no simulating. */
  ready(frame: number, channels?: readonly string[]): DisplayFrame | undefined {
    const cached = this.cache.get(frame);
    if (cached)
      return displayFrame(
        this.plan,
        cached.groups,
        cached.state.ledger,
        { ...cached, kits: cached.state.kits },
        channels,
      );
    const { world } = this.simulator;
    if (world.ledger.frame !== frame) return undefined;
    return displayFrame(
      this.plan,
      world.particles.groups,
      world.ledger,
      { exhibits: exhibitsOf(world), kits: world.kits },
      channels,
    );
  }

  /**
   * Says whether the simulator is at a frame. If it is not, does one piece of the work of getting there.
   * Once there, it has the files of the frame `filesOf` loaded. In a hurry, it caches few of the frames on the way.
   */
  approach(frame: number, filesOf = frame, isHurried = false): boolean | Promise<false> {
    const { simulator, cache, failure } = this;
    if (failure && frame >= failure.frame) throw new SpindriftError(failure.problems);
    const needsResults = this.plan.hasPayloads && frame >= this.plan.graph.settings.frames[0];
    if (simulator.frame === frame && (this.hasResults || !needsResults)) {
      if (!this.skipped.has(frame)) return this.load(filesOf) ?? true;
      this.keep();
      return false;
    }
    const from = needsResults ? frame - 1 : frame;
    const latest = cache.latestUpTo(from);
    if (latest !== undefined && (simulator.frame > from || latest > simulator.frame)) {
      cache.get(latest)!.restore(simulator.world, simulator.machine.heap);
      this.hasResults = false;
    } else if (simulator.frame > from) simulator.reset();
    else {
      const loading = this.load(simulator.frame + 1);
      if (loading) return loading;
      this.advance(isHurried && simulator.frame + 1 < frame);
    }
    return false;
  }

  /** Simulates the frame after the simulator's own with a tap on an output. */
  probeNext(output: { set: string; node: string; port: string }): Probe | undefined {
    const prober = new Prober(output);
    const tap = { of: prober.key, see: prober.tap };
    this.simulator.plan = compileGraph(this.plan.graph, this.registry, { tap, previous: this.plan });
    try {
      this.simulator.advance();
      return prober.result;
    } finally {
      // The tapped plan may have run nodes that the real one leaves out.
      this.simulator.plan = this.plan;
      this.simulator.reset();
    }
  }

  private advance(maySkip: boolean): void {
    const { simulator } = this;
    const frame = simulator.frame + 1;
    try {
      simulator.advance();
    } catch (error) {
      simulator.reset();
      if (error instanceof Cancelled) throw error;
      const atFrame = (problem: Problem): Problem => ({
        ...problem,
        message: `At frame ${frame}: ${problem.message}`,
      });
      this.failure = { frame, problems: problemsOf(error).map(atFrame) };
      throw new SpindriftError(this.failure.problems);
    }
    this.hasResults = true;
    this.unkeptMilliseconds += simulator.world.ledger.milliseconds;
    if (maySkip && this.unkeptMilliseconds < WORTH_KEEPING && !this.cache.get(frame)) this.skipped.add(frame);
    else this.keep();
  }

  private keep(): void {
    const { simulator } = this;
    this.unkeptMilliseconds = 0;
    this.skipped.delete(simulator.frame);
    this.cache.offer(simulator.world, this.plan.graph.settings.frames[0], this.focus);
  }
}
