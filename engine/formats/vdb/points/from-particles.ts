import { numberTexts } from '../../../memory/texts.ts';
import type { Channel, ChannelType } from '../../../particles/channels.ts';
import type { ParticleSource } from '../../../particles/group.ts';
import { SpindriftError } from '../../../problem.ts';
import { uniformMapping } from '../../../volume/mapping.ts';
import { HOUDINI, nameIn } from '../../conventions.ts';
import { joinedColumns, totalCount, type Column } from '../../rows.ts';
import { metadataOfTexts } from '../strings.ts';
import { arrangePoints } from './arrange.ts';
import { CONSTANT_STRIDE, type PointAttribute, type PointGrid } from './point-grid.ts';

const TYPES: Record<ChannelType, string> = {
  int: 'int32',
  scalar: 'float',
  vector: 'vec3s',
  color: 'vec3s',
  rotation: 'quats',
  text: 'uint32',
};

/** On average, over the points' bounds. */
const MOST_IN_A_VOXEL = 8;

type Range = [least: number, most: number];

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
    codec: type === 'text' ? 'str' : 'null',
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
  const { rows, layout } = arrangePoints(voxels);
  // All text attributes share one list.
  const words = channels.flatMap((channel) =>
    channel.type === 'text' ? joinedColumns(groups, channel) : [],
  );
  const { texts, indexOf } = numberTexts(words, (word) => groups[0].textOf(word));
  const others = channels
    .filter((channel) => channel !== position)
    .map((channel) => {
      const [name, factor] = nameIn(HOUDINI, channel, channels);
      const columns = joinedColumns(groups, channel, 1 / factor);
      // P is always the position.
      return attributeOf(
        name === 'P' ? 'P_' : name,
        channel.type,
        channel.type === 'text' ? [columns[0].map(indexOf)] : columns,
        rows,
      );
    });
  const points = {
    ...layout,
    attributes: [attributeOf('P', 'vector', offsets, rows), ...others],
    groups: new Map(),
    metadata: new Map(metadataOfTexts(texts)),
    omitted: [],
  };
  return { name: 'points', gridClass: 'unknown', mapping: uniformMapping(size), points };
}
