// What dragging a part of a gizmo does to its value. Points on the screen are in CSS pixels from the top left.
import {
  Euler,
  MathUtils,
  Plane,
  Quaternion,
  Raycaster,
  Vector2,
  Vector3,
  type Matrix4,
  type Ray,
} from 'three';

import { eulerFromQuaternion } from '../../../../engine/math/quaternion.ts';
import type { Vector3 as Triple } from '../../../../engine/math/vector.ts';
import { matrixOf, vectorOf } from '../../../viewer/convert.ts';
import type { ViewCamera } from '../../../viewer/picture/grid.ts';
import { rounded } from '../edits.ts';
import type { Handle } from './handles.ts';

const SNAP = { metres: 0.1, degrees: 15, scale: 0.1 };

/** The value for the pointer at a point, or `undefined` where it has no meaning, as above the horizon. */
export type Motion = (pointer: Vector2, snaps: boolean) => Triple | undefined;

function snapped(value: number, step: number, snaps: boolean): number {
  return snaps ? Math.round(value / step) * step : value;
}

function turnOf(degrees: Triple): Quaternion {
  const [x, y, z] = degrees.map(MathUtils.degToRad);
  return new Quaternion().setFromEuler(new Euler(x, y, z, 'ZYX'));
}

/** Of all the angles that give this turn, those nearest to `previous`, so that keys go the way that was dragged. */
export function nearestEuler(turn: Quaternion, previous: Triple): Triple {
  const [x, y, z] = eulerFromQuaternion([turn.x, turn.y, turn.z, turn.w]);
  const [one, other] = [
    [x, y, z],
    [x + 180, 180 - y, z + 180],
  ].map((angles) =>
    vectorOf(angles.map((angle, axis) => angle + 360 * Math.round((previous[axis] - angle) / 360))),
  );
  const before = vectorOf(previous);
  return (one.distanceTo(before) <= other.distanceTo(before) ? one : other).toArray();
}

/** A handle as one camera sees it. */
export class Sighting {
  readonly origin: Vector3;
  /** Unit vectors in the world. */
  readonly axes: Vector3[];
  readonly toEye: Vector3;
  readonly center: Vector2;
  /** The world's length of one pixel, at the handle. */
  readonly pixel: number;
  /** False behind the camera, at its very eye, and under a parent that is squashed flat. */
  readonly isUsable: boolean;
  private readonly worldFromParent: Matrix4;
  private readonly parentTurn = new Quaternion();

  constructor(
    readonly handle: Handle,
    isLocal: boolean,
    private readonly camera: ViewCamera,
    private readonly size: Vector2,
  ) {
    this.worldFromParent = matrixOf(handle.worldFromParent);
    this.worldFromParent.decompose(new Vector3(), this.parentTurn, new Vector3());
    this.parentTurn.normalize();
    this.origin = vectorOf(handle.position).applyMatrix4(this.worldFromParent);
    const turn = isLocal ? this.parentTurn.clone().multiply(turnOf(handle.rotation)) : new Quaternion();
    this.axes = [0, 1, 2].map((axis) => new Vector3().setComponent(axis, 1).applyQuaternion(turn));
    this.center = this.onScreen(this.origin);
    this.toEye = this.rayAt(this.center).direction.negate();
    const depth = -this.origin.clone().applyMatrix4(camera.matrixWorldInverse).z;
    const isParallel = camera.type === 'OrthographicCamera';
    this.pixel = (2 * (isParallel ? 1 : depth)) / (camera.projectionMatrix.elements[5] * size.y);
    this.isUsable = depth > camera.near && this.worldFromParent.determinant() !== 0;
  }

  /** Where the point is that lies so many pixels from the handle, in a direction of the world. */
  toward(direction: Vector3, pixels: number): Vector2 {
    return this.onScreen(this.origin.clone().addScaledVector(direction, pixels * this.pixel));
  }

  /** Along an axis. */
  slide(axis: Vector3, press: Vector2): Motion {
    const normal = this.toEye.clone().projectOnPlane(axis).normalize();
    return this.shift(normal, [axis], press);
  }

  /** In the plane of two perpendicular axes. */
  glide(axes: Vector3[], press: Vector2): Motion {
    return this.shift(axes[0].clone().cross(axes[1]), axes, press);
  }

  /** The pointer's angle around the centre is the angle turned. It counts whole turns. */
  turn(axis: Vector3, press: Vector2): Motion {
    const { role, value } = this.handle;
    const angleOf = (point: Vector2): number => -point.clone().sub(this.center).angle();
    const sign = axis.dot(this.toEye) < 0 ? -1 : 1;
    const inParent = axis.clone().applyQuaternion(this.parentTurn.clone().invert());
    const isMirrored = this.worldFromParent.determinant() < 0;
    // `decompose` puts a mirror on X, and a mirror reverses every turn about an axis that lies in it.
    if (isMirrored) inParent.multiply(new Vector3(1, -1, -1));
    let [last, total, latest] = [angleOf(press), 0, value];
    return (pointer, snaps) => {
      total += MathUtils.euclideanModulo(angleOf(pointer) - last + Math.PI, 2 * Math.PI) - Math.PI;
      last = angleOf(pointer);
      const degrees = snapped(sign * MathUtils.radToDeg(total), snaps ? SNAP.degrees : 0.1, true);
      const turn = new Quaternion().setFromAxisAngle(inParent, MathUtils.degToRad(degrees));
      if (role === 'direction') return rounded(vectorOf(value).applyQuaternion(turn).toArray(), 4);
      latest = rounded(nearestEuler(turn.multiply(turnOf(value)), latest), 2);
      return latest;
    };
  }

  /** Along one of its axes, or along all three. */
  stretch(axis: number | undefined, press: Vector2): Motion {
    const along = axis === undefined ? new Vector2(1, -1) : this.toward(this.axes[axis], 1).sub(this.center);
    const reach = (point: Vector2): number => point.clone().sub(this.center).dot(along.normalize());
    return (pointer, snaps) => {
      const factor =
        axis === undefined ? 2 ** ((reach(pointer) - reach(press)) / 80) : reach(pointer) / reach(press);
      const scaled = (part: number): number =>
        Math.max(0.001, snapped((Math.abs(part) || 1) * factor, SNAP.scale, snaps));
      return this.handle.value.map((part, index) =>
        index === (axis ?? index) ? Number(scaled(part).toFixed(3)) * (part < 0 ? -1 : 1) : part,
      ) as Triple;
    };
  }

  private shift(normal: Vector3, axes: Vector3[], press: Vector2): Motion {
    const plane = new Plane().setFromNormalAndCoplanarPoint(normal, this.origin);
    const hit = (point: Vector2): Vector3 | null => this.rayAt(point).intersectPlane(plane, new Vector3());
    const start = hit(press);
    const parentFromWorld = this.worldFromParent.clone().invert();
    return (pointer, snaps) => {
      const moved = start && hit(pointer)?.sub(start);
      if (!moved) return undefined;
      const place = this.origin.clone();
      // No finer than a pixel, and in round numbers.
      const step = snaps ? SNAP.metres : 10 ** Math.floor(Math.log10(this.pixel));
      for (const axis of axes) place.addScaledVector(axis, snapped(moved.dot(axis), step, true));
      return rounded(place.applyMatrix4(parentFromWorld).toArray(), 6);
    };
  }

  private onScreen(point: Vector3): Vector2 {
    const { x, y } = point.clone().project(this.camera);
    return new Vector2(1 + x, 1 - y).multiply(this.size).divideScalar(2);
  }

  private rayAt({ x, y }: Vector2): Ray {
    const raycaster = new Raycaster();
    raycaster.setFromCamera(new Vector2((2 * x) / this.size.x - 1, 1 - (2 * y) / this.size.y), this.camera);
    return raycaster.ray.recast(Math.min(0, this.camera.near));
  }
}
