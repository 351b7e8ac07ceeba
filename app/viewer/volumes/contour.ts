// A quick surface for looking at: surface nets (Gibson, 1998), brick by brick. Bricks share no vertices.
import type { Vector3 } from '../../../engine/math/vector.ts';
import type { Bricks } from './bricks.ts';
import type { Work } from './work.ts';

/** In the bricks' own voxels. Normals are not of unit length. */
export interface Contour {
  positions: Float32Array;
  normals: Float32Array;
  triangles: Uint32Array;
}

/** A brick with a voxel before it and one after. */
const SIDE = 10;
const STRIDES = [1, SIDE, SIDE * SIDE];
const CORNERS = Array.from(
  { length: 8 },
  (_, at) => (at & 1) + SIDE * ((at >> 1) & 1) + SIDE * SIDE * (at >> 2),
);

/** The surface at a level. Inside is below it for a `sign` of 1, and above it for -1. */
export function* contourOf(bricks: Bricks, level: number, sign: 1 | -1): Work<Contour> {
  const cube = new Float32Array(SIDE ** 3);
  const vertices = new Int32Array(SIDE ** 3);
  const positions: number[] = [];
  const normals: number[] = [];
  const triangles: number[] = [];
  const mean = [0, 0, 0];
  let corner: Vector3 = [0, 0, 0];

  /** In a cell between eight voxels: at the mean of where its edges are crossed. */
  const vertexIn = (cell: number): number => {
    if (vertices[cell] >= 0) return vertices[cell];
    let crossings = 0;
    mean.fill(0);
    for (let axis = 0; axis < 3; axis++) {
      let slope = 0;
      for (let at = 0; at < 8; at++) {
        if ((at >> axis) & 1) continue;
        const from = cube[cell + CORNERS[at]];
        const to = cube[cell + CORNERS[at] + STRIDES[axis]];
        slope += to - from;
        if (from < 0 === to < 0) continue;
        crossings++;
        for (let part = 0; part < 3; part++)
          mean[part] += part === axis ? from / (from - to) : (at >> part) & 1;
      }
      normals.push(slope);
    }
    for (let axis = 0; axis < 3; axis++)
      positions.push(corner[axis] + (Math.floor(cell / STRIDES[axis]) % SIDE) + mean[axis] / crossings);
    vertices[cell] = positions.length / 3 - 1;
    return vertices[cell];
  };

  yield* bricks.eachCell((x, y, z, isVaried) => {
    if (!isVaried) return;
    corner = [8 * x - 1, 8 * y - 1, 8 * z - 1];
    bricks.copyCube(corner, SIDE, 0, cube);
    let inside = 0;
    for (let at = 0; at < cube.length; at++) {
      cube[at] = (cube[at] - level) * sign;
      if (cube[at] < 0) inside++;
    }
    if (inside === 0 || inside === cube.length) return;
    vertices.fill(-1);
    for (let entry = 0; entry < 512; entry++) {
      const voxel = CORNERS[7] + (entry & 7) + SIDE * ((entry >> 3) & 7) + SIDE * SIDE * (entry >> 6);
      const isInside = cube[voxel] < 0;
      for (let axis = 0; axis < 3; axis++) {
        if (isInside === cube[voxel + STRIDES[axis]] < 0) continue;
        const across = STRIDES[(axis + (isInside ? 1 : 2)) % 3];
        const up = STRIDES[(axis + (isInside ? 2 : 1)) % 3];
        const first = vertexIn(voxel);
        const opposite = vertexIn(voxel - across - up);
        triangles.push(first, vertexIn(voxel - across), opposite, first, opposite, vertexIn(voxel - up));
      }
    }
  });
  const contour = { positions: new Float32Array(positions), normals: new Float32Array(normals) };
  yield;
  return { ...contour, triangles: new Uint32Array(triangles) };
}
