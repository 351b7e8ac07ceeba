import { walk, type Kernel } from './ir.ts';
import { optimize } from './passes/optimize.ts';
import { emitModule } from './wasm/emit.ts';

/** A kernel in the form that can be launched. */
export interface Program extends Pick<Kernel, 'slots' | 'queues' | 'scratchBytes' | 'failures'> {
  /** Threads keep their compiled copies under this number. */
  readonly id: number;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly callees: readonly string[];
  /** The slots that are still read or written once dead code is gone. The others need no argument. */
  readonly usedSlots: ReadonlySet<number>;
  /** Whether running it changes anything. */
  readonly isEmpty: boolean;
}

let programsMade = 0;

/** Emits a kernel as it stands. */
export function emitProgram(kernel: Kernel): Program {
  const usedSlots = new Set<number>();
  walk([...kernel.setup, ...kernel.body], (statement) => {
    if ('slot' in statement) usedSlots.add(statement.slot);
  });
  const { slots, queues, scratchBytes, failures, body } = kernel;
  const isEmpty = body.length === 0;
  return {
    id: programsMade++,
    ...emitModule(kernel),
    slots,
    queues,
    scratchBytes,
    failures,
    usedSlots,
    isEmpty,
  };
}

export function compileKernel(kernel: Kernel): Program {
  return emitProgram(optimize(kernel));
}
