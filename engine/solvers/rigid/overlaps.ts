// Pieces that begin inside each other would be thrown apart. Their hulls are trimmed instead, so that they just touch.
import type { Collider } from '@dimforge/rapier3d-simd-compat';

import { boundsOf, type Bounds } from '../../geometry/measure.ts';
import { transformFrom, transformPoint } from '../../geometry/transform.ts';
import { inverse, rotate } from '../../math/quaternion.ts';
import { add, mix, scale, subtract, vectorAt, type Vector3 } from '../../math/vector.ts';
import { GAP } from './convex.ts';
import { clipped, middleOf, reachAlong } from './hull.ts';
import { fromRotation, fromVector, rapier, toVector, withBuilt } from './rapier.ts';
import { SLACK, type Body, type RigidWorld } from './world.ts';

/** A collider that has not been through a step. */
export interface Fresh {
  body: Body;
  collider: Collider;
  /** In the body's frame. */
  corners: Vector3[];
  /** Which overlaps it gives way in: those with pieces of its own kit, or all. */
  yields: 'never' | 'toKin' | 'always';
}

/** A hull keeps at least this share of its depth. */
const LEAST_LEFT = 0.25;

const overlap = (a: Bounds, b: Bounds): boolean =>
  a.min[1] < b.max[1] - SLACK &&
  b.min[1] < a.max[1] - SLACK &&
  a.min[2] < b.max[2] - SLACK &&
  b.min[2] < a.max[2] - SLACK;

function entangle({ kept }: RigidWorld, collider: Collider, other: Collider): true {
  kept.entangled.push([collider.handle, other.handle]);
  collider.setActiveHooks(rapier().ActiveHooks.FILTER_CONTACT_PAIRS);
  return true;
}

/** Rapier finds no depth between hulls that are the same. */
function isBuried(collider: Collider, corners: readonly Vector3[], other: Collider): boolean {
  const middle = add(
    fromVector(collider.translation()),
    rotate(fromRotation(collider.rotation()), middleOf(corners)),
  );
  return other.containsPoint(toVector(middle));
}

function giveWay(world: RigidWorld, fresh: Fresh, other: Collider): boolean {
  const { body, collider, corners, yields } = fresh;
  const otherBody = world.byHandle.get(other.parent()!.handle)!;
  if (otherBody === body || yields === 'never' || (yields === 'toKin' && otherBody.source !== body.source))
    return false;
  const contact = collider.contactCollider(other, 0);
  if (contact && contact.distance > 0) return true;
  if (
    otherBody.particle !== undefined &&
    (!contact || contact.distance > -SLACK) &&
    isBuried(collider, corners, other)
  )
    return entangle(world, collider, other);
  if (!contact) return true;
  const normal = rotate(inverse(fromRotation(collider.rotation())), fromVector(contact.normal1));
  const [front, back] = [reachAlong(corners, normal), -reachAlong(corners, scale(normal, -1))];
  const offset = front + contact.distance - (GAP * (front - back)) / 2;
  const left = offset - back > LEAST_LEFT * (front - back) && clipped(corners, { normal, offset });
  if (!left) return entangle(world, collider, other);
  const isTrimmed = withBuilt(
    new (rapier().ConvexPolyhedron)(new Float32Array(left.flat()), null),
    (shape) => {
      collider.setShape(shape);
      return collider;
    },
  );
  if (!isTrimmed) return entangle(world, collider, other);
  fresh.corners = left;
  return true;
}

export function trimOverlaps(world: RigidWorld, all: readonly Fresh[]): void {
  if (all.every(({ yields }) => yields === 'never')) return;
  world.physics.propagateModifiedBodyPositionsToColliders();
  const boxed = all
    .map((fresh) => {
      const { collider, corners } = fresh;
      const pose = transformFrom(
        fromVector(collider.translation()),
        fromRotation(collider.rotation()),
        [1, 1, 1],
      );
      return { fresh, ...boundsOf(corners.flatMap((corner) => transformPoint(pose, corner)))! };
    })
    .sort((a, b) => a.min[0] - b.min[0]);
  boxed.forEach((box, index) => {
    const { fresh, min, max } = box;
    const older: Collider[] = [];
    if (fresh.yields !== 'never')
      world.physics.collidersWithAabbIntersectingAabb(
        toVector(mix(min, max, 0.5)),
        toVector(scale(subtract(max, min), 0.5)),
        (other) => older.push(other) > 0,
      );
    for (const other of older.filter(Boolean).sort((a, b) => a.handle - b.handle))
      giveWay(world, fresh, other);
    for (let next = index + 1; next < boxed.length && boxed[next].min[0] < max[0] - SLACK; next++) {
      if (!overlap(box, boxed[next])) continue;
      // The heavier has more to spare.
      const [first, second] = [fresh, boxed[next].fresh].sort((a, b) => b.body.mass - a.body.mass);
      if (!giveWay(world, first, second.collider)) giveWay(world, second, first.collider);
    }
  });
}

export function forgetParted({ physics, kept }: RigidWorld): void {
  kept.entangled = kept.entangled.filter((pair) => {
    if (!pair.every((handle) => physics.colliders.raw.contains(handle))) return false;
    const [a, b] = pair.map((handle) => physics.getCollider(handle));
    const points = a.vertices();
    const corners = Array.from({ length: points.length / 3 }, (_, index) => vectorAt(points, index));
    return (a.contactCollider(b, 0)?.distance ?? 0) < -SLACK || isBuried(a, corners, b);
  });
}
