// All that a script can reach of the graph around it. Each thing is asked for by the name of one of its ports.
import type { Mesh } from '../../geometry/mesh.ts';
import type { Transform } from '../../geometry/transform.ts';
import type { KernelBuilder } from '../../kernel/builder.ts';
import type { Curve } from '../../kernel/library/curve.ts';
import type { Vector } from '../../kernel/library/vector.ts';
import type { Records } from '../../kernel/records.ts';
import type { Value } from '../../kernel/value.ts';
import type { Quaternion } from '../../math/quaternion.ts';
import type { Arena } from '../../memory/heap.ts';
import type { Machine } from '../../memory/tasks.ts';
import type { ParticleGroup } from '../../particles/group.ts';
import type { Particle } from '../../particles/particle.ts';
import type { ParticleStore } from '../../particles/store.ts';
import type { Field, Grid } from '../../volume/grid.ts';

export interface PlacedObject {
  /** Empty for an object that has no surface. */
  mesh: Mesh;
  /** From its own space to the world, at the start and at the end of the step. */
  start: Transform;
  end: Transform;
  turn: Quaternion;
  color: readonly number[];
}

/** One step, as plain code sees it. */
export interface Run {
  machine: Machine;
  arena: Arena;
  particles: ParticleStore;
  /** The start of the step, and its length, in seconds. */
  startTime: number;
  dt: number;
  /** How many steps came before this one, and how many make a frame. */
  stepsDone: number;
  substeps: number;
  seed: number;
  warn(message: string): void;
  /** Gives whether another line is wanted. */
  print(line: string): boolean;
  resident<Source extends object, T>(source: Source, make: (source: Source, arena: Arena) => T): T;
  /** The value of a scalar input that takes no wire. */
  number(port: string): number;
  /** The port's group, and its subgroups. */
  groups(port: string): ParticleGroup[];
  objects(port: string): PlacedObject[];
  /** The grid is `undefined` if the field is empty. A paged one is loaded whole, unless it is only to be sampled. */
  field(port: string, isSampled?: boolean): { field: Field; grid: Grid | undefined };
  /** How to make the grid of a field output that has none to start from. */
  newGrid(port: string): { voxelSize: number; isLevelSet: boolean };
}

export type Results = Record<string, number | readonly number[] | Field>;
export type Conclude = (run: Run, recordsOf: (queue: number) => Records | undefined) => Results;

/** The script's node while it is lowered. `NodeContext` describes the members that have its names. */
export interface Host {
  kernel: KernelBuilder;
  time: Value;
  frame: Value;
  dt: Value;
  identity: Value;
  /** The rule's own particle, where the first input is a group. */
  particle: Particle | undefined;
  input(port: string): Value | Vector | Curve | Particle;
  int(read: (run: Run) => number): Value;
  float(read: (run: Run) => number): Value;
  vector(read: (run: Run) => readonly number[]): Vector;
  table(make: (run: Run) => number): Value;
  variant(read: (run: Run) => boolean): Value;
  groupIndex(port: string): Value;
  particleAt(port: string, group: Value, index: Value): Particle;
  overElements(rule: { count(run: Run): number; conclude: Conclude; repeats: boolean }): void;
  conclude(conclude: Conclude): void;
}
