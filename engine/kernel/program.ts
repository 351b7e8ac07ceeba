import type { Kernel } from './ir.ts';
import { optimize } from './passes/optimize.ts';
import { emitModule } from './wasm/emit.ts';

/** A kernel in the form that can be launched. */
export interface Program extends Pick<Kernel, 'slots' | 'queues' | 'scratchBytes' | 'failures' | 'sieve'> {
  /** Threads keep their compiled copies under this number. */
  readonly id: number;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly callees: readonly string[];
}

let programsMade = 0;

/** Emits a kernel as it stands. */
export function emitProgram(kernel: Kernel): Program {
  const { slots, queues, scratchBytes, failures, sieve } = kernel;
  return { id: programsMade++, ...emitModule(kernel), slots, queues, scratchBytes, failures, sieve };
}

export function compileKernel(kernel: Kernel): Program {
  return emitProgram(optimize(kernel));
}
