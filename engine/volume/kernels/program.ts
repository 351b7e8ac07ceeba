// The way for a volume tool to run a kernel of its own over a grid's leaves, on the pool.
import { Arguments } from '../../kernel/arguments.ts';
import { KernelBuilder } from '../../kernel/builder.ts';
import type { Type } from '../../kernel/ir.ts';
import { launch } from '../../kernel/launch.ts';
import { Vector } from '../../kernel/library/vector.ts';
import { compileKernel, type Program } from '../../kernel/program.ts';
import type { Value } from '../../kernel/value.ts';
import { withArena, type Arena } from '../../memory/heap.ts';
import type { Machine } from '../../memory/tasks.ts';
import type { Grid } from '../grid.ts';
import { LEAF } from '../tree/layout.ts';
import { describeGrid } from './describe.ts';
import { GridReader } from './reader.ts';
import { Voxel } from './voxel.ts';

/** What the kernel can ask of the job that it is run with. */
export interface JobInputs<Job> {
  kernel: KernelBuilder;
  bool(read: (job: Job) => boolean): Value;
  int(read: (job: Job, arena: Arena) => number): Value;
  float(read: (job: Job) => number): Value;
  vector(read: (job: Job) => readonly number[]): Vector;
  /** A grid of floats, other than the one being written. */
  grid(read: (job: Job) => Grid): GridReader;
}

/** Runs on every voxel, active or not, of every leaf of `target`, or of the given leaves. It leaves tiles alone. */
export type VoxelProgram<Job> = (
  machine: Machine,
  target: Grid,
  job: Job,
  leaves?: readonly number[],
) => void;

interface Compiled<Job> {
  program: Program;
  /** In the order of their slots, after the leaves and the target. */
  uniforms: { type: Type; read(job: Job, arena: Arena): number }[];
}

function compile<Job>(build: (voxel: Voxel, inputs: JobInputs<Job>) => void): Compiled<Job> {
  const kernel = new KernelBuilder();
  const voxel = new Voxel(kernel.uniform('i32', kernel.slot()), kernel.uniform('i32', kernel.slot()));
  const uniforms: Compiled<Job>['uniforms'] = [];
  const uniform = (type: Type, read: (job: Job, arena: Arena) => number): Value => {
    uniforms.push({ type, read });
    return kernel.uniform(type, kernel.slot());
  };
  build(voxel, {
    kernel,
    bool: (read) => uniform('bool', (job) => Number(read(job))),
    int: (read) => uniform('i32', read),
    float: (read) => uniform('f32', read),
    vector: (read) => Vector.from([0, 1, 2].map((axis) => uniform('f32', (job) => read(job)[axis]))),
    grid: (read) => new GridReader(uniform('i32', (job, arena) => describeGrid(read(job), arena))),
  });
  voxel.finish();
  return { program: compileKernel(kernel.finish()), uniforms };
}

/** It is compiled when it is first run. */
export function voxelProgram<Job>(build: (voxel: Voxel, inputs: JobInputs<Job>) => void): VoxelProgram<Job> {
  let compiled: Compiled<Job> | undefined;
  return (machine, target, job, leaves = target.tree.writableLeaves()) => {
    const { program, uniforms } = (compiled ??= compile(build));
    withArena(machine.heap, (arena) => {
      const args = new Arguments(program, arena);
      args
        .uniform(0, 'i32', arena.store(Uint32Array.from(leaves)))
        .uniform(1, 'i32', describeGrid(target, arena));
      uniforms.forEach(({ type, read }, index) => args.uniform(2 + index, type, read(job, arena)));
      launch(machine, args, 0, leaves.length * LEAF.entries);
    });
  };
}

/** A program for each value of a setting that decides its code. */
export function voxelPrograms<Variant, Job>(
  build: (variant: Variant, voxel: Voxel, inputs: JobInputs<Job>) => void,
): (variant: Variant) => VoxelProgram<Job> {
  const programs = new Map<Variant, VoxelProgram<Job>>();
  return (variant) => {
    if (!programs.has(variant))
      programs.set(
        variant,
        voxelProgram((voxel, inputs) => build(variant, voxel, inputs)),
      );
    return programs.get(variant)!;
  };
}
