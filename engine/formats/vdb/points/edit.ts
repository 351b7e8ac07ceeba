// Changes to points. Each gives new arrays, and leaves those that it was given alone.
import type { ValueArray } from '../../../volume/tree/values.ts';
import { FLOAT32, FLOAT64, INT16, INT32, INT64, UINT32 } from '../../binary.ts';
import { arrangePoints } from './arrange.ts';
import { decodeAttribute, packerOf, storageOf } from './codecs.ts';
import { CONSTANT_STRIDE, voxelAlong, type PointAttribute, type Points } from './point-grid.ts';

const VIEWS = new Map<object, new (buffer: ArrayBuffer) => ValueArray | Int16Array>([
  [FLOAT32, Float32Array],
  [FLOAT64, Float64Array],
  [INT16, Int16Array],
  [INT32, Int32Array],
  [UINT32, Int32Array],
  [INT64, BigInt64Array],
]);

/** A copy of an attribute's bytes, as the numbers that its codec keeps. */
function storedIn(attribute: PointAttribute): { numbers: ValueArray; parts: number; step: number } {
  const { part, parts } = storageOf(attribute)!;
  const View = VIEWS.get(part) ?? (part.bytes === 1 ? Uint8Array : Uint16Array);
  const numbers = new View(Uint8Array.from(attribute.bytes).buffer) as ValueArray;
  return { numbers, parts, step: parts * attribute.stride };
}

export function emptyAttribute(name: string, type: string, codec: string, count: number): PointAttribute {
  const { part, parts } = storageOf({ type, codec })!;
  return {
    name,
    type,
    codec,
    stride: 1,
    flags: CONSTANT_STRIDE,
    bytes: new Uint8Array(count * parts * part.bytes),
  };
}

/** Fills a column for each component of each point's first value, with all the precision that it has. */
export function readColumns(attribute: PointAttribute, count: number, columns: readonly ValueArray[]): void {
  if (packerOf(attribute, [])) {
    const decoded = decodeAttribute(attribute, count);
    return columns.forEach((column, part) => (column as Float32Array).set(decoded[part]));
  }
  const { numbers, step } = storedIn(attribute);
  columns.forEach((column, part) => {
    for (let point = 0; point < count; point++) column[point] = numbers[point * step + part];
  });
}

/** The attribute with the first value of some of its points taken from columns. */
export function withColumns(
  attribute: PointAttribute,
  columns: readonly ValueArray[],
  points: Int32Array,
): PointAttribute {
  const { numbers, parts, step } = storedIn(attribute);
  const pack = packerOf(attribute, columns as Float32Array[]);
  for (let part = 0; part < parts; part++) {
    for (const point of points)
      numbers[point * step + part] = pack ? pack(point, part) : columns[part][point];
  }
  return { ...attribute, bytes: new Uint8Array(numbers.buffer) };
}

/** The attribute is added if it is new. */
export function withAttribute(points: Points, attribute: PointAttribute): Points {
  const place = points.attributes.findIndex(({ name }) => name === attribute.name);
  return {
    ...points,
    attributes: place < 0 ? [...points.attributes, attribute] : points.attributes.with(place, attribute),
  };
}

/** The group is added if it is new. */
export function withGroup(points: Points, name: string, isMember: (point: number) => boolean): Points {
  const taken = new Set(points.groups.values());
  let bit = points.groups.get(name) ?? 0;
  while (!points.groups.has(name) && taken.has(bit)) bit++;
  let number = 0;
  while (points.attributes.some((other) => other.name === `__group${number}`)) number++;
  const holder =
    points.attributes.filter(({ codec }) => codec === 'grp')[bit >> 3] ??
    emptyAttribute(`__group${number}`, 'uint8', 'grp', points.count);
  const mask = 1 << (bit & 7);
  const bytes = holder.bytes.map((bits, point) => (isMember(point) ? bits | mask : bits & ~mask));
  return { ...withAttribute(points, { ...holder, bytes }), groups: new Map(points.groups).set(name, bit) };
}

/** The voxel that each point is in: a column for each axis. */
export function voxelsOf(points: Points): Int32Array[] {
  return [0, 1, 2].map((axis) => {
    const column = new Int32Array(points.count);
    let point = 0;
    points.counts.forEach((count, leaf) => {
      for (const end = point + count; point < end; point++)
        column[point] = voxelAlong(points, leaf, points.entries[point], axis);
    });
    return column;
  });
}

/** Only the points that are kept, each in the voxel given for it. */
export function rearranged(points: Points, voxels: readonly Int32Array[], kept?: Int32Array): Points {
  const { rows, layout } = arrangePoints(voxels, kept);
  const attributes = points.attributes.map((attribute) => {
    const size = attribute.bytes.length / points.count;
    const bytes = new Uint8Array(rows.length * size);
    for (let point = 0, at = 0; point < rows.length; point++) {
      for (let from = rows[point] * size, end = from + size; from < end; from++)
        bytes[at++] = attribute.bytes[from];
    }
    return { ...attribute, bytes };
  });
  return { ...points, ...layout, attributes, ofLeaves: undefined };
}
