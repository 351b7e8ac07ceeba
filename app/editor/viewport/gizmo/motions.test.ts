import { OrthographicCamera, PerspectiveCamera, Vector2, Vector3 } from 'three';
import { expect, test } from 'vitest';

import {
  IDENTITY_TRANSFORM,
  transformDirection,
  transformFrom,
  transformPoint,
} from '../../../../engine/geometry/transform.ts';
import { quaternionFromEuler, rotate } from '../../../../engine/math/quaternion.ts';
import { Sighting } from './motions.ts';

const SIZE = new Vector2(400, 400);
const near = (numbers, digits = 2) => numbers.map((number) => expect.closeTo(number, digits));

function aimed(camera, ...position) {
  camera.position.set(...position);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  return camera;
}

const front = aimed(new OrthographicCamera(-2, 2, 2, -2, -100, 100), 0, 0, 5);
const oblique = aimed(new PerspectiveCamera(40), 4, 3, 6);

function sight(camera, role, value, more = {}) {
  const handle = {
    role,
    value,
    position: [0, 0, 0],
    rotation: [0, 0, 0],
    worldFromParent: IDENTITY_TRANSFORM,
  };
  return new Sighting({ ...handle, ...more }, false, camera, SIZE);
}

function sweep(sighting, axis, degrees, snaps = false) {
  const motion = sighting.turn(axis, new Vector2(260, 200));
  let value;
  for (let step = 1; step <= 50; step++) {
    const angle = (((degrees * step) / 50) * Math.PI) / 180;
    value = motion(new Vector2(200 + 60 * Math.cos(angle), 200 - 60 * Math.sin(angle)), snaps);
  }
  return value;
}

test('what is dragged stays under the pointer, in perspective and under a turned and scaled parent', () => {
  const worldFromParent = transformFrom([1, 0, 0], quaternionFromEuler([10, 70, 0]), [2, 1, 3]);
  const sighting = sight(oblique, 'position', [0, 0, 0], { worldFromParent });
  const [x, , z] = sighting.axes;
  const pointerAt = (...offset) => sighting.toward(new Vector3(...offset), 1 / sighting.pixel);
  const slid = sighting.slide(x, pointerAt(0.5, 0, 0))(pointerAt(2, 0, 0), false);
  expect(transformPoint(worldFromParent, slid)).toEqual(near([2.5, 0, 0]));
  const glided = sighting.glide([x, z], pointerAt(0, 0, 0))(pointerAt(-0.97, 0, 0.52), true);
  expect(transformPoint(worldFromParent, glided)).toEqual(near([0, 0, 0.5], 4));
});

test('a ring counts whole turns, snaps, and turns a direction without changing its length', () => {
  const z = new Vector3(0, 0, 1);
  expect(sweep(sight(front, 'rotation', [0, 0, 20]), z, 500)).toEqual([0, 0, 520]);
  expect(sweep(sight(front, 'rotation', [0, 0, 0]), z, -50, true)).toEqual([0, 0, -45]);
  expect(sweep(sight(front, 'direction', [3, 0, 4]), z, 90)).toEqual([0, 3, 4]);
});

test('turning about Y carries on past 90 degrees without flipping the other angles', () => {
  const above = aimed(new OrthographicCamera(-2, 2, 2, -2), 0, 5, 1e-6);
  expect(sweep(sight(above, 'rotation', [0, 0, 0]), new Vector3(0, 1, 0), 170)).toEqual([0, 170, 0]);
});

test.each([[[1, 1, 1]], [[-1, 1, 1]], [[1, -1, 1]], [[1, 1, -1]]])(
  'under a parent scaled by %j it turns with the pointer',
  (scale) => {
    const worldFromParent = transformFrom([0, 0, 0], quaternionFromEuler([30, 40, 50]), scale);
    const turned = sweep(sight(front, 'rotation', [0, 0, 0], { worldFromParent }), new Vector3(0, 0, 1), 90);
    const [x, y, z] = transformDirection(worldFromParent, [1, 2, 3]);
    expect(transformDirection(worldFromParent, rotate(quaternionFromEuler(turned), [1, 2, 3]))).toEqual(
      near([-y, x, z]),
    );
  },
);

test('a scale follows the distance from the centre, and never reaches zero', () => {
  const motion = sight(front, 'scale', [2, 3, 4]).stretch(0, new Vector2(250, 200));
  expect(motion(new Vector2(275, 190), false)).toEqual([3, 3, 4]);
  expect(motion(new Vector2(100, 200), false)).toEqual([0.001, 3, 4]);
});
