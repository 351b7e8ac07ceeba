// What a node can ask for while it is being lowered to a kernel.
import type { KernelBuilder } from '../../kernel/builder.ts';
import type { RandomSource } from '../../kernel/library/random.ts';
import type { Records } from '../../kernel/records.ts';
import type { Value } from '../../kernel/value.ts';
import type { NumericChannelType } from '../../particles/channels.ts';
import type { ParticleGroup } from '../../particles/group.ts';
import type { Particle } from '../../particles/particle.ts';
import type { NodeStep } from '../../simulation/step.ts';
import type { Field, Grid } from '../../volume/grid.ts';
import type { Voxel } from '../../volume/kernels/voxel.ts';
import type { Totals } from './node.ts';
import type { NumericSignal, NumericType, Payload, PlainOf, Signals } from './signals.ts';

export type Fields = Record<string, NumericSignal>;

/** What a rule's elements queued, in an order that does not depend on the threads. */
export interface Queued<F extends Fields> {
  readonly count: number;
  at(index: number): { [Name in keyof F]: PlainOf<F[Name]> };
}

/** A value that an element keeps from one step to the next. */
export interface Memory<T> {
  /** As it was when this step began. */
  readonly value: T;
  /** For a particle, as the turns of a loop so far have left it. Otherwise the same as `value`. */
  latest(): T;
  /** For the next step. */
  set(value: T): void;
}

export interface Births {
  readonly group: ParticleGroup;
  /** Makes the given number of particles for each request, and gives the index of the first. Call it once. */
  make(counts: ArrayLike<number>): number;
}

export interface Newborn<Inputs, Outputs> {
  readonly particle: Particle;
  /** Counts from 0 among the particles born of the same element in this step. */
  readonly index: Value;
  /** Counts from 0 among all that the node made in this step. */
  readonly ordinal: Value;
  /** The node's context in the newborn's rule. Its `emit` runs the nodes wired from the birth outputs. */
  readonly context: NodeContext<Inputs, Outputs>;
  /** The node's inputs again, with random numbers drawn for each newborn, and keys read at `time`. */
  inputs(time?: Value): Inputs;
  /** Brings over a value of the element that gave birth. */
  inherit<T extends NumericSignal | Particle>(signal: T): T;
}

export type Spawn<F extends Fields, Inputs, Outputs> = {
  group: string;
  born(newborn: Newborn<Inputs, Outputs>): void;
} & (
  | { count: Value }
  /** For a generator whose tool decides the counts, and may write the newborn's channels itself. */
  | { request: F; create(requests: Queued<F>, births: Births, step: NodeStep): void }
);

/** Work for plain code, once a step, and then a rule over the elements that it found. */
export interface Sequel<F extends Fields, Inputs, Outputs> {
  request: F;
  /** Gives their count. They are not wanted if nothing is wired from them. */
  find(request: ReturnType<Queued<F>['at']>, step: NodeStep, isWanted: boolean): number;
  /** Is lowered for each, which it knows by `kernel.element`. */
  each(context: NodeContext<Inputs, Outputs>): void;
}

/** The node must have a `total` output named `field`, which gets the result. */
export interface VoxelRule {
  field: Payload<Field>;
  choose(field: Field): Grid | undefined;
  /** May change the shape of the copy that the rule is about to run on. */
  prepare(target: Grid, step: NodeStep): void;
  /** Is lowered for each voxel, active or not, of each of its leaves. */
  body(voxel: Voxel): void;
}

/** Gives a node's totals. It may read the queues that the node made with `kernel.append`. */
export type Conclude = (step: NodeStep, recordsOf: (queue: number) => Records | undefined) => Totals;

/** The kernel knows each element by its index alone. The rule is skipped while nothing that it reads changes. */
export interface ElementRule {
  count(step: NodeStep): number;
  conclude: Conclude;
  /** It is never skipped, as one that gives birth must not be. */
  repeats: boolean;
}

export interface NodeContext<Inputs = unknown, Outputs = unknown> {
  readonly kernel: KernelBuilder;
  /** The node's own time in seconds: its Time input, or else the end of the step. */
  readonly time: Value;
  /** The same time in frames. The scene's own is exact on a whole frame. */
  readonly frame: Value;
  /** The length of a step, in seconds. */
  readonly dt: Value;
  /** The particle that the rule is working on, if it works on particles. */
  readonly particle: Particle | undefined;
  /** The voxel that it is working on, if it works on voxels. */
  readonly voxel: Voxel | undefined;
  /** The groups whose particles the rule works on. */
  readonly groups: readonly string[];
  /** Tells the element from the rule's others: a particle's id, mixed with the turn of any loop. */
  readonly identity: Value;

  /** A value for all elements, worked out each time the rule runs. `read` may allocate in the step's arena. */
  uniform<T extends NumericType>(type: T, read: (step: NodeStep) => number | readonly number[]): Signals[T];

  /** The address of something that is made only if the kernel is really run, once its elements are counted. */
  table(make: (step: NodeStep) => number): Value;

  /** Row `index` of a list that plain code makes just before the kernel runs, with `width` numbers to a row. */
  listed(type: 'int' | 'scalar', width: number, index: Value, make: (step: NodeStep) => number[]): Value[];

  /** A switch for all elements. The kernel is compiled for each way that it is set, so it costs nothing. */
  variant(read: (step: NodeStep) => boolean): Value;

  /** Numbers of this node's own for the element, or for `identity`. They stay the same unless `everyStep`. */
  random(options?: { everyStep?: boolean; identity?: Value }): RandomSource;

  /** In a particle's rule each particle has its own; elsewhere the node has one. It starts as zeros. */
  remember<T extends NumericChannelType>(name: string, type: T): Memory<Signals[T]>;

  /** A group's index, as `Particle.moveTo` takes it. */
  groupIndex(id: string): Value;

  /** Whether a particle is in a group or one of its subgroups. */
  isIn(particle: Particle, group: string): Value;

  /** Runs before anything else in a rule over whole groups, where it may put their particles in another order. */
  reorder(arrange: (group: ParticleGroup, step: NodeStep) => void): void;

  /** A particle of a group or its subgroups other than the rule's own. Writes to it wait for the rule's end. */
  particleAt(group: string, groupIndex: Value, index: Value, exists?: Value): Particle;

  /** Hands values to plain code, which runs when the kernel has ended, unless no element came this way. */
  queue<F extends Fields>(fields: F, apply: (queued: Queued<F>, step: NodeStep) => void): void;

  /** Makes the voxels of a grid the elements of the rule. */
  overVoxels(rule: VoxelRule): void;

  /** Makes the rule run over elements that the node counts out itself. */
  overElements(rule: ElementRule): void;

  /** Runs when all else of the rule is done, even if it had no elements. Not for a node that calls `overElements`. */
  conclude(conclude: Conclude): void;

  sequel<F extends Fields>(sequel: Sequel<F, Inputs, Outputs>): void;

  /** Asks for particles to be born when the kernel has ended. */
  spawn<F extends Fields>(spawn: Spawn<F, Inputs, Outputs>): void;

  /**
   * Runs the nodes wired from this node's stream outputs, here in the kernel. In a loop, `turn` tells one
   * turn from another for random numbers. Call it once.
   */
  emit(outputs: Partial<Outputs>, turn?: Value): void;
}
