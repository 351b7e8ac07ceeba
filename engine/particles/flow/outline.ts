import { cos, sin } from '../../math/elementary.ts';
import { rotate } from '../../math/quaternion.ts';
import type { Vector3 } from '../../math/vector.ts';
import type { Nozzle } from './nozzle.ts';
import { Opening } from './opening.ts';

const RIM_SEGMENTS = 48;
const HATCH_SPACING = 0.1;

/** The two ends of each side of a polygon. */
function sidesOf(corners: Vector3[]): Vector3[] {
  return corners.flatMap((corner, index) => [corner, corners[(index + 1) % corners.length]]);
}

const ANGLES = Array.from({ length: RIM_SEGMENTS }, (_, index) => (2 * Math.PI * index) / RIM_SEGMENTS);
const CIRCLE = sidesOf(ANGLES.map((angle) => [cos(angle), sin(angle), 0]));
const SQUARE = sidesOf([
  [-1, -1, 0],
  [1, -1, 0],
  [1, 1, 0],
  [-1, 1, 0],
]);
const TIP: Vector3 = [0, 0, 1.2];
const ARROW: Vector3[] = [[0, 0, 0], TIP, [0.12, 0, 0.95], TIP, [-0.12, 0, 0.95], TIP];

/** Lines in the world that show a nozzle: its rim, an arrow along the flow, and hatching over its gates. */
export function outlineOf(nozzle: Nozzle): Record<'outline' | 'detail' | 'blocked', number[]> {
  const { circular, radii, alignment, position } = nozzle;
  const xAxis = rotate(alignment, [radii[0], 0, 0]);
  const yAxis = rotate(alignment, [0, radii[1], 0]);
  const zAxis = rotate(alignment, [0, 0, Math.max(...radii)]);
  const inWorld = (points: readonly Vector3[]): number[] => {
    const lines: number[] = [];
    for (const point of points) {
      for (let axis = 0; axis < 3; axis++) {
        lines.push(position[axis] + point[0] * xAxis[axis] + point[1] * yAxis[axis] + point[2] * zAxis[axis]);
      }
    }
    return lines;
  };

  const hatching: Vector3[] = [];
  new Opening(nozzle).edges.forEach((edge, axis) => {
    for (let at = edge; at < 1; at += HATCH_SPACING) {
      const half = circular ? Math.sqrt(1 - at * at) : 1;
      for (const across of [-half, half]) hatching.push(axis === 0 ? [at, across, 0] : [across, at, 0]);
    }
  });
  return { outline: inWorld(circular ? CIRCLE : SQUARE), detail: inWorld(ARROW), blocked: inWorld(hatching) };
}
