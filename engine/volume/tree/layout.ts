// OpenVDB's 5-4-3 tree as it lies in the heap. Plain code and kernels both read it.
import { countBits } from '../../math/bits.ts';
import type { Heap } from '../../memory/heap.ts';

/**
 * A node is its origin and a count of its owners, a bit for each entry that is active, the addresses of
 * its children, where 0 is a tile, and then its values, one component after another. A leaf has no children.
 */
export const NODE = { origin: 0, owners: 12, mask: 16 };

export interface Level {
  /** A node has 2 to this power entries along each axis. */
  log2: number;
  /** Each entry covers 2 to this power voxels along each axis, and the node covers `span`. */
  shift: number;
  span: number;
  entries: number;
  /** Byte offsets. */
  children: number;
  values: number;
}

function level(log2: number, shift: number): Level {
  const entries = 2 ** (3 * log2);
  const children = NODE.mask + entries / 8;
  return {
    log2,
    shift,
    span: 2 ** (log2 + shift),
    entries,
    children,
    values: children + (shift > 0 ? 4 * entries : 0),
  };
}

export const LEAF = level(3, 0);
export const LOWER = level(4, 3);
export const UPPER = level(5, 7);

/** By OpenVDB's numbers for them. A tile of level 1 is an entry of a lower node, and one of level 3 is the root's. */
export const LEVELS = [LEAF, LOWER, UPPER] as const;
export type TileLevel = 1 | 2 | 3;

/** Z runs fastest, as in OpenVDB. */
export function entryOf({ log2, shift }: Level, x: number, y: number, z: number): number {
  const mask = (1 << log2) - 1;
  return (((x >> shift) & mask) << (2 * log2)) | (((y >> shift) & mask) << log2) | ((z >> shift) & mask);
}

export type Coordinates = [x: number, y: number, z: number];

export function originOf({ i32 }: Heap, node: number): Coordinates {
  return [i32[node / 4], i32[node / 4 + 1], i32[node / 4 + 2]];
}

/** The first voxel that an entry of a node covers. */
export function originOfEntry(heap: Heap, node: number, { log2, shift }: Level, entry: number): Coordinates {
  const [x, y, z] = originOf(heap, node);
  const mask = (1 << log2) - 1;
  return [
    x + ((entry >> (2 * log2)) << shift),
    y + (((entry >> log2) & mask) << shift),
    z + ((entry & mask) << shift),
  ];
}

export function isActiveEntry({ u8 }: Heap, node: number, entry: number): boolean {
  return ((u8[node + NODE.mask + (entry >> 3)] >> (entry & 7)) & 1) === 1;
}

export function setActiveEntry({ u8 }: Heap, node: number, entry: number, active: boolean): void {
  if (active) u8[node + NODE.mask + (entry >> 3)] |= 1 << (entry & 7);
  else u8[node + NODE.mask + (entry >> 3)] &= ~(1 << (entry & 7));
}

export function childOf({ i32 }: Heap, node: number, { children }: Level, entry: number): number {
  return i32[(node + children) / 4 + entry] >>> 0;
}

export function setChild(
  { i32 }: Heap,
  node: number,
  { children }: Level,
  entry: number,
  child: number,
): void {
  i32[(node + children) / 4 + entry] = child;
}

export function countActiveEntries({ i32 }: Heap, node: number, { entries }: Level): number {
  let count = 0;
  for (let at = (node + NODE.mask) / 4, end = at + entries / 32; at < end; at++) count += countBits(i32[at]);
  return count;
}
