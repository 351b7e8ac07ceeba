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

/** How many different programs are remembered, here by their code and on each thread as compiled copies. */
export const MOST_PROGRAMS_KEPT = 4096;

const idsByCode = new Map<string, number>();
let idsGiven = 0;

/** The same code gets the same number, so a graph that is opened again adds no compiled copies. */
function idOf(bytes: Uint8Array, callees: readonly string[]): number {
  const code = JSON.stringify(callees) + new TextDecoder('latin1').decode(bytes);
  if (!idsByCode.has(code)) {
    if (idsByCode.size === MOST_PROGRAMS_KEPT) idsByCode.delete(idsByCode.keys().next().value!);
    idsByCode.set(code, idsGiven++);
  }
  return idsByCode.get(code)!;
}

/** Emits a kernel as it stands. */
export function emitProgram(kernel: Kernel): Program {
  const { slots, queues, scratchBytes, failures, sieve } = kernel;
  const { bytes, callees } = emitModule(kernel);
  return { id: idOf(bytes, callees), bytes, callees, slots, queues, scratchBytes, failures, sieve };
}

export function compileKernel(kernel: Kernel): Program {
  return emitProgram(optimize(kernel));
}
