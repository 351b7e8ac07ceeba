// A script's kernel outside any rule, with what it needs from each job that it is launched for.
import { Arguments } from '../../../kernel/arguments.ts';
import { KernelBuilder } from '../../../kernel/builder.ts';
import { walk, type Scalar, type Sieve, type Type } from '../../../kernel/ir.ts';
import { launch } from '../../../kernel/launch.ts';
import { optimize } from '../../../kernel/passes/optimize.ts';
import { emitProgram, type Program } from '../../../kernel/program.ts';
import type { Value } from '../../../kernel/value.ts';
import { withArena, type Arena } from '../../../memory/heap.ts';
import type { Machine } from '../../../memory/tasks.ts';
import { blockOf } from '../../../memory/texts.ts';
import { SpindriftError } from '../../../problem.ts';
import type { Host } from '../compile/host.ts';
import { typed, type Typed } from '../compile/values.ts';
import { isReal, KERNEL_TYPES, TYPES, withArticle, type Shape, type TypeName } from '../types.ts';
import { blocksIn, printed } from './printing.ts';

export type ExternalValue = number | bigint | boolean | string | readonly number[];

export interface Surroundings {
  /** The values of `$name`. One that is left out is zero. */
  externals?: Readonly<Record<string, ExternalValue>>;
  /** Other names for what a script calls an attribute: `{ velocity: 'v' }` makes `@velocity` reach `v`. */
  bindings?: Readonly<Record<string, string>>;
  /** Gets each line that the script prints, in the order of the elements. */
  print?(line: string): void;
  /** On volumes, no more lines are worked out once this gives false. */
  wantsLines?(): boolean;
  warn?(message: string): void;
}

/** Takes pairs such as `velocity:v, d:density`. */
export function parseBindings(text: string): Record<string, string> {
  const pairs =
    text.trim() === '' ? [] : text.split(',').map((pair) => pair.split(':').map((name) => name.trim()));
  if (pairs.every((pair) => pair.length === 2 && !pair.includes(''))) return Object.fromEntries(pairs);
  throw new SpindriftError('Bindings are pairs with commas between, such as "d:density, v:vel".');
}

export function boundName({ bindings = {} }: Surroundings, name: string): string {
  return Object.hasOwn(bindings, name) ? bindings[name] : name;
}

function isValueOf({ element, size }: Shape, value: ExternalValue): boolean {
  if (element === 'string' || typeof value === 'string')
    return element === 'string' && typeof value === 'string';
  const parts = [value].flat();
  return parts.length === size && (isReal(element) || parts.every((part) => Number.isInteger(Number(part))));
}

function externalPart(
  { externals = {} }: Surroundings,
  name: string,
  type: TypeName,
  part: number,
  arena: Arena,
): Scalar {
  if (!Object.hasOwn(externals, name)) return 0;
  const value = externals[name];
  if (!isValueOf(TYPES[type], value))
    throw new SpindriftError(
      `The script takes $${name} as ${withArticle(type)}, which ${String(value)} is not.`,
    );
  if (typeof value === 'string') return arena.store(blockOf(value));
  const given = [value].flat()[part];
  return typeof given === 'boolean' ? Number(given) : given;
}

/** Tells apart the sets of externals that need different kernels. */
export function externalsKey({ externals = {} }: Surroundings): string {
  return JSON.stringify(
    Object.entries(externals).map(([name, value]) => [name, typeof value, [value].flat().length]),
  );
}

type Receiver<Job> = (job: Job, bytes: Uint8Array<ArrayBuffer>, element: number) => void;

export class Launcher<Job extends { surroundings: Surroundings }> {
  readonly kernel = new KernelBuilder();
  private readonly uniforms: { type: Type; read(job: Job, arena: Arena): Scalar }[] = [];
  private readonly receivers: Receiver<Job>[] = [];
  private readonly usedSlots = new Set<number>();
  private queue: number | undefined;
  private program!: Program;

  /** `read` is called only if the finished kernel needs the value. */
  slot(type: Type, read: (job: Job, arena: Arena) => Scalar): number {
    this.uniforms.push({ type, read });
    return this.kernel.slot();
  }

  uniform(type: Type, read: (job: Job, arena: Arena) => Scalar): Value {
    return this.kernel.uniform(type, this.slot(type, read));
  }

  /** Gives a function that sends one word of a block to `receive`. */
  sender(receive: Receiver<Job>): (word: Value) => void {
    const { kernel } = this;
    const receiver = this.receivers.push(receive) - 1;
    return (word) =>
      void (this.queue = kernel.append([kernel.element, kernel.int(receiver), word], this.queue));
  }

  /** The part of a host that does not depend on its elements. */
  hostFor({ externals = {} }: Surroundings): Omit<Host, 'identity' | 'attribute'> {
    const external = (name: string, type: TypeName): Typed => {
      const { element, size } = TYPES[type];
      const partAt = (part: number): Value =>
        this.uniform(KERNEL_TYPES[element], (job, arena) =>
          externalPart(job.surroundings, name, type, part, arena),
        );
      return typed(
        element,
        Array.from({ length: size }, (_, part) => partAt(part)),
      );
    };
    return {
      kernel: this.kernel,
      external,
      externalNames: (type) =>
        Object.keys(externals).filter((name) => isValueOf(TYPES[type], externals[name])),
      constant: (bytes) => this.uniform('i32', (_, arena) => arena.store(bytes)),
      printer: (type) => this.sender(({ surroundings }, bytes) => surroundings.print?.(printed(type, bytes))),
    };
  }

  compile(sieve?: Sieve): void {
    const kernel = optimize({ ...this.kernel.finish(), sieve });
    if (sieve) this.usedSlots.add(sieve.slot);
    walk(
      [...kernel.setup, ...kernel.body],
      (statement) => 'slot' in statement && this.usedSlots.add(statement.slot),
    );
    this.program = emitProgram(kernel);
  }

  get sends(): boolean {
    return this.queue !== undefined;
  }

  uses(slot: number): boolean {
    return this.usedSlots.has(slot);
  }

  /** What the kernel sent is dropped once `isWanted` gives false. */
  run(
    machine: Machine,
    job: Job,
    start: number,
    end: number,
    chunkSize?: number,
    isWanted = () => true,
  ): void {
    withArena(machine.heap, (arena) => {
      const args = new Arguments(this.program, arena);
      for (const slot of this.usedSlots)
        args.uniform(slot, this.uniforms[slot].type, this.uniforms[slot].read(job, arena));
      const [records] = launch(machine, args, start, end, chunkSize);
      if (!records) return;
      const words = {
        count: records.count,
        elementOf: (record: number) => records.number(record, 0),
        wordOf: (record: number) => records.number(record, 2),
      };
      for (const [bytes, record] of blocksIn(words)) {
        if (!isWanted()) return;
        this.receivers[records.number(record, 1)](job, bytes, words.elementOf(record));
      }
    });
  }
}
