// How the values of one grid's nodes lie in a file. In memory, every value is handled as 32-bit words.
import { countBits } from '../../math/bits.ts';
import type { Halving } from '../../volume/grid.ts';
import { LEAF, UPPER, type Level } from '../../volume/tree/layout.ts';
import {
  STORAGE_ARRAYS,
  STORAGE_BYTES,
  VALUE_TYPES,
  type Storage,
  type ValueType,
  type VoxelValue,
} from '../../volume/tree/values.ts';
import { BLOSC_OVERHEAD } from '../blosc/blosc.ts';
import { COMPRESSION, INACTIVE } from './layout.ts';

export const LEAF_MASK_BYTES = LEAF.entries / 8;

/** Room for any node's mask. */
export const MASK_BYTES = UPPER.entries / 8;

/** Plain data, so that it can go to other threads. */
export interface Encoding {
  type: ValueType;
  halving?: Halving;
  /** Bits of `COMPRESSION`. */
  compression: number;
}

/** OpenVDB saves floats, and vectors of two or three, as halves if it is asked to. It saves wider values in full. */
export function canBeHalved(type: ValueType): boolean {
  return VALUE_TYPES[type].storage.startsWith('f') && VALUE_TYPES[type].components <= 3;
}

export class ValueSizes {
  readonly storage: Storage;
  readonly components: number;
  readonly isSwitch: boolean;
  /** In memory. */
  readonly wordsInScalar: number;
  readonly words: number;
  /** In the file: of one component of a value that stands alone, and of one in a node's list of values. */
  readonly singleBytes: number;
  readonly listedBytes: number;

  constructor(readonly encoding: Encoding) {
    const { type, halving } = encoding;
    ({ storage: this.storage, components: this.components } = VALUE_TYPES[type]);
    this.isSwitch = type === 'bool' || type === 'mask';
    this.wordsInScalar = STORAGE_BYTES[this.storage] >> 2;
    this.words = this.components * this.wordsInScalar;
    this.singleBytes = this.isSwitch ? 1 : halving === 'type' ? 2 : STORAGE_BYTES[this.storage];
    this.listedBytes = halving ? 2 : this.singleBytes;
  }

  /** Whether a list of so many bytes follows its length. OpenVDB writes nothing at all for no floats as halves. */
  hasLength(bytes: number): boolean {
    const { compression, halving } = this.encoding;
    return (compression & (COMPRESSION.zip | COMPRESSION.blosc)) !== 0 && (bytes > 0 || halving !== 'saved');
  }

  /** How many inactive values follow a node's mode. */
  savedIn(mode: number): number {
    if (mode === INACTIVE.two) return 2;
    return mode === INACTIVE.one || mode === INACTIVE.oneOrBackground ? 1 : 0;
  }

  /** The most that comes before a node's list of values: a mode, two values, a mask and a length. */
  mostHeadBytes(entries: number): number {
    return 1 + 2 * this.components * this.singleBytes + entries / 8 + 8;
  }

  /** A list that packs badly is saved plain, or nearly so. */
  mostListBytes(entries: number): number {
    return (entries + entries / 8) * this.components * this.listedBytes + 4 * BLOSC_OVERHEAD;
  }

  get mostLeafBytes(): number {
    return LEAF_MASK_BYTES + this.mostHeadBytes(LEAF.entries) + this.mostListBytes(LEAF.entries);
  }

  /** Where among the heap's words a node's first entry has its word of this number. */
  firstWord(node: number, { values, entries }: Level, word: number): number {
    const offset = this.wordsInScalar === 1 ? word * entries : (word & ~1) * entries + (word & 1);
    return (((node + values) >>> 2) + offset) | 0;
  }

  wordsOf(value: VoxelValue): Int32Array {
    const scalars = new STORAGE_ARRAYS[this.storage](this.components);
    value.forEach((part, index) => (scalars[index] = part));
    return new Int32Array(scalars.buffer);
  }

  valueOf(words: Int32Array): VoxelValue {
    return [...new STORAGE_ARRAYS[this.storage](words.slice(0, this.words).buffer)];
  }

  /** What a level set has inside. */
  negated(value: VoxelValue): VoxelValue {
    return value.map((part) => (this.isSwitch ? Number(!part) : -part));
  }
}

export function countMask(view: DataView, at: number, entries: number): number {
  let count = 0;
  for (const end = at + (entries >> 3); at < end; at += 4) count += countBits(view.getInt32(at, true));
  return count;
}
