// The light that reaches each part of a fog. It is the same from every view, so the camera moves for free.
import { MathUtils, Matrix3, Vector3, type Matrix4 } from 'three';

import type { Vector3 as Triple } from '../../../engine/math/vector.ts';
import { vectorOf } from '../convert.ts';
import type { Lamp } from './lamps.ts';
import type { Work } from './work.ts';

/** A dense grid over a fog's box, with X running fastest. Its cells' centres are at whole coordinates. */
export interface Medium {
  size: Triple;
  worldFromCell: Matrix4;
  densities: Float32Array;
  /** What a density of 1 takes from light in each metre. */
  extinction: number;
}

/** So much of the light gets in as if the fog were thinner, for what is scattered many times (Wrenninge, 2013). */
const SCATTERED = { share: 0.35, thinning: 0.15 };
/** The sky is followed along only six lines, and would find easier ways in between them. */
const SKY_THINNING = 0.5;
/** A sun is a point this many cells away. */
const FAR = 1e7;

function transmittance(depth: number): number {
  if (depth === 0) return 1;
  return (1 - SCATTERED.share) * Math.exp(-depth) + SCATTERED.share * Math.exp(-depth * SCATTERED.thinning);
}

/** The cells of an axis, from the nearest to a place outwards. */
function outwardsFrom(place: number, count: number): number[] {
  const cells = Array.from({ length: count }, (_, cell) => cell);
  return cells.sort((a, b) => Math.abs(a - place) - Math.abs(b - place));
}

/**
 * The optical depth from a point to every cell, by short characteristics: each cell adds its own step to what its
 * four neighbours towards the light already have. The loop is plain, since it runs a million times for each light.
 */
export function* depthsFrom(source: Readonly<Triple>, medium: Medium): Work<Float32Array> {
  const { size, densities, extinction } = medium;
  const [width, height, length] = size;
  const m = medium.worldFromCell.elements;
  const depths = new Float32Array(densities.length);
  const [xs, ys, zs] = size.map((count, axis) => outwardsFrom(source[axis], count));
  // The cell nearest to the light stands for it, so that no cell looks to one that comes later.
  const [sourceX, sourceY, sourceZ] = source.map(Math.round);
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        const reach = Math.max(Math.abs(sourceX - x), Math.abs(sourceY - y), Math.abs(sourceZ - z));
        if (reach === 0) continue;
        const dx = (sourceX - x) / reach;
        const dy = (sourceY - y) / reach;
        const dz = (sourceZ - z) / reach;
        let depth = 0;
        let density = 0;
        for (let c = 0; c < 2; c++) {
          const k = z + c * Math.sign(dz);
          const weightZ = c ? Math.abs(dz) : 1 - Math.abs(dz);
          if (weightZ === 0 || k < 0 || k >= length) continue;
          for (let b = 0; b < 2; b++) {
            const j = y + b * Math.sign(dy);
            const weightY = weightZ * (b ? Math.abs(dy) : 1 - Math.abs(dy));
            if (weightY === 0 || j < 0 || j >= height) continue;
            for (let a = 0; a < 2; a++) {
              const i = x + a * Math.sign(dx);
              const weight = weightY * (a ? Math.abs(dx) : 1 - Math.abs(dx));
              if (weight === 0 || i < 0 || i >= width) continue;
              depth += weight * depths[i + width * (j + height * k)];
              density += weight * densities[i + width * (j + height * k)];
            }
          }
        }
        const cell = x + width * (y + height * z);
        density = (density + densities[cell]) / 2;
        if (density > 0) {
          const east = m[0] * dx + m[4] * dy + m[8] * dz;
          const up = m[1] * dx + m[5] * dy + m[9] * dz;
          const south = m[2] * dx + m[6] * dy + m[10] * dz;
          depth += density * extinction * Math.sqrt(east * east + up * up + south * south);
        }
        depths[cell] = depth;
      }
    }
    yield;
  }
  return depths;
}

/** How a lamp with a place fades with distance and angle, as three has it. `from` is the way from the lamp. */
function falloff({ decay, reach, cone }: Lamp & { kind: 'point' }, from: Vector3, nearest: number): number {
  const distance = Math.max(from.length(), nearest);
  const fading = reach > 0 ? Math.max(0, 1 - (distance / reach) ** 4) ** 2 : 1;
  if (!cone) return fading / distance ** decay;
  const [x, y, z] = cone.toLight;
  const cosine = -(from.x * x + from.y * y + from.z * z) / distance;
  return (fading * MathUtils.smoothstep(cosine, cone.outer, cone.inner)) / distance ** decay;
}

function* addLamp(
  light: Float32Array,
  lamp: Lamp & { kind: 'sun' | 'point' },
  medium: Medium,
  isFirstSun: boolean,
): Work {
  const { size, worldFromCell } = medium;
  const cellFromWorld = worldFromCell.clone().invert();
  const source =
    lamp.kind === 'sun'
      ? vectorOf(lamp.toLight).applyMatrix3(new Matrix3().setFromMatrix4(cellFromWorld)).setLength(FAR)
      : vectorOf(lamp.position).applyMatrix4(cellFromWorld);
  const depths = yield* depthsFrom(source.toArray(), medium);
  const lampPlace = source.clone().applyMatrix4(worldFromCell);
  const nearest = worldFromCell.getMaxScaleOnAxis() / 2;
  const way = new Vector3();
  for (let z = 0, cell = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x++, cell++) {
        let share = transmittance(depths[cell]);
        if (isFirstSun) light[4 * cell + 3] = share;
        if (lamp.kind === 'point')
          share *= falloff(lamp, way.set(x, y, z).applyMatrix4(worldFromCell).sub(lampPlace), nearest);
        for (let part = 0; part < 3; part++) light[4 * cell + part] += share * lamp.color[part];
      }
    }
    yield;
  }
}

function* addSkies(light: Float32Array, skies: (Lamp & { kind: 'sky' })[], medium: Medium): Work {
  const { size, densities, extinction, worldFromCell } = medium;
  const strides = [1, size[0], size[0] * size[1]];
  for (let face = 0; face < 6; face++) {
    const [axis, sign] = [face >> 1, face & 1 ? 1 : -1];
    const step = new Vector3().setFromMatrixColumn(worldFromCell, axis).multiplyScalar(sign);
    const thickness = step.length() * extinction * SKY_THINNING;
    const color = new Vector3();
    for (const sky of skies) {
      const upness = 0.5 - (0.5 * step.dot(vectorOf(sky.up))) / step.length();
      color.addScaledVector(vectorOf(sky.groundColor).lerp(vectorOf(sky.color), upness), 1 / 6);
    }
    const [inner, outer] = [0, 1, 2].filter((other) => other !== axis);
    for (let row = 0; row < size[outer]; row++) {
      for (let column = 0; column < size[inner]; column++) {
        let cell =
          row * strides[outer] + column * strides[inner] + (sign > 0 ? 0 : size[axis] - 1) * strides[axis];
        let depth = 0;
        let share = 1;
        for (let count = 0; count < size[axis]; count++, cell += sign * strides[axis]) {
          const own = densities[cell] * thickness;
          if (own > 0) share = transmittance(depth + own / 2);
          depth += own;
          light[4 * cell] += share * color.x;
          light[4 * cell + 1] += share * color.y;
          light[4 * cell + 2] += share * color.z;
        }
      }
      yield;
    }
  }
}

/** Four numbers for each cell: what white fog there gives back, and the share of the first sun that gets there. */
export function* lightOf(medium: Medium, lamps: readonly Lamp[]): Work<Float32Array> {
  const light = new Float32Array(4 * medium.densities.length);
  const sun = lamps.find(({ kind }) => kind === 'sun');
  for (const lamp of lamps) if (lamp.kind !== 'sky') yield* addLamp(light, lamp, medium, lamp === sun);
  const skies = lamps.filter((lamp) => lamp.kind === 'sky');
  if (skies.length > 0) yield* addSkies(light, skies, medium);
  return light;
}
