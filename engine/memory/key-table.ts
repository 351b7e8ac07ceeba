/** Numbers triples of 32-bit integers from 0, in the order that they are first met. A hash table with no objects. */
export class KeyTable {
  count = 0;
  /** Three for each key, by its number. */
  keys: Int32Array;
  private slots: Int32Array;

  constructor(expected = 256) {
    this.slots = new Int32Array(2 ** (33 - Math.clz32(expected))).fill(-1);
    this.keys = new Int32Array(1.5 * this.slots.length);
  }

  /** A key's number, or -1. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)];
  }

  /** A key's number, which is new if the key is. */
  add(a: number, b: number, c: number): number {
    if (2 * this.count === this.slots.length) this.grow();
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot] >= 0) return this.slots[slot];
    this.keys[3 * this.count] = a;
    this.keys[3 * this.count + 1] = b;
    this.keys[3 * this.count + 2] = c;
    return (this.slots[slot] = this.count++);
  }

  keyAt(index: number): [number, number, number] {
    return [this.keys[3 * index], this.keys[3 * index + 1], this.keys[3 * index + 2]];
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots, keys } = this;
    let hash =
      Math.imul(a ^ (a >>> 15), 0x8da6b343) +
      Math.imul(b ^ (b >>> 15), 0xd8163841) +
      Math.imul(c ^ (c >>> 15), 0xcb1ab31f);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    for (let slot = (hash ^ (hash >>> 16)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * slots[slot];
      if (at < 0 || (keys[at] === a && keys[at + 1] === b && keys[at + 2] === c)) return slot;
    }
  }

  private grow(): void {
    const old = this.keys;
    this.slots = new Int32Array(2 * this.slots.length).fill(-1);
    this.keys = new Int32Array(2 * old.length);
    this.keys.set(old);
    for (let index = 0; index < this.count; index++) {
      this.slots[this.slotOf(old[3 * index], old[3 * index + 1], old[3 * index + 2])] = index;
    }
  }
}
