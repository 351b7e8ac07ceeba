// From a tree to a grid's buffer: the root, and then the upper nodes, the lower nodes and the leaves.
import { LIMITS } from '../../limits.ts';
import { SpindriftError } from '../../problem.ts';
import {
  childOf,
  isActiveEntry,
  LEAF,
  LEVELS,
  NODE,
  originOf,
  originOfEntry,
  UPPER,
  type Level,
} from '../../volume/tree/layout.ts';
import { COMPONENT_STRIDE, ENTRY } from '../../volume/tree/root.ts';
import { activeBoxOfLeaf } from '../../volume/tree/survey.ts';
import type { Tree } from '../../volume/tree/tree.ts';
import { STORAGE_ARRAYS, type ValueArray, type VoxelValue } from '../../volume/tree/values.ts';
import {
  BRANCH_MASK,
  GRID,
  LEAF_FIELDS,
  ROOT,
  ROOT_KEY_BITS,
  ROOT_TILE,
  TREE,
  type NodeLayout,
} from './layout.ts';
import { Statistics } from './statistics.ts';

const HAS_BOX = 2;
const MOST_CODE = 2 ** 16 - 1;

/** It leaves the grid's own header, at the start of `bytes`, empty. */
export class TreeWriter {
  readonly bytes: Uint8Array;
  /** These three are for leaves, lower nodes and upper nodes; and for the tiles of those sizes. */
  readonly nodeCounts: number[];
  readonly tileCounts = [0, 0, 0];
  private readonly next: number[];
  readonly statistics = new Statistics();
  private readonly view: DataView;
  private readonly scalars: ValueArray | Uint8Array;

  constructor(
    private readonly tree: Tree,
    private readonly layout: NodeLayout,
  ) {
    this.nodeCounts = LEVELS.map((level) => tree.nodes(level).length);
    const [leaves, lowers, uppers] = LEVELS.map(
      (level, depth) => this.nodeCounts[depth] * layout.bytesOf(level),
    );
    const first = TREE.end + layout.rootBytes + tree.root.entries().length * layout.tileBytes;
    this.next = [first + uppers + lowers, first + uppers, first];
    const length = this.next[0] + leaves;
    if (length >= LIMITS.heapBytes)
      throw new SpindriftError('As NanoVDB, it is larger than the limit of 4 GiB.');
    const buffer = new ArrayBuffer(length);
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.scalars = layout.isSwitch ? this.bytes : new STORAGE_ARRAYS[tree.storage](buffer);
    [...this.next, TREE.end].forEach((start, depth) =>
      this.setLong(TREE.offsets + 8 * depth, start - GRID.bytes),
    );
    this.writeRoot(TREE.end);
    this.setWords(TREE.counts, [...this.nodeCounts, ...this.tileCounts]);
    this.setLong(TREE.end - 8, this.statistics.count);
  }

  private writeRoot(root: number): void {
    const { tree, layout, statistics } = this;
    const entries = tree.root.entries();
    entries.forEach((entry, index) => {
      const tile = root + layout.rootBytes + index * layout.tileBytes;
      const origin = originOf(tree.heap, entry);
      const key = origin.reduce(
        (bits, part) => (bits << ROOT_KEY_BITS) | BigInt((part >>> 0) / UPPER.span),
        0n,
      );
      this.view.setBigUint64(tile + ROOT_TILE.key, key, true);
      const child = tree.root.childOf(entry);
      if (child !== 0)
        return this.setLong(tile + ROOT_TILE.child, this.writeNode(child, UPPER, statistics) - root);
      const value = tree.read(entry + ENTRY.value, COMPONENT_STRIDE);
      this.setValue(tile + layout.tileValue, value);
      if (!tree.root.isActive(entry)) return;
      this.setWords(tile + ROOT_TILE.active, [1]);
      statistics.addTile(origin, UPPER.span, value);
      this.tileCounts[2]++;
    });
    this.setWords(root, [...statistics.min, ...statistics.max]);
    this.setWords(root + ROOT.tiles, [entries.length]);
    this.setValue(root + layout.background, tree.background);
    this.setStatistics(root + layout.background + layout.valueBytes, statistics);
  }

  /** Gives where it has put the node. */
  private writeNode(node: number, level: Level, parent: Statistics): number {
    const depth = LEVELS.indexOf(level);
    const start = this.next[depth];
    this.next[depth] += this.layout.bytesOf(level);
    const mask = this.tree.heap.u8.subarray(node + NODE.mask, node + level.children);
    this.bytes.set(mask, start + (level === LEAF ? LEAF_FIELDS.mask : BRANCH_MASK));
    parent.addChild(level === LEAF ? this.writeLeaf(node, start) : this.writeBranch(node, depth, start));
    return start;
  }

  private writeBranch(node: number, depth: number, start: number): Statistics {
    const { tree, layout, scalars } = this;
    const { heap } = tree;
    const [level, below, statistics] = [LEVELS[depth], LEVELS[depth - 1], new Statistics()];
    const [values, table] = [tree.valuesOf(node, level), start + layout.valuesOf(level)];
    for (let entry = 0; entry < level.entries; entry++) {
      const at = table + entry * layout.entryBytes;
      const child = childOf(heap, node, level, entry);
      if (child !== 0) {
        this.bytes[start + BRANCH_MASK + level.entries / 8 + (entry >> 3)] |= 1 << (entry & 7);
        this.setLong(at, this.writeNode(child, below, statistics) - start);
        continue;
      }
      for (let part = 0; part < layout.components; part++)
        scalars[at / layout.scalarBytes + part] = values[part * level.entries + entry];
      if (!isActiveEntry(heap, node, entry)) continue;
      const value = tree.read(tree.addressOf(node, level, entry), tree.strideOf(level));
      statistics.addTile(originOfEntry(heap, node, level, entry), below.span, value);
      this.tileCounts[depth - 1]++;
    }
    // A node's origin is worked out from its box, so even an empty one's must begin inside it.
    const origin = originOf(heap, node);
    const box =
      statistics.count > 0 ? [...statistics.min, ...statistics.max] : [...origin, ...statistics.max];
    this.setWords(start, [...box, statistics.count > 0 ? HAS_BOX : 0]);
    this.setStatistics(start + layout.statisticsOf(level), statistics);
    return statistics;
  }

  private writeLeaf(leaf: number, start: number): Statistics {
    const { tree, layout, scalars, bytes } = this;
    const [values, statistics] = [tree.valuesOf(leaf), this.surveyLeaf(leaf)];
    const { min, max, count } = statistics;
    this.setWords(start, count > 0 ? min : originOf(tree.heap, leaf));
    if (count > 0) bytes.set([...max.map((part, axis) => part - min[axis]), HAS_BOX], start + 12);
    const first = start + layout.valuesOf(LEAF);
    if (layout.bits !== undefined) this.writeCodes(start, values as Float32Array, statistics);
    else if (layout.isSwitch) {
      for (let entry = 0; tree.type === 'bool' && entry < LEAF.entries; entry++)
        bytes[first + (entry >> 3)] |= Number(values[entry]) << (entry & 7);
    } else {
      this.setStatistics(start + LEAF_FIELDS.statistics, statistics);
      const { components } = layout;
      const to = first / layout.scalarBytes;
      for (let at = 0; at < values.length; at++)
        scalars[to + (at & 511) * components + (at >> 9)] = values[at];
    }
    return statistics;
  }

  private surveyLeaf(leaf: number): Statistics {
    const { tree } = this;
    const [values, statistics] = [tree.valuesOf(leaf), new Statistics()];
    for (let entry = 0; entry < LEAF.entries; entry++) {
      if (!isActiveEntry(tree.heap, leaf, entry)) continue;
      let size = Number(values[entry]);
      if (tree.components > 1) {
        const y = Number(values[entry + LEAF.entries]);
        const z = Number(values[entry + 2 * LEAF.entries]);
        const w = tree.components === 4 ? Number(values[entry + 3 * LEAF.entries]) : 0;
        size = Math.sqrt(size * size + y * y + z * z + w * w);
      }
      statistics.add(1, size);
      if (statistics.isExtreme(size))
        statistics.include(
          size,
          tree.components === 1
            ? [values[entry]]
            : Array.from({ length: tree.components }, (_, part) => values[entry + part * LEAF.entries]),
        );
    }
    const box = activeBoxOfLeaf(tree.heap, leaf);
    if (box) statistics.cover(box.min, box.max);
    return statistics;
  }

  /** Sixteen bits for each value, in even steps from the leaf's least to its greatest. */
  private writeCodes(start: number, values: Float32Array, statistics: Statistics): void {
    const { view } = this;
    const least = Math.min(...values);
    const quantum = Math.fround((Math.max(...values) - least) / MOST_CODE);
    if (!Number.isFinite(quantum))
      throw new SpindriftError('It has values that are not finite, and 16 bits cannot hold those.');
    const codeOf = (rise: number): number =>
      quantum > 0 ? Math.min(MOST_CODE, Math.max(0, Math.round(rise / quantum))) : 0;
    view.setFloat32(start + LEAF_FIELDS.least, least, true);
    view.setFloat32(start + LEAF_FIELDS.quantum, quantum, true);
    const facts = [statistics.least[0], statistics.greatest[0], statistics.mean].map(
      (fact) => Number(fact) - least,
    );
    [...facts, statistics.deviation].forEach((rise, index) =>
      view.setUint16(start + LEAF_FIELDS.quantum + 4 + 2 * index, codeOf(rise), true),
    );
    for (let entry = 0; entry < LEAF.entries; entry++)
      view.setUint16(start + LEAF_FIELDS.codes + 2 * entry, codeOf(values[entry] - least), true);
  }

  private setStatistics(at: number, { least, greatest, mean, deviation }: Statistics): void {
    const { valueBytes, scalarBytes, isSwitch } = this.layout;
    this.setValue(at, least);
    this.setValue(at + valueBytes, greatest);
    if (isSwitch) return;
    [mean, deviation].forEach((fact, index) =>
      this.view[scalarBytes === 8 ? 'setFloat64' : 'setFloat32'](
        at + 2 * valueBytes + index * scalarBytes,
        fact,
        true,
      ),
    );
  }

  private setValue(at: number, value: VoxelValue): void {
    const isLong = this.tree.storage === 'i64';
    value.forEach(
      (part, index) => (this.scalars[at / this.layout.scalarBytes + index] = isLong ? BigInt(part) : part),
    );
  }

  private setWords(at: number, words: readonly number[]): void {
    words.forEach((word, index) => this.view.setInt32(at + 4 * index, word, true));
  }

  private setLong(at: number, value: number): void {
    this.view.setBigInt64(at, BigInt(value), true);
  }
}
