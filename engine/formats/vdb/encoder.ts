// From a node's values in the heap to its values in a file.
import { zlibSync } from 'fflate';

import type { Heap } from '../../memory/heap.ts';
import { NODE, UPPER, type Level } from '../../volume/tree/layout.ts';
import type { VoxelValue } from '../../volume/tree/values.ts';
import { packBlosc } from '../blosc/blosc.ts';
import { copyBytes, Scratch, type Span } from '../blosc/scratch.ts';
import { halfOfFloatBits, widenHalves } from '../half.ts';
import { lowestBit, ValueSizes, type Encoding } from './encoding.ts';
import { COMPRESSION, INACTIVE } from './layout.ts';

/** Small tables: zlib sets them up anew for each leaf. */
const ZIP_OPTIONS = { level: 6, mem: 0 } as const;

const wide = new Scratch();
const narrow = new Scratch();

/** Masks of entries: the inactive ones, those of them that lack the first one's value, and that lack the second's too. */
const [inactive, notFirst, neither] = [0, 1, 2].map(() => new Int32Array(UPPER.entries / 32));

export class NodeEncoder extends ValueSizes {
  private readonly background: Int32Array;
  private readonly negatedBackground: Int32Array;
  private readonly found = [new Int32Array(this.words), new Int32Array(this.words)];

  constructor(
    encoding: Encoding,
    private readonly heap: Heap,
    background: VoxelValue,
  ) {
    super(encoding);
    this.background = this.wordsOf(background);
    this.negatedBackground = this.wordsOf(this.negated(background));
  }

  /** Writes a value that stands alone, and gives where it ends. */
  single(value: Int32Array, target: Span, to: number): number {
    const { components, singleBytes } = this;
    wide.reserve(4 * value.length).words.set(value);
    const listed = this.narrowed(components);
    if (this.encoding.halving === 'saved') {
      // It is saved in full, but rounded as the values around it are.
      widenHalves(listed.halves, components, wide.words, wide.floats);
      for (let part = components - 1; this.storage === 'f64' && part >= 0; part--)
        wide.doubles[part] = wide.floats[part];
    }
    copyBytes(singleBytes === this.listedBytes ? listed : wide, 0, target, to, components * singleBytes);
    return to + components * singleBytes;
  }

  /** Writes a node's values, and gives where they end. `children` is the mask of the entries that have no value. */
  encode(node: number, level: Level, target: Span, to: number, children?: Int32Array): number {
    const groups = level.entries >> 5;
    const mask = (node + NODE.mask) >>> 2;
    for (let group = 0; group < groups; group++)
      inactive[group] = ~(this.heap.i32[mask + group] | (children ? children[group] : 0));
    let [first, second] = this.found;
    let mode = INACTIVE.background;
    let picked: number | undefined;
    if (this.sortOut(node, level, inactive, first, notFirst)) {
      if (!this.sortOut(node, level, notFirst, second, neither))
        mode = this.modeFor(first, INACTIVE.negated, INACTIVE.one);
      else if (firstEntry(neither, groups) >= 0) mode = INACTIVE.many;
      else {
        picked = this.isSame(first, this.background) ? -1 : 0;
        if (picked) [first, second] = [second, first];
        mode = this.isSame(second, this.background)
          ? this.modeFor(first, INACTIVE.negatedOrBackground, INACTIVE.oneOrBackground)
          : INACTIVE.two;
      }
    }
    target.bytes[to++] = mode;
    if (this.savedIn(mode) > 0) to = this.single(first, target, to);
    if (this.savedIn(mode) > 1) to = this.single(second, target, to);
    for (let group = 0; picked !== undefined && group < groups; group++, to += 4)
      target.view.setInt32(to, (notFirst[group] ^ picked) & inactive[group], true);
    return this.writeList(this.gather(node, level, mode === INACTIVE.many, children), target, to);
  }

  private modeFor(value: Int32Array, ifNegated: number, otherwise: number): number {
    if (this.isSame(value, this.background)) return INACTIVE.background;
    return this.isSame(value, this.negatedBackground) ? ifNegated : otherwise;
  }

  private isSame(a: Int32Array, b: Int32Array): boolean {
    for (let word = 0; word < this.words; word++) if (a[word] !== b[word]) return false;
    return true;
  }

  /** Finds the value of the first of some entries, and which of them have another. False if there are none. */
  private sortOut(
    node: number,
    level: Level,
    among: Int32Array,
    value: Int32Array,
    others: Int32Array,
  ): boolean {
    const [{ i32 }, { wordsInScalar }, groups] = [this.heap, this, level.entries >> 5];
    const first = firstEntry(among, groups);
    if (first < 0) return false;
    for (let word = 0; word < this.words; word++) {
      const values = this.firstWord(node, level, word);
      const model = i32[values + first * wordsInScalar];
      value[word] = model;
      for (let group = 0; group < groups; group++) {
        let differing = word === 0 ? 0 : others[group];
        for (let bits = among[group]; bits !== 0; bits &= bits - 1) {
          if (i32[values + (32 * group + lowestBit(bits)) * wordsInScalar] !== model)
            differing |= bits & -bits;
        }
        others[group] = differing;
      }
    }
    return true;
  }

  /** Lists the active values, or all, in `wide`. Gives how many. */
  private gather(node: number, level: Level, isAll: boolean, children?: Int32Array): number {
    const [{ i32 }, { words, wordsInScalar }] = [this.heap, this];
    const list = wide.reserve(4 * words * level.entries).words;
    const mask = (node + NODE.mask) >>> 2;
    let to = 0;
    for (let word = 0; word < words; word++) {
      const values = this.firstWord(node, level, word);
      to = word;
      for (let group = 0; group < level.entries >> 5; group++) {
        // Under a child is whatever was there before it, which must not reach the file.
        const unused = children ? children[group] : 0;
        for (let bits = isAll ? -1 : i32[mask + group]; bits !== 0; bits &= bits - 1) {
          list[to] = bits & -bits & unused ? 0 : i32[values + (32 * group + lowestBit(bits)) * wordsInScalar];
          to += words;
        }
      }
    }
    return (to / words) | 0;
  }

  /** Gives the scalars of `wide` as a list has them in the file. */
  private narrowed(count: number): Scratch {
    if (this.listedBytes >= 4) return wide;
    const [{ bytes, halves }, { words, floats, doubles }] = [narrow.reserve(2 * count), wide];
    if (this.storage === 'f64') for (let at = 0; at < count; at++) floats[at] = doubles[at];
    if (this.isSwitch) for (let at = 0; at < count; at++) bytes[at] = Number(words[at] !== 0);
    else for (let at = 0; at < count; at++) halves[at] = halfOfFloatBits(words[at]);
    return narrow;
  }

  private writeList(count: number, target: Span, to: number): number {
    const { compression } = this.encoding;
    const list = this.narrowed(count * this.components);
    const length = count * this.components * this.listedBytes;
    const start = this.hasLength(length) ? to + 8 : to;
    let end = compression & COMPRESSION.blosc ? packBlosc(list, length, target, start) : -1;
    if (compression & COMPRESSION.zip && length > 0) {
      const zipped = zlibSync(list.bytes.subarray(0, length), ZIP_OPTIONS);
      if (zipped.length < length) {
        target.bytes.set(zipped, start);
        end = start + zipped.length;
      }
    }
    if (start > to) {
      target.view.setInt32(to, end < 0 ? -length : end - start, true);
      target.view.setInt32(to + 4, end < 0 && length > 0 ? -1 : 0, true);
    }
    if (end >= 0) return end;
    copyBytes(list, 0, target, start, length);
    return start + length;
  }
}

function firstEntry(mask: Int32Array, groups: number): number {
  for (let group = 0; group < groups; group++)
    if (mask[group] !== 0) return 32 * group + lowestBit(mask[group]);
  return -1;
}
