// The grips of each gizmo, as SVG paths.
import { Vector2, Vector3 } from 'three';

import { vectorOf } from '../../../viewer/convert.ts';
import type { Motion, Sighting } from './motions.ts';

const REACH = 78;
const RING = 64;
const NAMES = ['X', 'Y', 'Z'];

export interface Part {
  /** Such as "X" or "XZ", to follow the handle's label. */
  name: string;
  /** The axis whose colour it has. */
  axis?: number;
  stroke?: string;
  fill?: string;
  /** Whether the fill is see-through. */
  isPale?: boolean;
  /** Left out, it is only shown. */
  grab?: (press: Vector2) => Motion;
}

function path(points: Vector2[], closed = false): string {
  return `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}${closed ? 'Z' : ''}`;
}

function polygon(center: Vector2, radius: number, corners: number, firstAngle = 0): string {
  const points = Array.from({ length: corners }, (_, corner) =>
    new Vector2(center.x + radius, center.y).rotateAround(
      center,
      firstAngle + (corner * 2 * Math.PI) / corners,
    ),
  );
  return path(points, true);
}

function arrow(
  sighting: Sighting,
  direction: Vector3,
  from: number,
  to: number,
): Pick<Part, 'stroke' | 'fill'> {
  const base = sighting.toward(direction, to);
  const along = base.clone().sub(sighting.center).normalize();
  const across = new Vector2(-along.y, along.x).multiplyScalar(5);
  const head = [base.clone().add(across), base.clone().addScaledVector(along, 14), base.clone().sub(across)];
  return { stroke: path([sighting.toward(direction, from), base]), fill: path(head, true) };
}

/** An axis that points at the eye cannot be dragged along. */
function sidewaysAxes({ axes, toEye }: Sighting): number[] {
  return [0, 1, 2].filter((axis) => Math.abs(axes[axis].dot(toEye)) < 0.98);
}

function screenAxes({ toEye }: Sighting): Vector3[] {
  const right = new Vector3(0, 1, 0).cross(toEye);
  if (right.lengthSq() < 1e-6) right.set(1, 0, 0);
  return [right.normalize(), toEye.clone().cross(right)];
}

export function moveParts(sighting: Sighting): Part[] {
  const { axes, toEye, center } = sighting;
  const planes = [0, 1, 2]
    .filter((axis) => Math.abs(axes[axis].dot(toEye)) > 0.25)
    .map((axis): Part => {
      const pair = axes.toSpliced(axis, 1);
      const corners = [
        [24, 24],
        [40, 24],
        [40, 40],
        [24, 40],
      ].map(([u, v]) => sighting.toward(pair[0].clone().multiplyScalar(u).addScaledVector(pair[1], v), 1));
      const name = NAMES.toSpliced(axis, 1).join('');
      return {
        name,
        axis,
        fill: path(corners, true),
        isPale: true,
        grab: (press) => sighting.glide(pair, press),
      };
    });
  const arrows = sidewaysAxes(sighting).map((axis): Part => ({
    name: NAMES[axis],
    axis,
    ...arrow(sighting, axes[axis], 14, REACH),
    grab: (press) => sighting.slide(axes[axis], press),
  }));
  const grab = (press: Vector2): Motion => sighting.glide(screenAxes(sighting), press);
  return [...planes, ...arrows, { name: 'freely', fill: polygon(center, 6, 16), isPale: true, grab }];
}

export function rotateParts(sighting: Sighting): Part[] {
  const { axes, toEye, center } = sighting;
  const rings = axes.map((normal, axis): Part => {
    // Only the half that is nearer the eye, unless the ring is seen face on.
    const nearest = toEye.clone().projectOnPlane(normal);
    const isFaceOn = nearest.length() < 0.2;
    const middle = isFaceOn ? axes[(axis + 1) % 3] : nearest.normalize();
    const points = Array.from({ length: 49 }, (_, step) => {
      const angle = (step / 48 - 0.5) * Math.PI * (isFaceOn ? 2 : 1.1);
      return sighting.toward(middle.clone().applyAxisAngle(normal, angle), RING);
    });
    return { name: NAMES[axis], axis, stroke: path(points), grab: (press) => sighting.turn(normal, press) };
  });
  const stroke = polygon(center, RING + 14, 64);
  return [{ name: 'about the view', stroke, grab: (press) => sighting.turn(toEye, press) }, ...rings];
}

export function scaleParts(sighting: Sighting): Part[] {
  const { axes, center, handle } = sighting;
  const square = (at: Vector2, radius: number): string => polygon(at, radius, 4, Math.PI / 4);
  const arms = (handle.port.type === 'vector' ? sidewaysAxes(sighting) : []).map((axis): Part => {
    const end = sighting.toward(axes[axis], REACH);
    const stroke = path([sighting.toward(axes[axis], 18), end]);
    return {
      name: NAMES[axis],
      axis,
      stroke,
      fill: square(end, 6.5),
      grab: (press) => sighting.stretch(axis, press),
    };
  });
  const grab = (press: Vector2): Motion => sighting.stretch(undefined, press);
  return [...arms, { name: 'evenly', fill: square(center, 11), isPale: true, grab }];
}

/** An arrow that shows which way a direction points. */
export function directionPart(sighting: Sighting): Part {
  return { name: 'arrow', ...arrow(sighting, vectorOf(sighting.handle.value).normalize(), 0, REACH + 26) };
}
