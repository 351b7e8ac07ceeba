import { CHUNK_SIZE, chunkCount, defineTask, type Machine } from '../memory/tasks.ts';
import { SpindriftError } from '../problem.ts';
import type { Arguments } from './arguments.ts';
import { instanceOf, type ProgramSource } from './instances.ts';
import type { Failure } from './ir.ts';
import { CALL_AREA_BYTES } from './lane-functions.ts';
import { Records } from './records.ts';
import { QUEUE } from './wasm/abi.ts';

const CACHE_LINE_BYTES = 64;

interface Job {
  passes: (ProgramSource & { arguments: number; failures: readonly Failure[] })[];
  start: number;
  end: number;
  scratchBytes: number;
  /** The queues' headers, for one chunk after another. */
  headers: number;
  headerStride: number;
}

const runKernels = defineTask<Job>('kernels', (job, arena) => {
  const functions = job.passes.map((pass) => instanceOf(arena.heap, pass));
  const scratch = arena.allocate(job.scratchBytes);
  return (chunk) => {
    const start = job.start + chunk * CHUNK_SIZE;
    const end = Math.min(job.end, start + CHUNK_SIZE);
    const headers = job.headers + chunk * job.headerStride;
    for (let index = 0; index < functions.length; index++) {
      const pass = job.passes[index];
      const status = functions[index](pass.arguments, start, end, headers, scratch);
      if (status >= 0) throw new SpindriftError([{ severity: 'error', ...pass.failures[status] }]);
    }
  };
});

/**
 * Runs a program on the elements from `start` up to `end`, and gives its queues, which last as long as its
 * arguments' arena. A `follower`, which may have no queues, runs on each chunk while that is still in cache.
 */
export function launch(
  machine: Machine,
  main: Arguments,
  start: number,
  end: number,
  follower?: Arguments,
): Records[] {
  const { heap } = machine;
  const { arena, program } = main;
  const all = follower ? [main, follower] : [main];
  const chunks = chunkCount(end - start);
  const headerStride = Math.ceil((program.queues.length * QUEUE.bytes) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  const job: Job = {
    passes: all.map(({ address, program: { id, bytes, callees, failures } }) => ({
      id,
      address: arena.store(bytes),
      length: bytes.length,
      callees,
      failures,
      arguments: address,
    })),
    start,
    end,
    scratchBytes: CALL_AREA_BYTES + 4 * Math.max(...all.map((pass) => pass.program.scratchBytes)),
    headers: arena.allocateZeroed(chunks * headerStride),
    headerStride,
  };
  const headers = program.queues.map((_, queue) =>
    Array.from({ length: chunks }, (_, chunk) => job.headers + chunk * headerStride + queue * QUEUE.bytes),
  );
  const pieceAt = (header: number): { address: number; bytes: number } => ({
    address: heap.data.getUint32(header + QUEUE.address, true),
    bytes: heap.data.getUint32(header + QUEUE.used, true),
  });
  try {
    if (chunks > 0) machine.run(runKernels, job, chunks);
    // Joining the pieces in chunk order is what makes a queue the same on any number of threads.
    return program.queues.map((types, queue) =>
      Records.concatenate(arena, types, headers[queue].map(pieceAt)),
    );
  } finally {
    for (const { address } of headers.flat().map(pieceAt)) if (address !== 0) heap.free(address);
  }
}
