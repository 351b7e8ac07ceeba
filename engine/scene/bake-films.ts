// Sprites and ribbons as triangles, which must be given an eye to face.
import { columnsOf } from '../formats/rows.ts';
import { asOnePart, checkTriangleCount } from '../geometry/combine.ts';
import type { Mesh } from '../geometry/mesh.ts';
import type { Transform } from '../geometry/transform.ts';
import { profilesOf, proportionsOf } from './films.ts';
import { quaternionFromAxisAngle, rotate, type Quaternion } from '../math/quaternion.ts';
import { RADIANS_PER_DEGREE } from '../math/series.ts';
import { add, cross, length, normalize, scale, subtract, type Vector3 } from '../math/vector.ts';
import { CHANNELS, type BuiltInChannelName } from '../particles/channels.ts';
import type { ParticleSource } from '../particles/group.ts';
import { stripsOf, type Strips } from '../particles/ribbons.ts';
import type { RibbonShape, SpriteShape } from '../particles/shapes.ts';
import type { Step } from '../simulation/step.ts';
import { mapNamed } from './maps.ts';

/** One of a strip's edges across: its two ends, their UVs, and its colour. */
interface Rung {
  ends: Vector3[];
  uvs: number[];
  color: number[];
}

type Read = (channel: BuiltInChannelName, row: number) => number[];
type ReadOwn = (channel: BuiltInChannelName) => number[];

/** With no camera, the eye is far away along +Z. */
function toEyeFrom(place: Vector3, camera: Transform | undefined): Vector3 {
  return camera ? normalize(subtract(camera.origin, place)) : [0, 0, 1];
}

function ladder(rungs: readonly Rung[], name: string): Mesh {
  const triangles = rungs
    .slice(1)
    .flatMap((_, piece) => [0, 1, 3, 0, 3, 2].map((corner) => 2 * piece + corner));
  const mesh = {
    positions: Float32Array.from(rungs.flatMap(({ ends }) => ends.flat())),
    triangles: Uint32Array.from(triangles),
    uvSets: [Float32Array.from(rungs.flatMap(({ uvs }) => uvs))],
    colors: Float32Array.from(rungs.flatMap(({ color }) => [...color, ...color])),
    parts: [],
  };
  return asOnePart(mesh, name);
}

/** A sprite's own right and up, in the world. */
function axesOf({ facing }: SpriteShape, read: ReadOwn, camera?: Transform): Vector3[] {
  const own: Vector3[] = [
    [1, 0, 0],
    [0, 1, 0],
  ];
  if (facing === 'alignment') return own.map((axis) => rotate(read('alignment') as Quaternion, axis));
  const toEye = toEyeFrom(read('position') as Vector3, camera);
  const across = cross(read('velocity') as Vector3, toEye);
  if (facing === 'velocity' && length(across) > 1e-6)
    return [normalize(across), cross(toEye, normalize(across))];
  return camera ? [normalize(camera.x), normalize(camera.y)] : own;
}

function spriteRungs(step: Step, shape: SpriteShape, read: ReadOwn, camera?: Transform): Rung[] {
  const { map, columns, rows, cycles, stretch } = shape;
  const picture = map === undefined ? undefined : mapNamed(step, map);
  const proportions = proportionsOf(shape, picture?.kind === 'image' ? picture.image : undefined);
  const [width, height] = proportions.map((share, axis) => share * read('size')[0] * read('scale')[axis]);
  const [right, up] = axesOf(shape, read, camera);
  const roll = quaternionFromAxisAngle([0, 0, 1], read('roll')[0] * RADIANS_PER_DEGREE);
  const age = Math.max(0, step.time - read('birthTime')[0]);
  const life = Math.min(age / Math.max(read('lifeSpan')[0], 1e-9), 0.99999);
  const cells = columns * rows;
  const counted = Math.floor(cycles === undefined ? read('spriteFrame')[0] : life * cycles * cells);
  const cell = ((counted % cells) + cells) % cells;
  return [0, 1].map((top) => {
    const behind = scale(read('velocity') as Vector3, Math.min(stretch, age) * (1 - top));
    const ends = [0, 1].map((side) => {
      const [x, y] = rotate(roll, [(side - 0.5) * width, (top - 0.5) * height, 0]);
      return add(subtract(read('position') as Vector3, behind), add(scale(right, x), scale(up, y)));
    });
    const v = 1 - (Math.floor(cell / columns) + 1 - top) / rows;
    return {
      ends,
      uvs: [0, 1].flatMap((side) => [((cell % columns) + side) / columns, v]),
      color: read('color'),
    };
  });
}

function* ribbonRungs(
  shape: RibbonShape,
  { points, owners, starts }: Strips,
  read: Read,
  camera?: Transform,
): Generator<[row: number, Rung[]]> {
  const { taper, tint } = profilesOf(shape);
  const placeOf = (point: number): Vector3 => [...points.subarray(4 * point, 4 * point + 3)] as Vector3;
  for (let strip = 1; strip < starts.length; strip++) {
    const [first, last] = [starts[strip - 1], starts[strip] - 1];
    const rungs: Rung[] = [];
    for (let point = first; point <= last; point++) {
      const [place, along] = [placeOf(point), points[4 * point + 3]];
      const tailward = subtract(placeOf(Math.min(last, point + 1)), placeOf(Math.max(first, point - 1)));
      const across = cross(toEyeFrom(place, camera), tailward);
      const width = Math.max(0, read('size', owners[point])[0] * shape.width * taper(along)[0]);
      const half = scale(across, (0.5 * width) / (length(across) || 1));
      const color = read('color', owners[point]).map((part, axis) => part * tint(along)[axis]);
      rungs.push({ ends: [add(place, half), subtract(place, half)], uvs: [along, 1, along, 0], color });
    }
    if (rungs.length > 1) yield [owners[first], rungs];
  }
}

/** A mesh for each sprite and each ribbon, made as it is asked for. */
export function* bakeFilms(step: Step, group: ParticleSource, camera?: Transform): Generator<Mesh> {
  const shapes = [...step.world.ledger.shapes.values()].map(({ shape }) => shape);
  const known = new Map<string, ArrayLike<number>[]>();
  const read: Read = (name, row) => {
    if (!known.has(name)) known.set(name, columnsOf(group, CHANNELS[name]));
    return known.get(name)!.map((column) => column[row]);
  };
  const nameOf = (row: number): string => `${group.id}_${read('id', row)[0]}`;
  for (const [row, index] of group.column('shape')?.entries() ?? []) {
    const shape = shapes[index];
    if (shape?.kind === 'sprite')
      yield ladder(
        spriteRungs(step, shape, (name) => read(name, row), camera),
        nameOf(row),
      );
  }
  for (const strips of stripsOf(group, shapes, step.time)) {
    checkTriangleCount(2 * (strips.owners.length - strips.starts.length));
    for (const [row, rungs] of ribbonRungs(shapes[strips.shape] as RibbonShape, strips, read, camera))
      yield ladder(rungs, `${nameOf(row)}_ribbon`);
  }
}
