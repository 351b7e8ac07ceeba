import { LIMITS } from '../limits.ts';
import { Cancelled, SpindriftError } from '../problem.ts';
import { Allocator, type HeapUse } from './allocator.ts';
import { PAGE_BYTES, STOP_ADDRESS, STOP_CANCELLED } from './layout.ts';

export const MAXIMUM_PAGES = LIMITS.heapBytes / PAGE_BYTES;

const GROWTH_PAGES = 256;
const RUN_BYTES = 2 ** 18;

/**
 * One thread's handle on the memory that all threads and kernels share. It is a shared memory even on one
 * thread, since growing one never detaches a view. Addresses are in bytes, and may be above 2³¹.
 */
export class Heap {
  u8!: Uint8Array;
  i32!: Int32Array;
  f32!: Float32Array;
  f64!: Float64Array;
  data!: DataView;
  /** While this is above 0, this thread shares no job with the others. */
  soloists = 0;
  private readonly allocator: Allocator;
  /** While a job is shared: the blocks that this thread has taken and not used yet, by their size. */
  private stock?: Map<number, number[]>;

  constructor(
    readonly memory = new WebAssembly.Memory({ initial: 16, maximum: MAXIMUM_PAGES, shared: true }),
  ) {
    this.refresh();
    this.allocator = new Allocator(this);
  }

  /** Lets the views see memory that another thread has added. */
  refresh(): void {
    this.reach(this.i32 ? this.allocator.use.peakBytes : 0);
  }

  /** Makes the first `bytes` of the heap exist and show in the views. */
  reach(bytes: number): void {
    if (this.u8 && bytes <= this.u8.length) return;
    // Growing by nothing is how a thread learns the size that others have grown the memory to.
    const pages = this.memory.grow(0);
    const missing = Math.ceil(bytes / PAGE_BYTES) - pages;
    try {
      if (missing > 0) this.memory.grow(Math.max(missing, Math.min(GROWTH_PAGES, MAXIMUM_PAGES - pages)));
    } catch {
      const [needed, most] = [bytes, LIMITS.heapBytes].map((size) => (size / 2 ** 30).toFixed(1));
      throw new SpindriftError(
        `Out of memory: this needs ${needed} GiB, and the engine can have ${most} GiB at most. ` +
          'Use fewer particles or fewer channels.',
      );
    }
    const { buffer } = this.memory;
    this.u8 = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
    this.data = new DataView(buffer);
  }

  /** Gives a 16-byte aligned address. The block is not cleared. */
  allocate(bytes: number): number {
    return this.allocator.allocate(bytes);
  }

  /** For one of many blocks of a size. Threads that share a job then neither wait for each other nor write the same pages. */
  allocateOneOfMany(bytes: number): number {
    const { stock } = this;
    if (!stock) return this.allocate(bytes);
    if (!stock.get(bytes)?.length)
      stock.set(bytes, this.allocator.allocateRun(bytes, Math.ceil(RUN_BYTES / bytes)).reverse());
    return stock.get(bytes)!.pop()!;
  }

  /** For this thread's part of a shared job. The stock is given back with the arena. */
  keepStock(arena: Arena): void {
    const stock = (this.stock = new Map<number, number[]>());
    arena.onRelease(() => {
      this.stock = undefined;
      for (const blocks of stock.values()) for (const block of blocks) this.free(block);
    });
  }

  /** Allocates a copy of an array. */
  store(array: ArrayBufferView): number {
    const address = this.allocate(array.byteLength);
    this.u8.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    return address;
  }

  free(address: number): void {
    this.allocator.free(address);
  }

  /** A view that stays valid until its block is freed. */
  floats(address: number, count: number): Float32Array {
    return this.f32.subarray(address / 4, address / 4 + count);
  }

  ints(address: number, count: number): Int32Array {
    return this.i32.subarray(address / 4, address / 4 + count);
  }

  get use(): HeapUse {
    return this.allocator.use;
  }

  /** All that the memory has grown to. Its untouched part costs the machine nothing. */
  get poolBytes(): number {
    return this.memory.grow(0) * PAGE_BYTES;
  }

  /** The word that stops running work: see `STOP_ADDRESS`. Another thread may be given this view. */
  get stopWord(): Int32Array {
    return this.ints(STOP_ADDRESS, 1);
  }

  get stopped(): boolean {
    return Atomics.load(this.i32, STOP_ADDRESS / 4) !== 0;
  }

  throwIfCancelled(): void {
    if (Atomics.load(this.i32, STOP_ADDRESS / 4) & STOP_CANCELLED) throw new Cancelled();
  }
}

/** Blocks that are freed together. */
export class Arena {
  private readonly addresses: number[] = [];
  private readonly cleanUps: (() => void)[] = [];

  constructor(readonly heap: Heap) {}

  allocate(bytes: number): number {
    return this.adopt(this.heap.allocate(bytes));
  }

  get blockCount(): number {
    return this.addresses.length;
  }

  allocateZeroed(bytes: number): number {
    const address = this.allocate(bytes);
    this.heap.u8.fill(0, address, address + bytes);
    return address;
  }

  store(array: ArrayBufferView): number {
    return this.adopt(this.heap.store(array));
  }

  adopt(address: number): number {
    this.addresses.push(address);
    return address;
  }

  onRelease(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  /** Until it is released, jobs run on this thread alone. */
  keepToThisThread(): void {
    this.heap.soloists++;
    this.onRelease(() => this.heap.soloists--);
  }

  release(): void {
    while (this.cleanUps.length > 0) this.cleanUps.pop()!();
    while (this.addresses.length > 0) this.heap.free(this.addresses.pop()!);
  }
}

/** Runs `work` with an arena that is released afterwards, however it ends. */
export function withArena<T>(heap: Heap, work: (arena: Arena) => T): T {
  const arena = new Arena(heap);
  try {
    return work(arena);
  } finally {
    arena.release();
  }
}
