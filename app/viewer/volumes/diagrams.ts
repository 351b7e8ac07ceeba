// Drawings that show a grid's numbers and structure: a slice, vectors, voxels as points, and the tree's boxes.
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  LineBasicMaterial,
  LineSegments,
  MathUtils,
  Mesh,
  MeshBasicMaterial,
  PlaneGeometry,
  SRGBColorSpace,
} from 'three';

import type { RampName } from '../../../engine/graph/document/look.ts';
import { srgbFromLinear } from '../../../engine/math/color.ts';
import { add, length, scale, subtract, type Vector3 } from '../../../engine/math/vector.ts';
import type { PackedGrid } from '../../../engine/volume/grid.ts';
import { SLICE_AXES } from '../../../engine/scene/field-look.ts';
import { voxelSizeOf, worldFromIndex } from '../../../engine/volume/mapping.ts';
import { gradientOf, sampleGradient } from '../particles/ramps.ts';
import type { Bricks } from './bricks.ts';
import { activeExtentOf } from './extent.ts';
import { bricksOf, linearColor, tallyFor, type Job, type Reveal } from './job.ts';
import { latticeOf } from './lattice.ts';
import { PointCloud } from './point-cloud.ts';
import { identityOf } from './shelf.ts';
import type { Work } from './work.ts';

const MOST_SLICE_TEXELS = 1024;
const MOST_VECTORS = 4000;
const RAMP_STEPS = 256;

function measureOf(value: readonly number[]): number {
  return value.length === 3 ? Math.hypot(...value) : value[0];
}

/** Gives sRGB colours for a grid's values, and adds a legend. Values of both signs get white at 0. */
function* coloringOf(grid: PackedGrid, job: Job): Work<(value: number) => Vector3> {
  const { least, most } = yield* tallyFor(grid, job);
  const reach = Math.max(-least, most);
  const ramp: RampName = least < 0 ? 'diverging' : 'spectrum';
  const range: [number, number] = [least < 0 ? -reach : 0, reach];
  const gradient = gradientOf({ ramp });
  const colors = sampleGradient(gradient, RAMP_STEPS);
  job.legends.push({
    group: grid.name,
    measure: grid.tree.background.length === 3 ? 'length' : 'value',
    gradient,
    range,
  });
  return (value) => {
    const share = MathUtils.clamp((value - range[0]) / (range[1] - range[0]) || 0, 0, 1);
    const at = 3 * Math.round(share * (RAMP_STEPS - 1));
    return [colors[at], colors[at + 1], colors[at + 2]];
  };
}

/** Lines of the colours that their geometry has. */
export function linesFor(geometry: BufferGeometry, key: string, { shelf, slot }: Job): Reveal {
  const material = shelf.keep(['lines'], () => new LineBasicMaterial({ vertexColors: true }));
  const lines = shelf.keep([key, slot], () => new LineSegments(undefined, material));
  return () => Object.assign(lines, { geometry });
}

export function lineGeometry(ends: number[], colors: number[]): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(new Float32Array(ends), 3))
    .setAttribute('color', new BufferAttribute(new Float32Array(colors), 3));
}

export function* prepareSlice(grid: PackedGrid, job: Job): Work<Reveal | undefined> {
  const { look, shelf } = job;
  const bricks = yield* bricksOf(grid, job.budget.fogBricks, job);
  const extent = activeExtentOf(grid.tree);
  if (!bricks || !extent) return undefined;
  const colorOf = yield* coloringOf(grid, job);
  const { min, max } = extent;
  const axis = SLICE_AXES.indexOf(look.sliceAxis);
  const [across, up] = [(axis + 1) % 3, (axis + 2) % 3];
  const layer = Math.round(MathUtils.lerp(min[axis], max[axis], look.slicePosition));
  const indexAt = (u: number, v: number): Vector3 => {
    const index: Vector3 = [layer, layer, layer];
    index[across] = MathUtils.lerp(min[across] - 0.5, max[across] + 0.5, u);
    index[up] = MathUtils.lerp(min[up] - 0.5, max[up] + 0.5, v);
    return index;
  };
  const [width, height] = [across, up].map((side) => Math.min(max[side] - min[side] + 1, MOST_SLICE_TEXELS));
  const key = [identityOf(bricks), axis, layer];
  const map = yield* shelf.obtain(['slice', key], function* () {
    const texels = new Uint8ClampedArray(4 * width * height);
    for (let row = 0, at = 0; row < height; row++) {
      for (let column = 0; column < width; column++, at += 4) {
        const value = voxelAt(bricks, indexAt((column + 0.5) / width, (row + 0.5) / height));
        const isBackground = value.every((part, index) => part === Math.fround(bricks.background[index]));
        texels.set(scale(colorOf(measureOf(value)), isBackground ? 90 : 255), at);
      }
      yield;
    }
    const texture = new DataTexture(new Uint8Array(texels.buffer), width, height);
    return Object.assign(texture, { colorSpace: SRGBColorSpace, needsUpdate: true });
  });
  const geometry = shelf.keep(['plane', key, grid.mapping], () => {
    // In many pieces, since a frustum's voxels are not evenly spaced.
    const plane = new PlaneGeometry(1, 1, 16, 16);
    const { position, uv } = plane.attributes;
    for (let at = 0; at < uv.count; at++)
      position.setXYZ(at, ...worldFromIndex(grid.mapping, indexAt(uv.getX(at), uv.getY(at))));
    return plane;
  });
  const material = shelf.keep(['paint', job.slot], () => new MeshBasicMaterial({ side: DoubleSide }));
  return () => new Mesh(geometry, Object.assign(material, { map }));
}

function voxelAt(bricks: Bricks, index: Vector3): number[] {
  const [x, y, z] = bricks.placeOf(index).map(Math.round);
  return bricks.background.map((_, part) => bricks.voxel(x, y, z, part));
}

/** A grid of numbers shows which way it rises. */
function gradientAt({ mapping }: PackedGrid, bricks: Bricks, index: Vector3): Vector3 {
  let sum: Vector3 = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const [from, to] = [-1, 1].map((side) => index.with(axis, index[axis] + side * bricks.stride) as Vector3);
    const way = subtract(worldFromIndex(mapping, to), worldFromIndex(mapping, from));
    sum = add(sum, scale(way, (voxelAt(bricks, to)[0] - voxelAt(bricks, from)[0]) / length(way) ** 2));
  }
  return sum;
}

export function* prepareVectors(grid: PackedGrid, job: Job): Work<Reveal | undefined> {
  const { look, shelf } = job;
  const bricks = yield* bricksOf(grid, job.budget.fogBricks, job);
  if (!bricks) return undefined;
  const colorOf = yield* coloringOf(grid, job);
  const key = ['vectors', identityOf(bricks), grid.mapping, look.vectorLength];
  const geometry = yield* shelf.obtain(key, function* () {
    const { indices, spacing } = yield* latticeOf(grid.tree, MOST_VECTORS);
    const values = indices.map((index) => voxelAt(bricks, index));
    const vectors =
      bricks.components === 3
        ? (values as Vector3[])
        : indices.map((index) => gradientAt(grid, bricks, index));
    const longest = Math.max(...vectors.map(length).filter(Number.isFinite));
    const factor = (2 * look.vectorLength * spacing * Math.max(...voxelSizeOf(grid.mapping))) / longest;
    const ends: number[] = [];
    const colors: number[] = [];
    indices.forEach((index, at) => {
      const from = worldFromIndex(grid.mapping, index);
      const to = add(from, scale(vectors[at], factor));
      if (!to.every(Number.isFinite)) return;
      const color = linearColor(colorOf(measureOf(values[at]))).toArray() as Vector3;
      ends.push(...from, ...to);
      // Brightest at the head, to show which way it points.
      colors.push(...scale(color, 0.15), ...scale(color, 1.5));
    });
    return lineGeometry(ends, colors);
  });
  return linesFor(geometry, 'vector lines', job);
}

export function* preparePoints(grid: PackedGrid, holdsColors: boolean, job: Job): Work<Reveal | undefined> {
  const { shelf, budget } = job;
  const bricks = yield* bricksOf(grid, budget.fogBricks, job);
  if (!bricks) return undefined;
  const ramp = holdsColors && bricks.components === 3 ? undefined : yield* coloringOf(grid, job);
  const colorOf = (value: number[]): number[] => ramp?.(measureOf(value)) ?? value.map(srgbFromLinear);
  const points = yield* shelf.obtain(['points', identityOf(bricks), grid.mapping, holdsColors], function* () {
    const { indices, spacing } = yield* latticeOf(grid.tree, budget.points);
    const positions = new Float32Array(3 * indices.length);
    const colors = positions.slice();
    for (const [at, index] of indices.entries()) {
      positions.set(worldFromIndex(grid.mapping, index), 3 * at);
      colors.set(colorOf(voxelAt(bricks, index)), 3 * at);
      if (at % 512 === 0) yield;
    }
    const sizes = new Float32Array(indices.length).fill(
      0.6 * spacing * Math.min(...voxelSizeOf(grid.mapping)),
    );
    return { positions, colors, sizes, spacing };
  });
  if (points.spacing > 1)
    job.notices.add(`Of the grid "${grid.name}", one voxel in ${points.spacing} along each axis is drawn.`);
  const cloud = shelf.keep(['cloud', job.slot], () => new PointCloud());
  return () => cloud.show(points);
}
