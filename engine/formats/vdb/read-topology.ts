// The first half of a tree in a file: the root, the upper and lower nodes with their tiles, and where the leaves are.
import { lowestBit } from '../../math/bits.ts';
import { LOWER, NODE, UPPER, type Coordinates, type Level } from '../../volume/tree/layout.ts';
import { checkLeafCount, type Tree } from '../../volume/tree/tree.ts';
import type { VoxelValue } from '../../volume/tree/values.ts';
import { damaged, INT32, UINT32, UINT8 } from '../binary.ts';
import { spanOf } from '../blosc/scratch.ts';
import type { SourceCursor } from '../byte-source.ts';
import { Growing } from '../growing.ts';
import type { NodeDecoder } from './decoder.ts';
import { countMask, LEAF_MASK_BYTES } from './encoding.ts';

class TopologyReader {
  private leaves = new Growing(Int32Array);
  private leafCount = 0;

  constructor(
    private readonly cursor: SourceCursor,
    private readonly decoder: NodeDecoder,
    private readonly tree: Tree | undefined,
    private readonly checkCount: (leaves: number) => void,
  ) {}

  read(): Int32Array {
    const { cursor, decoder, tree } = this;
    if (cursor.number(INT32) !== 1) throw damaged('its tree does not begin as one');
    const background = this.readValue();
    decoder.setBackground(background);
    if (tree) tree.background = background;
    const [tiles, children] = [cursor.number(UINT32), cursor.number(UINT32)];
    for (let tile = 0; tile < tiles; tile++) {
      const [origin, value, active] = [this.readOrigin(), this.readValue(), cursor.number(UINT8) !== 0];
      tree?.setTile({ level: 3, origin, value, active });
    }
    const branches: { origin: Coordinates; leaves: Int32Array }[] = [];
    for (let child = 0; child < children; child++) {
      const origin = this.readOrigin();
      this.leaves = new Growing(Int32Array);
      this.readNode(UPPER, origin);
      branches.push({ origin, leaves: this.leaves.toArray() });
    }
    // The leaves' values are in this order, whatever order the nodes came in.
    branches.sort(({ origin: a }, { origin: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
    const all = new Int32Array(3 * this.leafCount);
    let filled = 0;
    for (const { leaves } of branches) {
      all.set(leaves, filled);
      filled += leaves.length;
    }
    return all;
  }

  private readOrigin(): Coordinates {
    const { cursor } = this;
    const origin: Coordinates = [cursor.number(INT32), cursor.number(INT32), cursor.number(INT32)];
    if (origin.some((part) => part % UPPER.span !== 0) || this.tree?.root.find(...origin))
      throw damaged('a node is out of place');
    return origin;
  }

  private readValue(): VoxelValue {
    const { cursor, decoder } = this;
    return decoder.valueOf(decoder.single(spanOf(cursor.take(decoder.components * decoder.singleBytes)), 0));
  }

  private readNode(level: Level, [x, y, z]: Coordinates): void {
    const { cursor, decoder, tree } = this;
    const { entries, log2, shift } = level;
    const masks = new Int32Array(cursor.take(entries / 4).slice().buffer);
    const [children, active] = [masks.subarray(0, entries / 32), masks.subarray(entries / 32)];
    const [childCount, activeCount] = [0, entries / 8].map((at) =>
      countMask(new DataView(masks.buffer), at, entries),
    );
    const head = spanOf(cursor.peek(decoder.mostHeadBytes(entries)));
    const values = cursor.take(decoder.measure(head, 0, head.bytes.length, entries, activeCount));
    if (tree) {
      const node =
        level === UPPER ? tree.touch(UPPER, x, y, z) : tree.attach(LOWER, tree.makeNode(LOWER, x, y, z));
      const mask = tree.heap.ints(node + NODE.mask, active.length);
      mask.set(active);
      decoder.decode(spanOf(values), 0, values.length, tree.heap, node, level);
      for (let group = 0; activeCount > 0 && group < mask.length; group++) mask[group] &= ~children[group];
    }
    if (level === LOWER) {
      cursor.skip(childCount * LEAF_MASK_BYTES);
      this.leafCount += childCount;
      if (tree) this.checkCount(this.leafCount);
    }
    const side = (1 << log2) - 1;
    for (let group = 0; group < children.length; group++) {
      for (let bits = children[group]; bits !== 0; bits &= bits - 1) {
        const entry = 32 * group + lowestBit(bits);
        const childX = x + ((entry >> (2 * log2)) << shift);
        const childY = y + (((entry >> log2) & side) << shift);
        const childZ = z + ((entry & side) << shift);
        if (level === UPPER) {
          this.readNode(LOWER, [childX, childY, childZ]);
          continue;
        }
        this.leaves.push(childX);
        this.leaves.push(childY);
        this.leaves.push(childZ);
      }
    }
  }
}

/** Gives the first voxel of each leaf, in the order of their values. With no tree to build, it only passes over. */
export function readTopology(
  cursor: SourceCursor,
  decoder: NodeDecoder,
  tree?: Tree,
  checkCount = checkLeafCount,
): Int32Array {
  cursor.within = 'its nodes';
  const origins = new TopologyReader(cursor, decoder, tree, checkCount).read();
  cursor.within = 'its voxels';
  cursor.need((origins.length / 3) * LEAF_MASK_BYTES);
  return origins;
}
