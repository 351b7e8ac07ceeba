import type { Channel, ChannelType } from '../../../particles/channels.ts';
import type { ParticleSource } from '../../../particles/group.ts';
import { SpindriftError } from '../../../problem.ts';
import { uniformMapping } from '../../../volume/mapping.ts';
import { entryOf, LEAF, LOWER, UPPER, type Coordinates } from '../../../volume/tree/layout.ts';
import { HOUDINI, nameIn } from '../../conventions.ts';
import { columnsOf, totalCount, type Column } from '../../rows.ts';
import { LEAF_MASK_BYTES } from '../encoding.ts';
import { CONSTANT_STRIDE, type PointAttribute, type PointGrid } from './point-grid.ts';

const TYPES: Record<ChannelType, string> = {
  int: 'int32',
  scalar: 'float',
  vector: 'vec3s',
  color: 'vec3s',
  rotation: 'quats',
};

/** On average, over the points' bounds. */
const MOST_IN_A_VOXEL = 8;

type Range = [least: number, most: number];

function joinedColumns(groups: readonly ParticleSource[], channel: Channel, factor: number): Column[] {
  const joined = channel.initial.map(
    () => new (channel.type === 'int' ? Int32Array : Float32Array)(totalCount(groups)),
  );
  let first = 0;
  for (const group of groups) {
    columnsOf(group, channel, factor).forEach((column, component) => joined[component].set(column, first));
    first += group.count;
  }
  return joined;
}

function rangeOf(column: Column): Range {
  let [least, most] = [column[0] ?? 0, column[0] ?? 0];
  for (const value of column) [least, most] = [Math.min(least, value), Math.max(most, value)];
  if (Number.isFinite(most - least)) return [least, most];
  throw new SpindriftError('A particle is at no finite position, so it is in no voxel. Use another format.');
}

/** A power of two, so that a position is exactly its voxel plus a float. */
function voxelSizeFor(ranges: readonly Range[], count: number): number {
  const extents = ranges.map(([least, most]) => most - least);
  const smallest = Math.max(...ranges.flat().map(Math.abs), 1) / 2 ** 20;
  const voxelsAt = (size: number): number =>
    extents.reduce((product, extent) => product * Math.max(1, extent / size), 1);
  let size = 1;
  while (size < Math.max(smallest, ...extents)) size *= 2;
  while (size / 2 >= smallest && count > MOST_IN_A_VOXEL * voxelsAt(size)) size /= 2;
  return size;
}

function inFileOrder(a: Coordinates, b: Coordinates): number {
  const along = (axis: number): number => (a[axis] & -UPPER.span) - (b[axis] & -UPPER.span);
  return (
    along(0) ||
    along(1) ||
    along(2) ||
    entryOf(UPPER, ...a) - entryOf(UPPER, ...b) ||
    entryOf(LOWER, ...a) - entryOf(LOWER, ...b)
  );
}

/** A stable counting sort. */
function sortedBy(rows: Int32Array, keys: ArrayLike<number>, keyCount: number): Int32Array {
  const [next, sorted] = [new Int32Array(keyCount + 1), new Int32Array(rows.length)];
  for (const row of rows) next[keys[row] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  for (const row of rows) sorted[next[keys[row]]++] = row;
  return sorted;
}

/** Gives the leaves in the file's order, and which of them each point is in. */
function leavesOf([x, y, z]: readonly Int32Array[]): { origins: Coordinates[]; leaves: Int32Array } {
  // The voxel size keeps the leaves within the bounds to about as many as the points.
  const ranges = [x, y, z].map((voxels) => rangeOf(voxels).map((voxel) => voxel >> LEAF.log2));
  const [across, down, along] = ranges.map(([least, most]) => most - least + 1);
  const cells = x.map(
    (_, row) =>
      (((x[row] >> LEAF.log2) - ranges[0][0]) * down + (y[row] >> LEAF.log2) - ranges[1][0]) * along +
      (z[row] >> LEAF.log2) -
      ranges[2][0],
  );
  const ranks = new Int32Array(across * down * along).fill(-1);
  const found: { cell: number; origin: Coordinates }[] = [];
  cells.forEach((cell, row) => {
    if (ranks[cell] < 0)
      ranks[cell] = found.push({
        cell,
        origin: [x[row] & -LEAF.span, y[row] & -LEAF.span, z[row] & -LEAF.span],
      });
  });
  found.sort((a, b) => inFileOrder(a.origin, b.origin)).forEach(({ cell }, rank) => (ranks[cell] = rank));
  return { origins: found.map(({ origin }) => origin), leaves: cells.map((cell) => ranks[cell]) };
}

function attributeOf(
  name: string,
  type: ChannelType,
  columns: readonly Column[],
  rows: Int32Array,
): PointAttribute {
  if (!/^\w+$/.test(name))
    throw new SpindriftError(
      `OpenVDB allows only A to Z, digits and _ in a name, and "${name}" has others. Use another format.`,
    );
  const words = new Int32Array(rows.length * columns.length);
  columns.forEach(({ buffer }, component) => {
    const bits = new Int32Array(buffer);
    for (let point = 0; point < rows.length; point++)
      words[point * columns.length + component] = bits[rows[point]];
  });
  return {
    name,
    type: TYPES[type],
    codec: 'null',
    stride: 1,
    flags: CONSTANT_STRIDE,
    bytes: new Uint8Array(words.buffer),
  };
}

/** With Houdini's names, and every value in full. The particles come to be in the order of their voxels. */
export function pointGridOf(groups: readonly ParticleSource[], channels: readonly Channel[]): PointGrid {
  const count = totalCount(groups);
  const position = channels.find(({ name }) => name === 'position')!;
  const places = joinedColumns(groups, position, 1);
  const size = voxelSizeFor(places.map(rangeOf), count);
  const voxels = places.map((column) =>
    new Int32Array(count).map((_, row) => Math.round(column[row] / size)),
  );
  const offsets = places.map((column, axis) => column.map((place, row) => place / size - voxels[axis][row]));
  const { origins, leaves } = leavesOf(voxels);
  const entries = new Uint16Array(count).map((_, row) =>
    entryOf(LEAF, voxels[0][row], voxels[1][row], voxels[2][row]),
  );
  const rows = sortedBy(
    sortedBy(
      leaves.map((_, row) => row),
      entries,
      LEAF.entries,
    ),
    leaves,
    origins.length,
  );
  const [counts, masks] = [new Int32Array(origins.length), new Uint8Array(LEAF_MASK_BYTES * origins.length)];
  leaves.forEach((leaf, row) => {
    counts[leaf]++;
    masks[LEAF_MASK_BYTES * leaf + (entries[row] >> 3)] |= 1 << (entries[row] & 7);
  });
  const others = channels
    .filter((channel) => channel !== position)
    .map((channel) => {
      const [name, factor] = nameIn(HOUDINI, channel, channels);
      // P is always the position.
      return attributeOf(
        name === 'P' ? 'P_' : name,
        channel.type,
        joinedColumns(groups, channel, 1 / factor),
        rows,
      );
    });
  const points = {
    count,
    origins: Int32Array.from(origins.flat()),
    masks,
    counts,
    entries: entries.map((_, point) => entries[rows[point]]),
    attributes: [attributeOf('P', 'vector', offsets, rows), ...others],
    groups: new Map(),
    metadata: new Map(),
    omitted: [],
  };
  return { name: 'points', gridClass: 'unknown', mapping: uniformMapping(size), points };
}
