// A point grid's attributes as a script sees them, and what is made of them once it has run.
import {
  emptyAttribute,
  readColumns,
  voxelsOf,
  withAttribute,
  withColumns,
} from '../../../formats/vdb/points/edit.ts';
import type { PointAttribute, PointGrid, Points } from '../../../formats/vdb/points/point-grid.ts';
import { textIn } from '../../../formats/vdb/strings.ts';
import type { Vector3 } from '../../../math/vector.ts';
import { blockOf } from '../../../memory/texts.ts';
import { SpindriftError } from '../../../problem.ts';
import { suggest } from '../../../suggest.ts';
import { indexFromWorld, worldFromIndex } from '../../../volume/mapping.ts';
import { sendBlock } from '../compile/strings.ts';
import type { Slot } from '../compile/values.ts';
import { TYPES, type TypeName } from '../types.ts';
import type { PointColumns } from './point-columns.ts';

export interface OpenAttribute {
  slot: Slot;
  /** Call it after the script. */
  finish?(): void;
  /** Writes the results for the points that the script ran on. A change of place also goes into `voxels`. */
  applyTo(points: Points, chosen: Int32Array, voxels: () => Int32Array[]): Points;
}

/** A quaternion is four floats to a script. */
function typeOf({ type, codec }: PointAttribute): string {
  return codec === 'str' ? 'string' : type.replace('quat', 'vec4').replace(/(?<=\d)s$/, 'f');
}

/** The attribute as the points have it, or a new one of zeros. */
export function attributeOf(
  { points }: PointGrid,
  name: string,
  type: TypeName,
  creates: boolean,
  warn?: (message: string) => void,
): PointAttribute {
  const found = points.attributes.find((attribute) => attribute.name === name);
  if (found && typeOf(found) !== type)
    throw new SpindriftError(
      `The attribute "${name}" holds ${typeOf(found)} values, but the script takes it as ${type}.`,
    );
  if (found && found.stride > 1)
    warn?.(`The attribute "${name}" has several values for a point, and a script reaches only the first.`);
  if (found) return found;
  if (!creates || name === 'P')
    throw new SpindriftError(
      `There is no attribute "${name}". ${suggest(
        name,
        points.attributes.map((other) => other.name),
      )}`,
    );
  if (/^vec[24]/.test(type))
    warn?.(`OpenVDB's own tools cannot open a file with a ${type} attribute, such as "${name}".`);
  if (type === 'string') return emptyAttribute(name, 'uint32', 'str', points.count);
  return emptyAttribute(name, type.replace(/(?<=\d)f$/, 's'), 'null', points.count);
}

export function openNumbers(
  columns: PointColumns,
  { points }: PointGrid,
  attribute: PointAttribute,
  type: TypeName,
): OpenAttribute {
  const { arrays, stored } = columns.add(TYPES[type]);
  readColumns(attribute, points.count, arrays);
  return {
    slot: stored,
    applyTo: (result, chosen) =>
      stored.isAssigned ? withAttribute(result, withColumns(attribute, arrays, chosen)) : result,
  };
}

/** A script sees the world, and the file keeps the way from a voxel's centre. */
export function openPosition(
  columns: PointColumns,
  { points, mapping }: PointGrid,
  attribute: PointAttribute,
): OpenAttribute {
  const { arrays, stored } = columns.add(TYPES.vec3f);
  const [x, y, z] = arrays as Float32Array[];
  readColumns(attribute, points.count, arrays);
  const [i, j, k] = voxelsOf(points);
  for (let point = 0; point < points.count; point++) {
    const index: Vector3 = [
      Math.fround(x[point] + i[point]),
      Math.fround(y[point] + j[point]),
      Math.fround(z[point] + k[point]),
    ];
    [x[point], y[point], z[point]] = worldFromIndex(mapping, index);
  }
  const applyTo: OpenAttribute['applyTo'] = (result, chosen, voxels) => {
    if (!stored.isAssigned) return result;
    const moved = voxels();
    for (const point of chosen) {
      indexFromWorld(mapping, [x[point], y[point], z[point]]).forEach((part, axis) => {
        if (!(Math.abs(part) < 2 ** 31 - 1))
          throw new SpindriftError(
            'The script puts a point at a place that is not finite, or is outside the grid.',
          );
        moved[axis][point] = Math.floor(part + 0.5);
        arrays[axis][point] = part - moved[axis][point];
      });
    }
    return withAttribute(result, withColumns(attribute, arrays, chosen));
  };
  return { slot: stored, applyTo };
}

export function openText(
  columns: PointColumns,
  { points }: PointGrid,
  attribute: PointAttribute,
): OpenAttribute {
  const { arrays, stored } = columns.add(TYPES.string);
  const [column] = arrays as Int32Array[];
  readColumns(attribute, points.count, arrays);
  const blocks = new Map<number, number>();
  column.forEach((number, point) => {
    if (!blocks.has(number))
      blocks.set(number, columns.arena.store(blockOf(textIn(points.metadata, number))));
    column[point] = blocks.get(number)!;
  });
  const texts: string[] = [];
  const decoder = new TextDecoder();
  const finish = (): void => {
    if (stored.isAssigned)
      sendBlock(
        stored.cells[0].get(),
        columns.launcher.sender((_, bytes, point) => (texts[point] = decoder.decode(bytes))),
      );
  };
  const applyTo: OpenAttribute['applyTo'] = (result, chosen) => {
    if (!stored.isAssigned) return result;
    const metadata = new Map(result.metadata);
    const numbers = new Map([['', 0]]);
    for (const [key, { value }] of metadata)
      if (/^string:\d+$/.test(key)) numbers.set(String(value), Number(key.slice('string:'.length)) + 1);
    let free = 0;
    for (const point of chosen) {
      if (!numbers.has(texts[point])) {
        while (metadata.has(`string:${free}`)) free++;
        metadata.set(`string:${free}`, { type: 'string', value: texts[point] });
        numbers.set(texts[point], free + 1);
      }
      column[point] = numbers.get(texts[point])!;
    }
    return { ...withAttribute(result, withColumns(attribute, arrays, chosen)), metadata };
  };
  return { slot: stored, finish, applyTo };
}
