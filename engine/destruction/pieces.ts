// Particles whose shapes are parts of a kit.
import { pieceOf, runsOf } from '../geometry/kit.ts';
import { boundsOf, longestSideOf, type Bounds } from '../geometry/measure.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { rotate, type Quaternion } from '../math/quaternion.ts';
import { RADIANS_PER_DEGREE } from '../math/series.ts';
import { add, cross, scale, subtract, times, type Vector3 } from '../math/vector.ts';
import { CHANNELS } from '../particles/channels.ts';
import type { Row } from '../particles/row.ts';
import type { PiecesShape } from '../particles/shapes.ts';
import type { Step } from '../simulation/step.ts';
import { measuresOf, type Measures } from '../solvers/fracture/measure.ts';

type PartMeasures = Measures & Bounds;

const measured = new WeakMap<Mesh, PartMeasures[]>();

export function measuresOfParts(kit: Mesh): PartMeasures[] {
  if (!measured.has(kit)) {
    const pieces = kit.parts.map((_, part) =>
      pieceOf({ ...kit, normals: undefined, colors: undefined, uvSets: [] }, part),
    );
    measured.set(
      kit,
      pieces.map((piece) => ({ ...measuresOf(piece), ...boundsOf(piece.positions)! })),
    );
  }
  return measured.get(kit)!;
}

export function totalOf(
  kit: Mesh,
  parts: readonly number[],
): { volume: number; centroid: Vector3; bounds: Bounds } {
  const all = measuresOfParts(kit);
  const bounds: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  const moment: Vector3 = [0, 0, 0];
  let total = 0;
  for (const part of parts) {
    const { volume, centroid, min, max } = all[part];
    total += volume;
    for (let axis = 0; axis < 3; axis++) {
      moment[axis] += volume * centroid[axis];
      bounds.min[axis] = Math.min(bounds.min[axis], min[axis]);
      bounds.max[axis] = Math.max(bounds.max[axis], max[axis]);
    }
  }
  return { volume: total, centroid: scale(moment, total > 0 ? 1 / total : 0), bounds };
}

export function shapeOfParts(
  step: Step,
  kit: number,
  parts: readonly number[],
  center?: Vector3,
): PiecesShape {
  const { centroid, bounds } = totalOf(step.world.kits[kit], parts);
  const runs = runsOf(parts.toSorted((a, b) => a - b));
  return { kind: 'pieces', kit, parts: runs, center: center ?? centroid, size: longestSideOf(bounds) };
}

/** A rigid motion of a kit: its point `center` is at `position`, and moves at `velocity`. */
export interface Carrier {
  center: Vector3;
  position: Vector3;
  velocity: Vector3;
  alignment: Quaternion;
  spin: Vector3;
  /** The metres in one of the kit's units, before `scale`. */
  unit: number;
  scale: Vector3;
}

export function carrierOf(row: Row, { center, size }: Pick<PiecesShape, 'center' | 'size'>): Carrier {
  return {
    center,
    position: row.get(CHANNELS.position),
    velocity: row.get(CHANNELS.velocity),
    alignment: row.get(CHANNELS.alignment),
    spin: row.get(CHANNELS.spin),
    unit: row.get(CHANNELS.size)[0] / size,
    scale: row.get(CHANNELS.scale),
  };
}

/** From the particle to a point of the kit, in metres along the particle's axes. */
export function reachOf(carrier: Carrier, point: Vector3): Vector3 {
  return times(subtract(point, carrier.center), scale(carrier.scale, carrier.unit));
}

export function placeOn(carrier: Carrier, point: Vector3): Vector3 {
  return add(carrier.position, rotate(carrier.alignment, reachOf(carrier, point)));
}

/** Makes a particle some parts of a moving kit. Each of its points goes on as it went, so no energy is added. */
export function carry(
  row: Row,
  carrier: Carrier,
  shape: PiecesShape,
  shapeIndex: number,
  mass: number,
): void {
  const arm = rotate(carrier.alignment, reachOf(carrier, shape.center));
  row.set(CHANNELS.position, add(carrier.position, arm));
  row.set(CHANNELS.velocity, add(carrier.velocity, cross(scale(carrier.spin, RADIANS_PER_DEGREE), arm)));
  row.set(CHANNELS.alignment, carrier.alignment);
  row.set(CHANNELS.spin, carrier.spin);
  row.set(CHANNELS.size, [carrier.unit * shape.size]);
  row.set(CHANNELS.scale, carrier.scale);
  row.set(CHANNELS.shape, [shapeIndex]);
  row.set(CHANNELS.mass, [mass]);
}
