// The fixed addresses at the start of the heap.

/** Bytes 0 to 63 stay zero: a kernel's idle lanes read there. */
export const NULL_ADDRESS = 0;

/** A word that kernels and tasks poll. While it is not zero, they give up. */
export const STOP_ADDRESS = 64;

/** Bits of that word: someone no longer wants the result, or one chunk of the job has failed. */
export const STOP_CANCELLED = 1;
export const STOP_FAILED = 2;

/** Two words by which `keepText` finds the texts that the heap keeps. */
export const TEXTS_ADDRESS = 96;

/** The allocator's own tables. */
export const ALLOCATOR_ADDRESS = 128;

export const FIRST_BLOCK_ADDRESS = 1024;
export const PAGE_BYTES = 65536;
