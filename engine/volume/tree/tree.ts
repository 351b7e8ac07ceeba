import { formatCount } from '../../count.ts';
import { LIMITS } from '../../limits.ts';
import type { Heap } from '../../memory/heap.ts';
import { SpindriftError } from '../../problem.ts';
import {
  childOf,
  countActiveEntries,
  entryOf,
  isActiveEntry,
  LEAF,
  LEVELS,
  LOWER,
  NODE,
  originOf,
  originOfEntry,
  setActiveEntry,
  setChild,
  UPPER,
  type Coordinates,
  type Level,
  type TileLevel,
} from './layout.ts';
import { isTicket, type Pages } from './pages.ts';
import { COMPONENT_STRIDE, ENTRY, HEADER, Root } from './root.ts';
import {
  fillScalars,
  readScalar,
  STORAGE_ARRAYS,
  STORAGE_BYTES,
  VALUE_TYPES,
  writeScalar,
  type Storage,
  type ValueArray,
  type ValueType,
  type VoxelValue,
} from './values.ts';

const TYPE_NAMES = Object.keys(VALUE_TYPES) as ValueType[];

/** A cube of voxels that all have one value and one state. */
export interface Tile {
  level: TileLevel;
  origin: Coordinates;
  value: VoxelValue;
  active: boolean;
}

/** How many voxels a tile covers along each axis. */
export function spanOf(level: TileLevel): number {
  return LEVELS[level - 1].span;
}

/** Refuses work that would need this many leaves, before it starts. */
export function checkLeafCount(leaves: number): void {
  if (leaves * LEAF.entries <= LIMITS.voxels) return;
  const [needed, most] = [leaves * LEAF.entries, LIMITS.voxels].map((count) => formatCount(count / 1e6));
  throw new SpindriftError(
    `This needs about ${needed} million voxels, and the limit is ${most} million. Use a larger voxel size.`,
  );
}

const living = new WeakMap<Heap, Set<Tree>>();

/** The trees that this thread has made in a heap and not freed. */
export function treesIn(heap: Heap): Set<Tree> {
  if (!living.has(heap)) living.set(heap, new Set());
  return living.get(heap)!;
}

/** A function of its own, with no callback, is optimised within a process's first walk. */
function pushAddresses(words: Int32Array, first: number, count: number, found: number[]): void {
  for (let at = first | 0, end = (first + count) | 0; at < end; at++)
    if (words[at] !== 0) found.push(words[at] >>> 0);
}

/**
 * Values at all signed 32-bit coordinates, stored sparsely. Nodes are known by their addresses. Any thread
 * may read a tree, make loose leaves and write to unshared ones, but only its maker may change its shape.
 */
export class Tree {
  readonly type: ValueType;
  readonly storage: Storage;
  readonly components: number;
  readonly root: Root;
  /** Goes up whenever a node is added, replaced or removed, or a leaf comes to be shared. */
  version = 0;
  /** Whether it is a copy, or has been copied. If not, no leaf need be looked at to know that it is its own. */
  private mayShare = false;
  /** Of a paged tree, which can only be read, a leaf at a time, and on the thread that made it. */
  pages: Pages | undefined;

  /** Opens a tree that exists, as a task on another thread does. */
  constructor(
    readonly heap: Heap,
    readonly address: number,
  ) {
    this.type = TYPE_NAMES[heap.i32[(address + HEADER.type) / 4]];
    ({ storage: this.storage, components: this.components } = VALUE_TYPES[this.type]);
    this.root = new Root(heap, address);
  }

  static create(heap: Heap, type: ValueType, background: VoxelValue = [0]): Tree {
    const address = heap.allocate(HEADER.bytes);
    heap.i32[(address + HEADER.type) / 4] = TYPE_NAMES.indexOf(type);
    const tree = new Tree(heap, address);
    tree.root.initialize();
    tree.background = background;
    treesIn(heap).add(tree);
    return tree;
  }

  /** The value wherever the root has no entry. Setting it changes no tile and no voxel. */
  get background(): VoxelValue {
    return this.read(this.address + HEADER.background, COMPONENT_STRIDE);
  }

  set background(value: VoxelValue) {
    this.write(this.address + HEADER.background, COMPONENT_STRIDE, value);
  }

  /** A value whose components are `stride` bytes apart. */
  read(address: number, stride: number): VoxelValue {
    return Array.from({ length: this.components }, (_, part) =>
      readScalar(this.heap, this.storage, address + part * stride),
    );
  }

  /** One number stands for all components. */
  write(address: number, stride: number, value: VoxelValue): void {
    for (let part = 0; part < this.components; part++) {
      writeScalar(this.heap, this.storage, address + part * stride, value[part] ?? value[0]);
    }
  }

  /** The bytes from one component of a node's values to the next. */
  strideOf(level: Level): number {
    return level.entries * STORAGE_BYTES[this.storage];
  }

  bytesOf(level: Level): number {
    return level.values + this.components * this.strideOf(level);
  }

  addressOf(node: number, level: Level, entry: number): number {
    return node + level.values + entry * STORAGE_BYTES[this.storage];
  }

  /** A view of all of a node's values, one component after another. */
  valuesOf(node: number, level: Level = LEAF): ValueArray {
    const buffer = this.heap.u8.buffer as ArrayBuffer;
    return new STORAGE_ARRAYS[this.storage](buffer, node + level.values, this.components * level.entries);
  }

  /** A node that is in no tree yet. With no `value`, its values hold whatever was there. Any thread may call this. */
  makeNode(level: Level, x: number, y: number, z: number, value?: VoxelValue, active = false): number {
    const { heap } = this;
    const node = heap.allocateOneOfMany(this.bytesOf(level));
    heap.i32.set([x & -level.span, y & -level.span, z & -level.span, 1], node / 4);
    heap.u8.fill(active ? 255 : 0, node + NODE.mask, node + level.children);
    heap.u8.fill(0, node + level.children, node + level.values);
    for (let part = 0; value && part < this.components; part++) {
      fillScalars(
        heap,
        this.storage,
        node + level.values + part * this.strideOf(level),
        level.entries,
        value[part] ?? value[0],
      );
    }
    return node;
  }

  /** The node of a level that covers a voxel, or 0. A leaf may be shared, so it is for reading only. */
  nodeAt(level: Level, x: number, y: number, z: number): number {
    const entry = this.root.find(x, y, z);
    let node = entry && this.root.childOf(entry);
    if (node !== 0 && level !== UPPER) node = childOf(this.heap, node, UPPER, entryOf(UPPER, x, y, z));
    if (node !== 0 && level === LEAF) node = childOf(this.heap, node, LOWER, entryOf(LOWER, x, y, z));
    return isTicket(node) ? this.pages!.leafOf(node >>> 1) : node;
  }

  /** The node of a level that covers a voxel, for writing. It is made from the tile there, or unshared, if need be. */
  touch(level: Level, x: number, y: number, z: number): number {
    const { heap } = this;
    this.requireWhole();
    const existing = this.nodeAt(level, x, y, z);
    if (existing !== 0 && heap.i32[(existing + NODE.owners) / 4] === 1) return existing;
    if (level === UPPER) {
      const entry = this.rootEntry(x, y, z);
      const node = this.makeNode(
        UPPER,
        x,
        y,
        z,
        this.read(entry + ENTRY.value, COMPONENT_STRIDE),
        this.root.isActive(entry),
      );
      this.root.set(entry, node, false);
      this.version++;
      return node;
    }
    if (existing !== 0) {
      const copy = heap.allocateOneOfMany(this.bytesOf(LEAF));
      heap.u8.copyWithin(copy, existing, existing + this.bytesOf(LEAF));
      heap.i32[(copy + NODE.owners) / 4] = 1;
      return this.attach(LEAF, copy);
    }
    const above = level === LEAF ? LOWER : UPPER;
    const [parent, entry] = [this.touch(above, x, y, z), entryOf(above, x, y, z)];
    const value = this.read(this.addressOf(parent, above, entry), this.strideOf(above));
    return this.attach(level, this.makeNode(level, x, y, z, value, isActiveEntry(heap, parent, entry)));
  }

  /** Puts a loose leaf or lower node in its place, instead of whatever was there. */
  attach(level: Level, node: number): number {
    const { heap } = this;
    const above = level === LEAF ? LOWER : UPPER;
    const origin = originOf(heap, node);
    const [parent, entry] = [this.touch(above, ...origin), entryOf(above, ...origin)];
    this.release(childOf(heap, parent, above, entry), level);
    setChild(heap, parent, above, entry, node);
    setActiveEntry(heap, parent, entry, false);
    this.version++;
    return node;
  }

  /** Replaces whatever is in the tile's cube. Its origin may be any voxel of that cube. */
  setTile({ level, origin, value, active }: Tile): void {
    const { heap, root } = this;
    this.requireWhole();
    this.version++;
    if (level === 3) {
      const entry = this.rootEntry(...origin);
      this.release(root.childOf(entry), UPPER);
      root.set(entry, 0, active);
      return this.write(entry + ENTRY.value, COMPONENT_STRIDE, value);
    }
    const holder = LEVELS[level];
    const [node, entry] = [this.touch(holder, ...origin), entryOf(holder, ...origin)];
    this.release(childOf(heap, node, holder, entry), LEVELS[level - 1]);
    setChild(heap, node, holder, entry, 0);
    setActiveEntry(heap, node, entry, active);
    this.write(this.addressOf(node, holder, entry), this.strideOf(holder), value);
  }

  /** The nodes of a level, in the order of a `.vdb` file. */
  nodes(level: Level): number[] {
    if (level === UPPER) return this.root.entries().flatMap((entry) => this.root.childOf(entry) || []);
    if (level === LEAF) this.requireWhole();
    const above = level === LEAF ? LOWER : UPPER;
    const found: number[] = [];
    for (const parent of this.nodes(above))
      pushAddresses(this.heap.i32, (parent + above.children) / 4, above.entries, found);
    return found;
  }

  /** For reading only: see `writableLeaves`. */
  leaves(): number[] {
    return this.nodes(LEAF);
  }

  /** These two also work on a paged tree. Each leaf lasts until the next is asked for. */
  *eachLeaf(): Generator<number> {
    if (!this.pages) return yield* this.leaves();
    for (let block = 0; block < this.pages.count; block++) yield this.pages.leafOf(block);
  }

  leafOrigins(): Coordinates[] {
    const { pages, heap } = this;
    if (!pages) return this.leaves().map((leaf) => originOf(heap, leaf));
    return Array.from({ length: pages.count }, (_, block) => pages.originOf(block));
  }

  writableLeaves(): number[] {
    if (!this.mayShare) return this.leaves();
    const isShared = (leaf: number): boolean => this.heap.i32[(leaf + NODE.owners) / 4] > 1;
    return this.leaves().map((leaf) =>
      isShared(leaf) ? this.touch(LEAF, ...originOf(this.heap, leaf)) : leaf,
    );
  }

  /** Every tile but those that are inactive and hold the background, the highest level first. */
  *tiles(): Generator<Tile> {
    const { heap, root, background } = this;
    for (const entry of root.entries()) {
      const active = root.isActive(entry);
      const value = this.read(entry + ENTRY.value, COMPONENT_STRIDE);
      const isPlain = !active && value.every((part, component) => Object.is(part, background[component]));
      if (root.childOf(entry) === 0 && !isPlain)
        yield { level: 3, origin: originOf(heap, entry), value, active };
    }
    for (const level of [2, 1] as const) {
      const [holder, stride] = [LEVELS[level], this.strideOf(LEVELS[level])];
      for (const node of this.nodes(holder)) {
        for (const entry of this.tileEntries(node, holder)) {
          yield {
            level,
            origin: originOfEntry(heap, node, holder, entry),
            value: this.read(this.addressOf(node, holder, entry), stride),
            active: isActiveEntry(heap, node, entry),
          };
        }
      }
    }
  }

  /** A tree with the same values. The two share their leaves until one of them writes. */
  copy(): Tree {
    const { heap, root } = this;
    this.requireWhole();
    const copy = Tree.create(heap, this.type, this.background);
    const duplicate = (node: number, level: Level): number => {
      if (level === LEAF) {
        heap.i32[(node + NODE.owners) / 4]++;
        return node;
      }
      const twin = heap.allocateOneOfMany(this.bytesOf(level));
      heap.u8.copyWithin(twin, node, node + this.bytesOf(level));
      const below = level === UPPER ? LOWER : LEAF;
      this.forEachChild(node, level, (child, entry) =>
        setChild(heap, twin, level, entry, duplicate(child, below)),
      );
      return twin;
    };
    for (const entry of root.entries()) {
      const twin = copy.root.add(...originOf(heap, entry));
      heap.u8.copyWithin(twin + ENTRY.value, entry + ENTRY.value, entry + ENTRY.bytes);
      copy.root.set(twin, root.childOf(entry) && duplicate(root.childOf(entry), UPPER), root.isActive(entry));
    }
    this.version++;
    this.mayShare = copy.mayShare = true;
    return copy;
  }

  /** Gives its memory back. A second call does nothing. */
  free(): void {
    if (!treesIn(this.heap).delete(this)) return;
    this.pages?.close();
    for (const node of this.nodes(UPPER)) this.release(node, UPPER);
    this.root.free();
    this.heap.free(this.address);
  }

  forEachChild(node: number, level: Level, visit: (child: number, entry: number) => void): void {
    const first = (node + level.children) / 4;
    const { i32 } = this.heap;
    for (let entry = 0; entry < level.entries; entry++)
      if (i32[first + entry] !== 0) visit(i32[first + entry] >>> 0, entry);
  }

  /** Nearly all of a node's entries are background, so this compares raw words, and makes no values. */
  private tileEntries(node: number, level: Level): number[] {
    const { heap, components } = this;
    const size = STORAGE_BYTES[this.storage];
    const words = heap.i32;
    const isListed = new Uint8Array(level.entries);
    for (let part = 0; part < components; part++) {
      for (let byte = 0; byte < size; byte += 4) {
        const plain = words[(this.address + HEADER.background + part * COMPONENT_STRIDE + byte) / 4];
        const first = (node + level.values + part * this.strideOf(level) + byte) / 4;
        const step = size / 4;
        for (let entry = 0; entry < level.entries; entry++)
          if (words[first + entry * step] !== plain) isListed[entry] = 1;
      }
    }
    const hasActive = countActiveEntries(heap, node, level) > 0;
    const entries: number[] = [];
    for (let entry = 0; entry < level.entries; entry++) {
      const differs = isListed[entry] === 1 || (hasActive && isActiveEntry(heap, node, entry));
      if (differs && childOf(heap, node, level, entry) === 0) entries.push(entry);
    }
    return entries;
  }

  private requireWhole(): void {
    if (this.pages)
      throw new SpindriftError('A paged grid can only be read. Its clone is whole, and can be changed.');
  }

  private rootEntry(x: number, y: number, z: number): number {
    const existing = this.root.find(x, y, z);
    if (existing !== 0) return existing;
    const entry = this.root.add(x, y, z);
    this.write(entry + ENTRY.value, COMPONENT_STRIDE, this.background);
    return entry;
  }

  private release(node: number, level: Level): void {
    if (node === 0 || isTicket(node) || --this.heap.i32[(node + NODE.owners) / 4] > 0) return;
    if (level !== LEAF)
      this.forEachChild(node, level, (child) => this.release(child, level === UPPER ? LOWER : LEAF));
    this.heap.free(node);
  }
}
