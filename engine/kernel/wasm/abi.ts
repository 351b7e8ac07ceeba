// How a compiled kernel and the code that launches it talk to each other.

/** The parameters of a kernel's one function. It works on the elements from `start` up to `end`. */
export const PARAMETER = { arguments: 0, start: 1, end: 2, queues: 3, scratch: 4 } as const;
export const PARAMETER_COUNT = Object.keys(PARAMETER).length;

/** It gives one of these, or else the number of a failure, from 0. */
export const FINISHED = -1;
export const STOPPED = -2;

export const SLOT_BYTES = 8;

/** Each chunk has a header for each queue: the byte offsets of its three words, and its size. */
export const QUEUE = { address: 0, used: 4, capacity: 8, bytes: 16 } as const;

/** The functions that a kernel imports, by their index. */
export const IMPORT = {
  /** (header, bytes needed) */
  growQueue: 0,
  /** (index among the kernel's lane functions, a bit for each lane to run, address of the values) */
  callLanes: 1,
} as const;

export type KernelFunction = (
  args: number,
  start: number,
  end: number,
  queues: number,
  scratch: number,
) => number;

export const CACHE_LINE_BYTES = 64;
