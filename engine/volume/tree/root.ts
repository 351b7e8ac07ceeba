// The top of a tree: a hash table with an entry for each cube of 4,096 voxels that is not plain background.
import type { Heap } from '../../memory/heap.ts';
import { originOf, UPPER, type Coordinates } from './layout.ts';
import { MOST_COMPONENTS } from './values.ts';

export const COMPONENT_STRIDE = 8;
const VALUE_BYTES = MOST_COMPONENTS * COMPONENT_STRIDE;

/** Byte offsets in a tree's header. */
export const HEADER = { type: 0, table: 4, mask: 8, used: 12, background: 16, bytes: 16 + VALUE_BYTES };

/** Byte offsets in an entry, after its origin. With no child it is a tile, whose components are 8 bytes apart. */
export const ENTRY = { state: 12, child: 16, value: 24, bytes: 24 + VALUE_BYTES };
export const STATE = { unused: 0, inactive: 1, active: 2 };

export const HASH_FACTORS = [1, 0x1f3, 0x2c9d7];
export const ROOT_SHIFT = UPPER.log2 + UPPER.shift;
const FEWEST_ENTRIES = 32;

export class Root {
  constructor(
    private readonly heap: Heap,
    private readonly header: number,
  ) {}

  initialize(): void {
    this.replaceTable(FEWEST_ENTRIES);
    this.heap.i32[(this.header + HEADER.used) / 4] = 0;
  }

  free(): void {
    this.heap.free(this.word(HEADER.table));
  }

  /** The address of the entry that covers a voxel, or 0. */
  find(x: number, y: number, z: number): number {
    const entry = this.slotFor(x, y, z);
    return this.stateOf(entry) === STATE.unused ? 0 : entry;
  }

  /** Adds an inactive tile with no value yet. There must be no entry there. It moves the other entries. */
  add(x: number, y: number, z: number): number {
    const { heap } = this;
    const size = this.word(HEADER.mask) + 1;
    if (2 * ++heap.i32[(this.header + HEADER.used) / 4] > size) {
      const [old, entries] = [this.word(HEADER.table), this.entries()];
      this.replaceTable(2 * size);
      for (const entry of entries)
        heap.u8.copyWithin(this.slotFor(...originOf(heap, entry)), entry, entry + ENTRY.bytes);
      heap.free(old);
    }
    const entry = this.slotFor(x, y, z);
    heap.i32.set([x & -UPPER.span, y & -UPPER.span, z & -UPPER.span, STATE.inactive, 0], entry / 4);
    return entry;
  }

  /** In the order of their origins' X, Y and Z, which is that of a `.vdb` file. */
  entries(): number[] {
    const table = this.word(HEADER.table);
    const all = Array.from({ length: this.word(HEADER.mask) + 1 }, (_, slot) => table + slot * ENTRY.bytes);
    const order = (a: Coordinates, b: Coordinates): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
    return all
      .filter((entry) => this.stateOf(entry) !== STATE.unused)
      .sort((a, b) => order(originOf(this.heap, a), originOf(this.heap, b)));
  }

  childOf(entry: number): number {
    return this.heap.i32[(entry + ENTRY.child) / 4] >>> 0;
  }

  isActive(entry: number): boolean {
    return this.stateOf(entry) === STATE.active;
  }

  set(entry: number, child: number, active: boolean): void {
    this.heap.i32.set([active ? STATE.active : STATE.inactive, child], (entry + ENTRY.state) / 4);
  }

  private slotFor(x: number, y: number, z: number): number {
    const { i32 } = this.heap;
    const [table, mask] = [this.word(HEADER.table), this.word(HEADER.mask)];
    const hash =
      (x >> ROOT_SHIFT) +
      Math.imul(y >> ROOT_SHIFT, HASH_FACTORS[1]) +
      Math.imul(z >> ROOT_SHIFT, HASH_FACTORS[2]);
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = (table + slot * ENTRY.bytes) / 4;
      const isSame = ((i32[at] ^ x) | (i32[at + 1] ^ y) | (i32[at + 2] ^ z)) >>> ROOT_SHIFT === 0;
      if (isSame || i32[at + ENTRY.state / 4] === STATE.unused) return 4 * at;
    }
  }

  private stateOf(entry: number): number {
    return this.heap.i32[(entry + ENTRY.state) / 4];
  }

  private word(offset: number): number {
    return this.heap.i32[(this.header + offset) / 4] >>> 0;
  }

  private replaceTable(size: number): void {
    const table = this.heap.allocate(size * ENTRY.bytes);
    this.heap.u8.fill(0, table, table + size * ENTRY.bytes);
    this.heap.i32.set([table, size - 1], (this.header + HEADER.table) / 4);
  }
}
