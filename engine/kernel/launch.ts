import { CHUNK_SIZE, defineTask, type Machine } from '../memory/tasks.ts';
import { SpindriftError } from '../problem.ts';
import type { Arguments } from './arguments.ts';
import { instanceOf, type ProgramSource } from './instances.ts';
import type { Failure } from './ir.ts';
import { CALL_AREA_BYTES } from './lane-functions.ts';
import { Records } from './records.ts';
import { CACHE_LINE_BYTES, QUEUE } from './wasm/abi.ts';
import { LIST_SPARE_BYTES } from './wasm/sieve.ts';

interface Job {
  source: ProgramSource;
  arguments: number;
  failures: readonly Failure[];
  start: number;
  end: number;
  chunkSize: number;
  scratchBytes: number;
  /** The queues' headers, for one chunk after another. */
  headers: number;
  headerStride: number;
}

const runKernel = defineTask<Job>('kernel', (job, arena) => {
  const run = instanceOf(arena.heap, job.source);
  const scratch = arena.allocate(job.scratchBytes);
  return (chunk) => {
    const start = job.start + chunk * job.chunkSize;
    const end = Math.min(job.end, start + job.chunkSize);
    const status = run(job.arguments, start, end, job.headers + chunk * job.headerStride, scratch);
    if (status >= 0) throw new SpindriftError([{ severity: 'error', ...job.failures[status] }]);
  };
});

/** Runs a program on the elements from `start` up to `end`. Its queues last as long as the arguments' arena. */
export function launch(
  machine: Machine,
  args: Arguments,
  start: number,
  end: number,
  chunkSize = CHUNK_SIZE,
): Records[] {
  const { heap } = machine;
  const { arena, program } = args;
  const { id, bytes, callees, failures } = program;
  const chunks = Math.ceil((end - start) / chunkSize);
  const headerStride = Math.ceil((program.queues.length * QUEUE.bytes) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  const job: Job = {
    source: { id, address: arena.store(bytes), length: bytes.length, callees },
    arguments: args.address,
    failures,
    start,
    end,
    chunkSize,
    scratchBytes:
      CALL_AREA_BYTES + 4 * program.scratchBytes + (program.sieve ? chunkSize + LIST_SPARE_BYTES : 0),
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
    if (chunks > 0) machine.run(runKernel, job, chunks, program);
    // Joining the pieces in chunk order is what makes a queue the same on any number of threads.
    return program.queues.map((types, queue) =>
      Records.concatenate(arena, types, headers[queue].map(pieceAt)),
    );
  } finally {
    for (const { address } of headers.flat().map(pieceAt)) if (address !== 0) heap.free(address);
  }
}
