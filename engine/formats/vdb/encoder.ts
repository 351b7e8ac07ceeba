// From a node's values in the heap to its values in a file.
import { zlibSync } from 'fflate';

import { lowestBit } from '../../math/bits.ts';
import type { Heap } from '../../memory/heap.ts';
import { NODE, type Level } from '../../volume/tree/layout.ts';
import type { VoxelValue } from '../../volume/tree/values.ts';
import { packBlosc } from '../blosc/blosc.ts';
import { copyBytes, spanOf, type Scratch, type Span } from '../blosc/scratch.ts';
import { workbenchFor } from '../blosc/workbench.ts';
import { halfOfFloatBits, widenHalves } from '../half.ts';
import { MASK_BYTES, ValueSizes, type Encoding } from './encoding.ts';
import { COMPRESSION, INACTIVE } from './layout.ts';

/** Small tables: zlib sets them up anew for each leaf. */
const ZIP_OPTIONS = { level: 6, mem: 0 } as const;

/**
 * Where a bench's masks begin, in words: the entries that are listed, the inactive ones, those of them that lack the
 * first one's value, and those that lack the second's too.
 */
const [LISTED, INACTIVES, NOT_FIRST, NEITHER] = [0, 1, 2, 3].map((index) => (index * MASK_BYTES) / 4);

export class NodeEncoder extends ValueSizes {
  private readonly bench = workbenchFor();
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
    const { wide } = this.bench;
    wide.words.set(value);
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
    const masks = this.bench.masks.words;
    for (let group = 0; group < groups; group++) {
      masks[LISTED + group] = this.heap.i32[mask + group];
      masks[INACTIVES + group] = ~(masks[LISTED + group] | (children ? children[group] : 0));
    }
    this.loadRows(node, level, children);
    let [first, second] = this.found;
    let mode = INACTIVE.background;
    let picked: number | undefined;
    if (this.sortOut(level, INACTIVES, first, NOT_FIRST)) {
      if (!this.sortOut(level, NOT_FIRST, second, NEITHER))
        mode = this.modeFor(first, INACTIVE.negated, INACTIVE.one);
      else if (firstEntry(masks, NEITHER, groups) >= 0) mode = INACTIVE.many;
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
      target.view.setInt32(to, (masks[NOT_FIRST + group] ^ picked) & masks[INACTIVES + group], true);
    if (mode === INACTIVE.many) masks.fill(-1, LISTED, LISTED + groups);
    return this.writeList(this.gather(level), target, to);
  }

  private modeFor(value: Int32Array, ifNegated: number, otherwise: number): number {
    if (this.isSame(value, this.background)) return INACTIVE.background;
    return this.isSame(value, this.negatedBackground) ? ifNegated : otherwise;
  }

  private isSame(a: Int32Array, b: Int32Array): boolean {
    for (let word = 0; word < this.words; word++) if (a[word] !== b[word]) return false;
    return true;
  }

  /** Copies each word of the node's values to a row on the bench. */
  private loadRows(node: number, level: Level, children?: Int32Array): void {
    const [{ i32 }, { entries }, rows] = [this.heap, level, this.bench.rows.words];
    for (let word = 0, row = 0; word < this.words; word++, row += entries) {
      const from = this.firstWord(node, level, word);
      if (this.wordsInScalar === 1) rows.set(i32.subarray(from, from + entries), row);
      else for (let entry = 0; entry < entries; entry++) rows[row + entry] = i32[from + 2 * entry];
      // Under a child is whatever was there before it, which must not reach the file.
      children?.forEach((all, group) => {
        for (let bits = all; bits !== 0; bits &= bits - 1) rows[row + 32 * group + lowestBit(bits)] = 0;
      });
    }
  }

  /** Finds the value of the first of some entries, and which of them have another. False if there are none. */
  private sortOut({ entries }: Level, among: number, value: Int32Array, others: number): boolean {
    const { masks, rows, run } = this.bench;
    const first = firstEntry(masks.words, among, entries >> 5);
    if (first < 0) return false;
    for (let group = 0; group < entries >> 5; group++) masks.words[others + group] = 0;
    for (let word = 0; word < this.words; word++) {
      value[word] = rows.words[word * entries + first];
      run.markOthers(
        rows.address + 4 * word * entries,
        value[word],
        masks.address + 4 * among,
        masks.address + 4 * others,
        entries >> 3,
      );
    }
    return true;
  }

  /** Puts the values that are listed in the bench's `wide`. Gives how many. */
  private gather({ entries }: Level): number {
    const [{ masks, rows, shuffled, wide, run }, { words }] = [this.bench, this];
    const list = words === 1 ? wide : shuffled;
    let count = 0;
    for (let word = 0; word < words; word++) {
      count =
        (run.gather(
          rows.address + 4 * word * entries,
          list.address,
          masks.address + 4 * LISTED,
          entries >> 3,
        ) -
          list.address) >>
        2;
      for (let at = 0; words > 1 && at < count; at++) wide.words[at * words + word] = list.words[at];
    }
    return count;
  }

  /** Gives the scalars of `wide` as a list has them in the file. */
  private narrowed(count: number): Scratch {
    const { wide, plain: narrow } = this.bench;
    if (this.listedBytes >= 4) return wide;
    const [{ bytes, halves }, { words, floats, doubles }] = [narrow, wide];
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
    let packed = compression & COMPRESSION.blosc ? packBlosc(list, length) : undefined;
    if (compression & COMPRESSION.zip && length > 0)
      packed = zlibSync(list.bytes.subarray(0, length), ZIP_OPTIONS);
    if (packed && packed.length >= length) packed = undefined;
    if (start > to) {
      target.view.setInt32(to, packed?.length ?? -length, true);
      target.view.setInt32(to + 4, !packed && length > 0 ? -1 : 0, true);
    }
    copyBytes(packed ? spanOf(packed) : list, 0, target, start, packed?.length ?? length);
    return start + (packed?.length ?? length);
  }
}

function firstEntry(masks: Int32Array, mask: number, groups: number): number {
  for (let group = 0; group < groups; group++)
    if (masks[mask + group] !== 0) return 32 * group + lowestBit(masks[mask + group]);
  return -1;
}
