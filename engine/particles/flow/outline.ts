import { cos, sin } from '../../math/elementary.ts';
import { rotate } from '../../math/quaternion.ts';
import { add, type Vector3 } from '../../math/vector.ts';
import type { Nozzle } from './nozzle.ts';
import { Opening } from './opening.ts';

const RIM_SEGMENTS = 48;
const HATCH_SPACING = 0.1;

/** Lines in the world that show a nozzle: its rim, an arrow along the flow, and hatching over its gates. */
export function outlineOf(nozzle: Nozzle): Record<'outline' | 'detail' | 'blocked', number[]> {
  const { circular, radii, alignment, position } = nozzle;
  const depth = Math.max(...radii);
  const toWorld = ([x, y, z = 0]: number[]): Vector3 =>
    add(position, rotate(alignment, [x * radii[0], y * radii[1], z * depth]));

  const corners = circular
    ? Array.from({ length: RIM_SEGMENTS }, (_, index) => (2 * Math.PI * index) / RIM_SEGMENTS).map(
        (angle) => [cos(angle), sin(angle)],
      )
    : [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ];
  const rim = corners.flatMap((corner, index) => [corner, corners[(index + 1) % corners.length]]);

  const tip = [0, 0, 1.2];
  const arrow = [[0, 0], tip, [0.12, 0, 0.95], tip, [-0.12, 0, 0.95], tip];

  const hatching = new Opening(nozzle).edges.flatMap((edge, axis) => {
    const ends: number[][] = [];
    for (let at = edge; at < 1; at += HATCH_SPACING) {
      const half = circular ? Math.sqrt(1 - at * at) : 1;
      ends.push(...[-half, half].map((across) => (axis === 0 ? [at, across] : [across, at])));
    }
    return ends;
  });
  return {
    outline: rim.flatMap(toWorld),
    detail: arrow.flatMap(toWorld),
    blocked: hatching.flatMap(toWorld),
  };
}
