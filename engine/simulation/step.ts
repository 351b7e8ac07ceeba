import type { Assets } from '../assets.ts';
import type { ObjectState, Scene } from '../scene/scene.ts';
import { SpindriftError } from '../problem.ts';
import type { Shape } from '../particles/shapes.ts';
import { nodeKey, type FlatNode } from '../graph/compile/flatten.ts';
import type { Plan } from '../graph/compile/plan.ts';
import { groupFamily } from '../graph/document/tree.ts';
import type { Key, Settings } from '../graph/document/types.ts';
import { LIMITS } from '../limits.ts';
import { combineHash, hashText } from '../math/random.ts';
import { Arena, type Heap } from '../memory/heap.ts';
import type { Machine } from '../memory/tasks.ts';
import type { ParticleGroup } from '../particles/group.ts';
import type { ParticleStore } from '../particles/store.ts';
import type { Field } from '../volume/grid.ts';
import type { Totals } from '../graph/declare/node.ts';
import type { Showpiece } from './exhibits.ts';
import { Dormant, type Live } from './live.ts';
import type { Effect, Result } from './results.ts';
import type { Guide, RuleProfile } from './frame.ts';
import type { Amend } from '../formats/volume-file.ts';
import type { Parameters } from './parameters.ts';
import type { World } from './world.ts';

/** A file that an output node wants written. Its pieces are made as they are read, from the present state. */
export interface PendingFile {
  path: string;
  place: { set: string; node: string };
  pieces(amend?: Amend): Iterable<Uint8Array>;
}

const MOST_WARNINGS = 100;
const PRINTED = 'print: ';

/** One step of a simulation while it runs. Frame `f` ends at `f / fps` seconds. */
export class Step {
  readonly heap: Heap;
  /** Released when the rule that is running ends. */
  readonly arena: Arena;
  readonly particles: ParticleStore;
  readonly parameters: Parameters;
  readonly settings: Settings;
  /** Counts steps from frame 0. */
  readonly index: number;
  /** The end of the step, in frames and in seconds. Keys are read there. */
  readonly frameTime: number;
  readonly time: number;
  readonly dt: number;
  readonly isLastOfFrame: boolean;
  private countedMilliseconds = 0;

  constructor(
    readonly machine: Machine,
    readonly plan: Plan,
    readonly world: World,
    readonly frame: number,
    readonly substep: number,
    readonly files: PendingFile[] = [],
    arena = new Arena(machine.heap),
  ) {
    const { settings } = plan.graph;
    this.heap = machine.heap;
    this.arena = arena;
    this.particles = world.particles;
    this.parameters = plan.parameters;
    this.settings = settings;
    this.index = (frame - 1) * settings.substeps + substep;
    this.frameTime = frameTimeOf(frame, substep, settings.substeps);
    this.time = this.frameTime / settings.fps;
    this.dt = 1 / (settings.fps * settings.substeps);
    this.isLastOfFrame = substep === settings.substeps - 1;
  }

  get scene(): Scene {
    return this.plan.scene;
  }

  get assets(): Assets {
    return this.plan.scene.assets;
  }

  /** A scene object at the end of the step, or at a share of the way through it. */
  object(id: string, share = 1): ObjectState {
    const state = this.scene.objectAt(
      id,
      frameTimeOf(this.frame, this.substep - 1 + share, this.settings.substeps),
    );
    if (!state)
      throw new SpindriftError(`The object "${id}", or one above it, has an error. Mend that first.`);
    return state;
  }

  /** Something made in the heap from a source that never changes, and kept while every frame asks for it. */
  resident<Source extends object, T>(source: Source, make: (source: Source, arena: Arena) => T): T {
    return this.world.residents.of(source, make);
  }

  /** By their indices. The list is made anew each time. */
  get shapes(): Shape[] {
    return [...this.world.ledger.shapes.values()].map(({ shape }) => shape);
  }

  /** What the `shape` channel holds for a shape. */
  shapeIndex(shape: Shape): number {
    const { shapes } = this.world.ledger;
    const key = JSON.stringify(shape);
    if (!shapes.has(key)) shapes.set(key, { shape, index: shapes.size });
    return shapes.get(key)!.index;
  }

  /** The same for a shape that one particle alone will have. `dropShape` then keeps the ledger from growing with its data. */
  addShape(shape: Shape): number {
    const { shapes } = this.world.ledger;
    shapes.set(`#${shapes.size}`, { shape, index: shapes.size });
    return shapes.size - 1;
  }

  dropShape(index: number): void {
    const entry = this.world.ledger.shapes.get(`#${index}`);
    if (entry) entry.shape = { kind: 'none' };
  }

  /** A group and its subgroups. */
  groups(id: string): ParticleGroup[] {
    return groupFamily(this.plan.graph, id).map((member) => this.particles.group(member));
  }

  forNode(node: NodeIdentity): NodeStep {
    return new NodeStep(this, node);
  }

  /** Adds the time that `work` takes to a rule's profile, less that of any rules that it runs. */
  timed(place: { set: string; node: string }, work: (profile: RuleProfile) => void): void {
    const { rules } = this.world.ledger;
    const profile = rules.get(nodeKey(place)) ?? { ...place, elements: 0, milliseconds: 0 };
    rules.set(nodeKey(place), profile);
    const [started, counted] = [performance.now(), this.countedMilliseconds];
    work(profile);
    const spent = performance.now() - started;
    profile.milliseconds += spent - (this.countedMilliseconds - counted);
    this.countedMilliseconds = counted + spent;
  }
}

export function frameTimeOf(frame: number, substep: number, substeps: number): number {
  return frame - 1 + (substep + 1) / substeps;
}

type NodeIdentity = Pick<FlatNode, 'key' | 'place' | 'seedName'>;

/** A step as one node sees it. */
export class NodeStep extends Step {
  private effects: Effect[] | undefined;
  private linesPrinted = 0;

  constructor(
    step: Step,
    private readonly node: NodeIdentity,
  ) {
    super(step.machine, step.plan, step.world, step.frame, step.substep, step.files, step.arena);
  }

  /** Unique among the graph's nodes. */
  get key(): string {
    return this.node.key;
  }

  get place(): { set: string; node: string } {
    return this.node.place;
  }

  /** A hash of the graph's seed and this node. */
  get seed(): number {
    const { seed } = this.settings;
    return hashText(this.node.seedName, combineHash(Math.floor(seed / 2 ** 32), seed));
  }

  /** A number that the node has as an `unwired` or `fixed` input. */
  value(port: string): number {
    return this.parameters.sample(this.node.key, port, this.frameTime)[0];
  }

  /** The keys of a curve or a gradient that the node has as an `unwired` input. */
  keys(port: string): Key[] {
    return this.parameters.value(this.node.key, port) as Key[];
  }

  /** Plain data that the node keeps from step to step, and may change in place. Checkpoints hold it. */
  state<T extends object>(name: string, create: () => T): T {
    const { nodes } = this.world.ledger;
    const key = `${this.node.key}.${name}`;
    if (!nodes.has(key)) nodes.set(key, create());
    return nodes.get(key) as T;
  }

  /** What a library keeps for the node. `revive` makes it, from what a checkpoint saved if there is one. */
  live<T extends Live>(revive: (saved: unknown) => T): T {
    const { lives } = this.world;
    const known = lives.get(this.node.key);
    if (!known || known instanceof Dormant) lives.set(this.node.key, revive(known?.save()));
    return lives.get(this.node.key) as T;
  }

  /** The field that the node last kept, or an empty one. Checkpoints hold it. */
  get keptField(): Field {
    return this.world.fields.get(`${this.node.key}.field`) ?? [];
  }

  set keptField(field: Field) {
    this.world.fields.set(`${this.node.key}.field`, field);
  }

  /** A costly field that is no part of the state. It is made again if `stamp` changes, or a frame does not ask for it. */
  cachedField(name: string, stamp: string, make: () => Field): Field {
    const result = () => ({ totals: { field: make() }, effects: [] });
    return this.world.results.obtain(`${this.node.key}.${name}`, stamp, result).totals.field as Field;
  }

  /** Draws lines in the viewport for this frame. Call it on the frame's last step. */
  guide(style: Guide['style'], lines: number[]): void {
    if (lines.length > 0) this.world.ledger.guides.push({ ...this.node.place, style, lines });
  }

  /** Reports something that does not stop the run. The same words are reported once. */
  warn(message: string): void {
    this.effects?.push({ apply: (step) => step.warn(message) });
    const { warnings } = this.world.ledger;
    const { set, node } = this.node.place;
    const isKnown = warnings.some(
      (known) => known.set === set && known.node === node && known.message === message,
    );
    if (!isKnown && warnings.length < MOST_WARNINGS)
      warnings.push({ severity: 'warning', set, node, message });
  }

  get wantsLines(): boolean {
    return this.linesPrinted < LIMITS.printedLines;
  }

  /** Shows a script's line as a warning. Only a node's first few are kept, so that they crowd out no others. */
  print(line: string): boolean {
    if (!this.wantsLines) return false;
    this.linesPrinted++;
    const { effects, place } = this;
    const shown = this.world.ledger.warnings.filter(
      ({ set, node, message }) => set === place.set && node === place.node && message.startsWith(PRINTED),
    );
    if (shown.length < LIMITS.printedLines) this.warn(PRINTED + line);
    else effects?.push({ apply: (step) => step.print(line) });
    return this.wantsLines;
  }

  /** Puts a field or a mesh in the viewport for this frame. A node has one place there. */
  show(piece: Showpiece): void {
    this.effects?.push({
      apply: (step) => step.show(piece),
      holds: piece.kind === 'field' ? piece.grids : undefined,
    });
    this.world.shown.set(this.node.key, { ...piece, ...this.node.place });
  }

  /** Runs `make` unless the node's last result has the same stamp, and does what it showed or warned of again. */
  remembered(stamp: string, make: () => Totals): Result {
    const effects: Effect[] = [];
    const result = this.world.results.obtain(this.node.key, stamp, () => {
      this.effects = effects;
      return { totals: make(), effects };
    });
    this.effects = undefined;
    for (const effect of result.effects) effect.apply(this);
    return result;
  }

  /** For an output node. `path` is relative to the output folder. */
  write(path: string, pieces: PendingFile['pieces']): void {
    this.files.push({ path, place: this.node.place, pieces });
  }
}
