// The particles within a distance of a point, through a hashed grid that kernels read themselves.
import type { Cell, Exit } from '../kernel/builder.ts';
import { Vector } from '../kernel/library/vector.ts';
import type { Value } from '../kernel/value.ts';
import type { Arena } from '../memory/heap.ts';
import type { ParticleGroup } from './group.ts';

/**
 * A cell's key is x + y·a + z·b, modulo the table's size, so the three cells of a row are one run of
 * entries, and no bounds are needed. These fractions of the size, from the plastic number, keep the rows
 * around any cell far apart in the table.
 */
const ROW_STRIDES = [0.7548776662, 0.569840291];
const SMALLEST_TABLE = 1024;
const FARTHEST_CELL = 1e9;

/** Bytes of the grid's header, and of an entry, after its x, y and z. */
const HEADER = { inverseCell: 0, mask: 4, yStride: 8, zStride: 12, entries: 16, starts: 20 };
const ENTRY = { id: 12, group: 16, index: 20, bytes: 24 };

/** Entries are marked this many at a time, with a bit for each. */
const BATCH_BITS = 5;
const BATCH = 2 ** BATCH_BITS;

/** Entries tested in one turn of the loop, which may read past the end of a row. */
const UNROLLED = 4;

/** Below this many, a group's data stays in the cache in any order. */
const FEWEST_SORTED = 8192;

interface Hashing {
  inverseCell: number;
  mask: number;
  strides: number[];
}

function hashingFor(count: number, radius: number): Hashing {
  const size = Math.max(SMALLEST_TABLE, 2 ** (32 - Math.clz32(count)));
  // A little over the radius, so that rounding never puts a neighbour two cells away.
  const inverseCell = Math.fround(1 / Math.max(1e-20, 1.001 * radius));
  return { inverseCell, mask: size - 1, strides: ROW_STRIDES.map((share) => Math.round(share * size)) };
}

/** Each particle's key. One whose place is not finite gets the key after the table's last. */
function keysOf(
  group: ParticleGroup,
  { inverseCell, mask, strides: [yStride, zStride] }: Hashing,
): Uint32Array {
  const keys = new Uint32Array(group.count);
  const [x, y, z] = [0, 1, 2].map((axis) => group.column('position', axis)!);
  const cell = (value: number): number =>
    Math.max(-FARTHEST_CELL, Math.min(FARTHEST_CELL, Math.floor(Math.fround(value * inverseCell))));
  for (let index = 0; index < keys.length; index++) {
    const key = cell(x[index]) + Math.imul(cell(y[index]), yStride) + Math.imul(cell(z[index]), zStride);
    keys[index] = Number.isFinite(x[index] + y[index] + z[index]) ? key & mask : mask + 1;
  }
  return keys;
}

/** Turns counts, each stored one place late, into the index at which each key's run starts. */
function accumulate(starts: Uint32Array | Int32Array): void {
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
}

/**
 * Puts a group in the order of the cells of a grid over `searched` particles. Its searches then walk that
 * grid from one end to the other, and the next step's sort finds it nearly in order.
 */
export function sortByCell(group: ParticleGroup, searched: number, radius: number): void {
  if (group.count < FEWEST_SORTED) return;
  const hashing = hashingFor(searched, radius);
  const keys = keysOf(group, hashing);
  const starts = new Uint32Array(hashing.mask + 3);
  for (let index = 0; index < keys.length; index++) starts[keys[index] + 1]++;
  accumulate(starts);
  const order = new Uint32Array(keys.length);
  for (let index = 0; index < keys.length; index++) order[starts[keys[index]]++] = index;
  group.permute(order);
}

export interface NeighborGrid {
  address: number;
  /** About how many entries the searches from these groups' particles will look at. */
  costOf(searchers: readonly ParticleGroup[]): number;
}

export function buildNeighborGrid(
  groups: readonly ParticleGroup[],
  radius: number,
  arena: Arena,
): NeighborGrid {
  const filled = groups.filter((group) => group.count > 0);
  const hashing = hashingFor(
    filled.reduce((sum, group) => sum + group.count, 0),
    radius,
  );
  const size = hashing.mask + 1;
  const keys = new Map(filled.map((group) => [group, keysOf(group, hashing)]));

  // The first two cells stand again after the last, so that a row never has to wrap around.
  const address = arena.allocateZeroed(HEADER.starts + 4 * (size + 3));
  const starts = arena.heap.ints(address + HEADER.starts, size + 3);
  for (const ofGroup of keys.values()) {
    for (let index = 0; index < ofGroup.length; index++)
      if (ofGroup[index] < size) starts[ofGroup[index] + 1]++;
  }
  starts.copyWithin(size + 1, 1, 3);
  accumulate(starts);

  const entries = arena.allocate(ENTRY.bytes * (starts[size + 2] + UNROLLED));
  const { f32, i32, u8 } = arena.heap;
  const next = starts.slice();
  for (const [group, ofGroup] of keys) {
    const [x, y, z] = [0, 1, 2].map((axis) => group.column('position', axis)!);
    const ids = group.column('id')!;
    for (let index = 0; index < ofGroup.length; index++) {
      if (ofGroup[index] === size) continue;
      const entry = (entries + ENTRY.bytes * next[ofGroup[index]]++) / 4;
      f32[entry] = x[index];
      f32[entry + 1] = y[index];
      f32[entry + 2] = z[index];
      i32[entry + ENTRY.id / 4] = ids[index];
      i32[entry + ENTRY.group / 4] = group.index;
      i32[entry + ENTRY.index / 4] = index;
    }
  }
  u8.copyWithin(entries + ENTRY.bytes * starts[size], entries, entries + ENTRY.bytes * starts[2]);
  f32[address / 4] = hashing.inverseCell;
  i32.set([hashing.mask, ...hashing.strides, entries], (address + HEADER.mask) / 4);

  const costOf = (searchers: readonly ParticleGroup[]): number => {
    let cost = 0;
    for (const group of searchers.filter(({ count }) => count > 0)) {
      for (const key of keys.get(group) ?? keysOf(group, hashing)) {
        if (key < size) cost += starts[((key - 1) & hashing.mask) + 3] - starts[(key - 1) & hashing.mask];
      }
    }
    return cost;
  };
  return { address, costOf };
}

export interface Neighbor {
  /** From the point to the neighbour. */
  offset: Vector;
  distanceSquared: Value;
  id: Value;
  group: Value;
  index: Value;
}

export interface Search {
  /** The address of a grid whose radius is at least this search's. */
  grid: Value;
  from: Vector;
  radius: Value;
  /** Gives up after looking at this many entries, found or not. */
  patience?: Value;
}

/** Lowers a loop over the particles nearer than the radius. The point's own row of cells comes first. */
export function forEachNeighbor(
  { grid, from, radius, patience }: Search,
  visit: (neighbor: Neighbor, stop: Exit) => void,
): void {
  const { kernel } = grid;
  const [mask, yStride, zStride, entries] = [HEADER.mask, HEADER.yStride, HEADER.zStride, HEADER.entries].map(
    (offset) => kernel.gather('i32', grid, offset),
  );
  const cells = from.scale(kernel.gather('f32', grid, HEADER.inverseCell));
  const [x, y, z] = cells.parts.map((part) => part.floor().clamp(-FARTHEST_CELL, FARTHEST_CELL).to('i32'));
  const left = x.subtract(1).add(y.multiply(yStride)).add(z.multiply(zStride));
  const budget = patience && kernel.cell(patience);

  const offsetOf = (entry: Value, ahead = 0): Vector =>
    Vector.from([0, 4, 8].map((at) => kernel.gather('f32', entry, at + ahead * ENTRY.bytes))).subtract(from);
  const markNear = (first: Value, count: Value): Cell => {
    const [near, bit, cursor] = [kernel.int(0), kernel.int(1), first].map((start) => kernel.cell(start));
    const last = first.add(count.multiply(ENTRY.bytes));
    kernel.loop((exit) => {
      const [entry, unit] = [cursor.get(), bit.get()];
      kernel.when(last.subtract(entry).lessOrEqual(0), exit);
      let marks = near.get();
      for (let ahead = 0; ahead < UNROLLED; ahead++) {
        const isNear = offsetOf(entry, ahead).lengthSquared().less(radius.square());
        marks = marks.or(isNear.select(unit.shiftLeft(ahead), 0));
      }
      near.set(marks);
      bit.set(unit.shiftLeft(UNROLLED));
      cursor.set(entry.add(UNROLLED * ENTRY.bytes));
    });
    near.set(near.get().and(kernel.int(-1).shiftRightUnsigned(count.negate().add(BATCH))));
    return near;
  };

  kernel.repeat(kernel.int(0), kernel.int(9), (row, stop) => {
    // Rows 0 to 8 give each pair from 0, 1 and -1. Multiplying by 11 and shifting divides them by 3.
    const third = row.multiply(11).shiftRight(5);
    const [alongY, alongZ] = [row.subtract(third.multiply(3)), third].map((digit) =>
      digit.equal(2).select(-1, digit),
    );
    const key = left.add(alongY.multiply(yStride)).add(alongZ.multiply(zStride)).and(mask);
    const [start, end] = [0, 12].map((offset) =>
      kernel.gather('i32', grid.add(key.shiftLeft(2)), HEADER.starts + offset),
    );
    const count = budget ? end.subtract(start).min(budget.get()) : end.subtract(start);
    budget?.set(budget.get().subtract(count));
    const first = entries.add(start.multiply(ENTRY.bytes));
    // Most entries are too far. Marking the near ones first keeps the visits few, and their lanes full.
    kernel.repeat(kernel.int(0), count.add(BATCH - 1).shiftRight(BATCH_BITS), (batch) => {
      const base = first.add(batch.multiply(BATCH * ENTRY.bytes));
      const near = markNear(base, count.subtract(batch.shiftLeft(BATCH_BITS)).min(BATCH));
      kernel.loop((exit) => {
        const marks = near.get();
        kernel.when(marks.equal(0), exit);
        const lowest = marks.and(marks.negate());
        near.set(marks.xor(lowest));
        // The exponent of a power of two, as a float, is the place of its bit.
        const place = lowest.to('f32').reinterpret('i32').shiftRight(23).and(255).subtract(127);
        const entry = base.add(place.multiply(ENTRY.bytes));
        const offset = offsetOf(entry);
        const [id, group, index] = [ENTRY.id, ENTRY.group, ENTRY.index].map((at) =>
          kernel.gather('i32', entry, at),
        );
        visit({ offset, distanceSquared: offset.lengthSquared(), id, group, index }, stop);
      });
    });
  });
}
