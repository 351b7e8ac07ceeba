// A tree in a file: the root, then the upper and lower nodes depth first, and then all the leaves' values.
import { Arena, type Heap } from '../../memory/heap.ts';
import { defineTask, type Machine } from '../../memory/tasks.ts';
import { LEAF, LOWER, NODE, originOf, UPPER, type Level } from '../../volume/tree/layout.ts';
import { COMPONENT_STRIDE, ENTRY } from '../../volume/tree/root.ts';
import { Tree } from '../../volume/tree/tree.ts';
import type { VoxelValue } from '../../volume/tree/values.ts';
import { spanOf, type Span } from '../blosc/scratch.ts';
import { ByteWriter } from '../byte-writer.ts';
import { NodeEncoder } from './encoder.ts';
import { LEAF_MASK_BYTES, ValueSizes, type Encoding } from './encoding.ts';

/** Leaves are encoded in batches that need about this much room, and in chunks of this many. */
const BATCH_BYTES = 2 ** 22;
const CHUNK_LEAVES = 32;
const PIECE_BYTES = 2 ** 20;

function writeMask({ i32 }: Heap, node: number, { entries }: Level, { view }: Span, to: number): number {
  for (let group = 0; group < entries >> 5; group++)
    view.setInt32(to + 4 * group, i32[((node + NODE.mask) >>> 2) + group], true);
  return to + (entries >> 3);
}

export function* writeTopology(tree: Tree, encoding: Encoding): Generator<Uint8Array> {
  const { heap, root } = tree;
  const encoder = new NodeEncoder(encoding, heap, tree.background);
  const writer = new ByteWriter();
  const put = (most: number, write: (target: Span, to: number) => number): void => {
    writer.reserve(most);
    writer.length = write(writer, writer.length);
  };
  const putValue = (value: VoxelValue): void =>
    put(4 * encoder.words, (target, to) => encoder.single(encoder.wordsOf(value), target, to));

  function* writeNode(node: number, level: Level): Generator<Uint8Array> {
    const { entries } = level;
    const [mask, children] = [new Int32Array(entries / 32), [] as number[]];
    tree.forEachChild(node, level, (child, entry) => {
      mask[entry >> 5] |= 1 << (entry & 31);
      children.push(child);
    });
    writer.append(new Uint8Array(mask.buffer));
    put(entries / 8 + encoder.mostHeadBytes(entries) + encoder.mostListBytes(entries), (target, to) =>
      encoder.encode(node, level, target, writeMask(heap, node, level, target, to), mask),
    );
    for (const child of children) {
      if (level === UPPER) yield* writeNode(child, LOWER);
      else put(LEAF_MASK_BYTES, (target, to) => writeMask(heap, child, LEAF, target, to));
    }
    if (writer.length < PIECE_BYTES) return;
    yield writer.written;
    writer.length = 0;
  }

  const [tiles, uppers] = [root.entries().filter((entry) => root.childOf(entry) === 0), tree.nodes(UPPER)];
  writer.whole(4, 1);
  putValue(tree.background);
  writer.whole(4, tiles.length, uppers.length);
  for (const entry of tiles) {
    writer.whole(4, ...originOf(heap, entry));
    putValue(tree.read(entry + ENTRY.value, COMPONENT_STRIDE));
    writer.whole(1, Number(root.isActive(entry)));
  }
  for (const upper of uppers) {
    writer.whole(4, ...originOf(heap, upper));
    yield* writeNode(upper, UPPER);
  }
  yield writer.written;
}

function encodeLeaf(encoder: NodeEncoder, heap: Heap, leaf: number, target: Span, to: number): number {
  to = writeMask(heap, leaf, LEAF, target, to);
  if (!encoder.isSwitch) return encoder.encode(leaf, LEAF, target, to);
  originOf(heap, leaf).forEach((part, axis) => target.view.setInt32(to + 4 * axis, part, true));
  to += 12;
  if (encoder.encoding.type === 'mask') return to;
  const values = heap.ints(leaf + LEAF.values, LEAF.entries);
  for (let row = 0; row < LEAF_MASK_BYTES; row++) {
    let bits = 0;
    for (let bit = 0; bit < 8; bit++) bits |= Number(values[8 * row + bit] !== 0) << bit;
    target.bytes[to++] = bits;
  }
  return to;
}

interface Batch {
  tree: number;
  encoding: Encoding;
  leaves: number;
  count: number;
  /** Each chunk has `room` bytes of its own, and leaves a word that says how many it has used. */
  bytes: number;
  room: number;
  lengths: number;
}

const encodeLeaves = defineTask<Batch>('vdb.encode', (batch, { heap }) => {
  const encoder = new NodeEncoder(batch.encoding, heap, new Tree(heap, batch.tree).background);
  const leaves = heap.ints(batch.leaves, batch.count);
  return (chunk) => {
    const start = batch.bytes + chunk * batch.room;
    const target = spanOf(heap.u8.subarray(start, start + batch.room));
    let to = 0;
    for (let index = chunk * CHUNK_LEAVES; index < Math.min(batch.count, (chunk + 1) * CHUNK_LEAVES); index++)
      to = encodeLeaf(encoder, heap, leaves[index] >>> 0, target, to);
    heap.i32[batch.lengths / 4 + chunk] = to;
  };
});

/** Each piece lasts until the next is asked for. */
export function* writeLeaves(machine: Machine, tree: Tree, encoding: Encoding): Generator<Uint8Array> {
  const { heap } = machine;
  const all = tree.leaves();
  const room = CHUNK_LEAVES * new ValueSizes(encoding).mostLeafBytes;
  const mostChunks = Math.ceil(Math.min(BATCH_BYTES / room, all.length / CHUNK_LEAVES));
  const arena = new Arena(heap);
  try {
    const leaves = arena.store(Uint32Array.from(all));
    const [bytes, lengths] = [arena.allocate(room * mostChunks), arena.allocate(4 * mostChunks)];
    const writer = new ByteWriter();
    for (let done = 0; done < all.length; done += mostChunks * CHUNK_LEAVES) {
      const count = Math.min(all.length - done, mostChunks * CHUNK_LEAVES);
      const chunks = Math.ceil(count / CHUNK_LEAVES);
      machine.run(
        encodeLeaves,
        { tree: tree.address, encoding, leaves: leaves + 4 * done, count, bytes, room, lengths },
        chunks,
      );
      writer.length = 0;
      heap
        .ints(lengths, chunks)
        .forEach((length, chunk) =>
          writer.append(heap.u8.subarray(bytes + chunk * room, bytes + chunk * room + length)),
        );
      yield writer.written;
    }
  } finally {
    arena.release();
  }
}
