import type { Vector3 } from '../math/vector.ts';
import type { Heap } from '../memory/heap.ts';
import { textAt } from '../memory/texts.ts';
import { SpindriftError } from '../problem.ts';
import { CHANNELS, holdsWords, type Channel } from './channels.ts';

/** Kernels work on four particles at a time, and so touch up to three entries past the last. */
const PADDING = 3;

/** Keeps the starts of large columns from falling on the same cache sets: five lines of 16 entries. */
const STAGGER = 80;

let revisionsGiven = 0;

function capacityFor(count: number): number {
  const needed = count + PADDING;
  return needed < 1024 ? Math.ceil(needed / 64) * 64 : Math.ceil(needed / 1024) * 1024 + STAGGER;
}

/** What tools that only read particles need: a group in the heap, or a copy of one. */
export interface ParticleSource {
  readonly id: string;
  readonly count: number;
  readonly color: Vector3;
  readonly channels: readonly Channel[];
  /** One component of a channel, or `undefined` if the group does not have the channel. */
  column(name: string, component?: number): Float32Array | Int32Array | undefined;
  /** What a word of a text channel stands for. */
  textOf(word: number): string;
}

/** What the particles of a group have in a channel that nothing has written. */
export function initialOf(group: Pick<ParticleSource, 'color'>, channel: Channel): readonly number[] {
  return channel.name === CHANNELS.color.name ? group.color : channel.initial;
}

/** The particles of one group: a column in the heap for each component of each channel in use. */
export class ParticleGroup implements ParticleSource {
  count = 0;
  /** Stands for what the particles are now. No two states of any groups ever have the same. */
  revision = revisionsGiven++;
  private capacity = capacityFor(0);
  private readonly blocks = new Map<string, { channel: Channel; address: number }>();

  constructor(
    private readonly heap: Heap,
    readonly id: string,
    /** Its place among the groups, by which kernels know it. */
    readonly index: number,
    public color: Vector3,
  ) {}

  get channels(): Channel[] {
    return [...this.blocks.values()].map((block) => block.channel);
  }

  markChanged(): void {
    this.revision = revisionsGiven++;
  }

  has(name: string): boolean {
    return this.blocks.has(name);
  }

  textOf(word: number): string {
    return textAt(this.heap, word);
  }

  /** Refuses a channel that the group has with another type. */
  check(channel: Channel): void {
    const existing = this.blocks.get(channel.name)?.channel;
    if (existing && existing.type !== channel.type) {
      throw new SpindriftError(
        `The channel "${channel.name}" of the group "${this.id}" has type ${existing.type}, ` +
          `so it cannot also have type ${channel.type}. Use another name.`,
      );
    }
  }

  /** Makes a channel's columns if they are not there yet. */
  ensure(channel: Channel): void {
    this.check(channel);
    if (this.has(channel.name)) return;
    const address = this.heap.allocate(4 * this.capacity * channel.initial.length);
    this.blocks.set(channel.name, { channel, address });
    this.reset(channel, 0, this.count);
  }

  /** Valid until particles are added. */
  address(name: string, component = 0): number | undefined {
    const block = this.blocks.get(name);
    return block && block.address + 4 * this.capacity * component;
  }

  /** A view that is valid until particles are added. */
  column(name: string, component = 0): Float32Array | Int32Array | undefined {
    const address = this.address(name, component);
    if (address === undefined) return undefined;
    const isInt = holdsWords(this.blocks.get(name)!.channel.type);
    return isInt ? this.heap.ints(address, this.count) : this.heap.floats(address, this.count);
  }

  /** A view of each of a channel's components, made if need be, for a tool to write. */
  writable(channel: Channel): (Float32Array | Int32Array)[] {
    this.ensure(channel);
    this.markChanged();
    return channel.initial.map((_, component) => this.column(channel.name, component)!);
  }

  /** Appends particles with each channel's initial value, and gives the index of the first. */
  add(count: number): number {
    const first = this.count;
    if (first + count + PADDING > this.capacity) {
      this.reallocate(capacityFor(Math.max(first + count, Math.ceil(1.5 * first))));
    }
    this.count += count;
    this.markChanged();
    for (const { channel } of this.blocks.values()) this.reset(channel, first, this.count);
    return first;
  }

  /** Appends copies of some of another group's particles. */
  copyFrom(source: ParticleGroup, indices: ArrayLike<number>): void {
    for (const channel of source.channels) this.ensure(channel);
    const first = this.add(indices.length);
    const { i32 } = this.heap;
    for (const { name, initial } of source.channels) {
      for (let component = 0; component < initial.length; component++) {
        const from = source.address(name, component)! / 4;
        const to = this.address(name, component)! / 4 + first;
        for (let entry = 0; entry < indices.length; entry++) i32[to + entry] = i32[from + indices[entry]];
      }
    }
  }

  /** Fills each hole with the last particle, so the cost is that of the removed ones. `indices` must ascend. */
  remove(indices: ArrayLike<number>): void {
    const { i32 } = this.heap;
    for (const { name, initial } of this.channels) {
      for (let component = 0; component < initial.length; component++) {
        const column = this.address(name, component)! / 4;
        let last = column + this.count - 1;
        for (let entry = indices.length - 1; entry >= 0; entry--) i32[column + indices[entry]] = i32[last--];
      }
    }
    this.count -= indices.length;
    this.markChanged();
  }

  /** Puts the particle at index `order[n]` at index `n`. */
  permute(order: Uint32Array): void {
    const { heap } = this;
    this.markChanged();
    for (const block of this.blocks.values()) {
      const address = heap.allocate(4 * this.capacity * block.channel.initial.length);
      const { i32 } = heap;
      for (let component = 0; component < block.channel.initial.length; component++) {
        const from = block.address / 4 + this.capacity * component;
        const to = address / 4 + this.capacity * component;
        for (let index = 0; index < order.length; index++) i32[to + index] = i32[from + order[index]];
      }
      heap.free(block.address);
      block.address = address;
    }
  }

  /** Forgets a channel, so that every particle has its initial value again. */
  drop(name: string): void {
    const block = this.blocks.get(name);
    if (block) this.heap.free(block.address);
    this.blocks.delete(name);
  }

  /** Removes every particle and every channel, and gives the memory back. */
  clear(): void {
    for (const name of this.blocks.keys()) this.drop(name);
    this.count = 0;
    this.capacity = capacityFor(0);
    this.markChanged();
  }

  private reset(channel: Channel, start: number, end: number): void {
    const words = holdsWords(channel.type) ? this.heap.i32 : this.heap.f32;
    initialOf(this, channel).forEach((value, component) => {
      const column = this.address(channel.name, component)! / 4;
      words.fill(value, column + start, column + end);
    });
  }

  /** Takes all the new blocks before it gives up any, so that running out of memory leaves the group whole. */
  private reallocate(capacity: number): void {
    const blocks = [...this.blocks.values()];
    const addresses: number[] = [];
    try {
      for (const { channel } of blocks)
        addresses.push(this.heap.allocate(4 * capacity * channel.initial.length));
    } catch (error) {
      for (const address of addresses) this.heap.free(address);
      throw error;
    }
    blocks.forEach((block, index) => {
      for (let component = 0; component < block.channel.initial.length; component++) {
        const from = block.address + 4 * this.capacity * component;
        this.heap.u8.copyWithin(addresses[index] + 4 * capacity * component, from, from + 4 * this.count);
      }
      this.heap.free(block.address);
      block.address = addresses[index];
    });
    this.capacity = capacity;
  }
}
