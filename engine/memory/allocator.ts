// A pool allocator whose every table is in the heap, so that any thread may use it.
// Free blocks are listed by size class and merge with free neighbours, after TLSF (Masmano et al., 2004).
import { ALLOCATOR_ADDRESS, FIRST_BLOCK_ADDRESS } from './layout.ts';

/** Blocks are placed and measured in units, which keeps every number of a 4 GiB heap in 32 signed bits. */
const UNIT_BYTES = 16;
const UNIT_WORDS = UNIT_BYTES / 4;

// Words of a block's header, which is its first unit. The size is negative while the block is free.
const SIZE = 0;
const SIZE_BEFORE = 1;
const NEXT_FREE = 2;
const PREVIOUS_FREE = 3;

// Words of the allocator's tables.
const LOCK = ALLOCATOR_ADDRESS / 4;
const TOP = LOCK + 1;
const LAST_SIZE = LOCK + 2;
const USED = LOCK + 3;
const PEAK = LOCK + 4;
const LISTS = LOCK + 5;

/** Four classes for each doubling of size. */
const CLASSES = 4 * 29;

/** How many blocks of the request's own class are tried, since some of them are too small. */
const TRIES = 8;

function classOf(units: number): number {
  const doublings = 31 - Math.clz32(units);
  return doublings < 2 ? units : 4 * doublings + ((units >> (doublings - 2)) & 3);
}

const unitsFor = (bytes: number): number => 1 + Math.max(1, Math.ceil(bytes / UNIT_BYTES));
const addressOf = (block: number): number => (block + 1) * UNIT_BYTES;

export interface Growable {
  readonly i32: Int32Array;
  /** Makes at least this many bytes visible through `i32`, or throws. */
  reach(bytes: number): void;
}

export interface HeapUse {
  usedBytes: number;
  /** The end of the last block, at its highest: what the heap has cost the machine. */
  peakBytes: number;
}

export class Allocator {
  constructor(private readonly memory: Growable) {
    Atomics.compareExchange(memory.i32, TOP, 0, FIRST_BLOCK_ADDRESS / UNIT_BYTES);
  }

  /** Gives a 16-byte aligned address. The block holds whatever was there before. */
  allocate(bytes: number): number {
    const units = unitsFor(bytes);
    return addressOf(this.locked(() => this.take(units, this.findHole(units))));
  }

  /** Gives blocks that lie side by side: `most`, or as many as fit a hole. Each is freed by itself. */
  allocateRun(bytes: number, most: number): number[] {
    const units = unitsFor(bytes);
    const mark = (block: number): void => {
      this.set(block, SIZE, units);
      this.set(block, SIZE_BEFORE, units);
    };
    const [first, count] = this.locked(() => {
      const hole = this.findHole(units);
      const fitting = hole === undefined ? most : Math.min(most, Math.floor(-this.get(hole, SIZE) / units));
      const block = this.take(fitting * units, hole);
      const end = block + fitting * units;
      this.set(block, SIZE, units);
      if (fitting > 1) mark(end - units);
      if (end === this.memory.i32[TOP]) this.memory.i32[LAST_SIZE] = units;
      else this.set(end, SIZE_BEFORE, units);
      return [block, fitting];
    });
    // No other thread looks between the two ends, so none need wait while the system brings those pages in.
    for (let index = 1; index < count - 1; index++) mark(first + index * units);
    return Array.from({ length: count }, (_, index) => addressOf(first + index * units));
  }

  free(address: number): void {
    this.locked(() => {
      const words = this.memory.i32;
      let block = address / UNIT_BYTES - 1;
      let units = this.get(block, SIZE);
      if (!(units > 0 && block < words[TOP])) throw new Error(`No block is in use at address ${address}.`);
      words[USED] -= units;
      this.set(block, SIZE, 0);

      const after = block + units;
      if (after < words[TOP] && this.get(after, SIZE) < 0) units += this.unlist(after);
      const before = block - this.get(block, SIZE_BEFORE);
      if (before !== block && this.get(before, SIZE) < 0) {
        units += this.unlist(before);
        block = before;
      }
      if (block + units === words[TOP]) {
        words[TOP] = block;
        words[LAST_SIZE] = this.get(block, SIZE_BEFORE);
      } else {
        this.list(block, units);
      }
    });
  }

  get use(): HeapUse {
    const words = this.memory.i32;
    return { usedBytes: words[USED] * UNIT_BYTES, peakBytes: words[PEAK] * UNIT_BYTES };
  }

  private locked<T>(work: () => T): T {
    while (Atomics.compareExchange(this.memory.i32, LOCK, 0, 1) !== 0) {
      // The lock is only held for a few list operations.
    }
    try {
      this.memory.reach(this.memory.i32[TOP] * UNIT_BYTES);
      return work();
    } finally {
      Atomics.store(this.memory.i32, LOCK, 0);
    }
  }

  private get(block: number, field: number): number {
    return this.memory.i32[block * UNIT_WORDS + field];
  }

  private set(block: number, field: number, value: number): void {
    this.memory.i32[block * UNIT_WORDS + field] = value;
  }

  private findHole(units: number): number | undefined {
    for (let sizeClass = units < 2 ** 28 ? classOf(units) : CLASSES; sizeClass < CLASSES; sizeClass++) {
      let block = this.memory.i32[LISTS + sizeClass];
      for (let tries = 0; block !== 0 && tries < TRIES; tries++) {
        if (-this.get(block, SIZE) >= units) return block;
        block = this.get(block, NEXT_FREE);
      }
    }
    return undefined;
  }

  private take(units: number, hole: number | undefined): number {
    const block = hole === undefined ? this.takeFromTop(units) : this.carve(hole, units);
    this.memory.i32[USED] += units;
    return block;
  }

  /** A rest that is only a header is split off too, so the bytes in use never depend on where blocks fell. */
  private carve(block: number, units: number): number {
    const available = this.unlist(block);
    this.set(block, SIZE, units);
    if (available > units) {
      this.set(block + units, SIZE_BEFORE, units);
      this.list(block + units, available - units);
    }
    return block;
  }

  private takeFromTop(units: number): number {
    const block = this.memory.i32[TOP];
    this.memory.reach((block + units) * UNIT_BYTES);
    const words = this.memory.i32;
    this.set(block, SIZE, units);
    this.set(block, SIZE_BEFORE, words[LAST_SIZE]);
    words[TOP] = block + units;
    words[LAST_SIZE] = units;
    words[PEAK] = Math.max(words[PEAK], words[TOP]);
    return block;
  }

  /** A free block is never the last, so there is always one after it. */
  private list(block: number, units: number): void {
    const head = LISTS + classOf(units);
    const next = this.memory.i32[head];
    this.set(block, SIZE, -units);
    this.set(block, NEXT_FREE, next);
    this.set(block, PREVIOUS_FREE, 0);
    this.set(block + units, SIZE_BEFORE, units);
    if (next !== 0) this.set(next, PREVIOUS_FREE, block);
    this.memory.i32[head] = block;
  }

  private unlist(block: number): number {
    const units = -this.get(block, SIZE);
    const next = this.get(block, NEXT_FREE);
    const previous = this.get(block, PREVIOUS_FREE);
    if (next !== 0) this.set(next, PREVIOUS_FREE, previous);
    if (previous !== 0) this.set(previous, NEXT_FREE, next);
    else this.memory.i32[LISTS + classOf(units)] = next;
    return units;
  }
}
