// The helpers that ask about scene objects.
import { expect, test } from 'vitest';

import { ask, SLAB } from './testing/scene.ts';
import { expectNear } from './testing/simulate.ts';

test('ClosestPoint, Intersect and InMesh see the object as it is placed and stretched', async () => {
  const closest = (port, inputs) =>
    ask('ClosestPoint', SLAB, { object: 'slab', position: [4, 1.25, 6], ...inputs }, port);
  expectNear(
    await Promise.all(['position', 'distance', 'velocity', 'color'].map((port) => closest(port))),
    [[1, 1.25, 2], 5, [0, 30, 0], [1, 0, 0]],
    1e-4,
  );
  expect([await closest('found', { reach: 4.9 }), await closest('position', { reach: 4.9 })]).toEqual([
    0,
    [0, 0, 0],
  ]);

  const ray = (port, inputs) =>
    ask(
      'Intersect',
      SLAB,
      { object: 'slab', position: [0, 5.5, -2], direction: [0, -8, 6], ...inputs },
      port,
    );
  expectNear(await Promise.all(['position', 'normal', 'distance'].map((port) => ray(port))), [
    [0, 1.5, 1],
    [0, 1, 0],
    5,
  ]);
  expect([await ray('found', { reach: 4 }), await ray('found', { direction: [0, 0, 0] })]).toEqual([0, 0]);

  const inside = (position) => ask('InMesh', SLAB, { objects: ['slab'], position }, 'result');
  expect(
    await Promise.all(
      [
        [0.9, 1.4, 1.9],
        [1.1, 1, 0],
        [0, 0, 0],
      ].map(inside),
    ),
  ).toEqual([1, 0, 0]);
});

test('ObjectData follows a point of the object', async () => {
  const data = (port) => ask('ObjectData', SLAB, { object: 'slab', point: [1, 0, 0] }, port, 3);
  const expected = [
    [0, 3, -4],
    [0, 30, 0],
    [0, 90, 0],
    [4, 1, 2],
    [1, 0, 0],
  ];
  expectNear(
    await Promise.all(['position', 'velocity', 'rotation', 'scale', 'zAxis'].map(data)),
    expected,
    0.05,
  );
});

test('Light falls off with distance, keeps to a cone, and is blocked by objects', async () => {
  const objects = {
    bulb: ['PointLight', { position: [0, 4, 0], intensity: 8 }],
    spot: ['SpotLight', { position: [0, 4, 0], intensity: 32, angle: 60, softness: 0.2 }],
    sun: ['SunLight', { rotation: [-90, 0, 0], intensity: 3, color: '#00ff00' }],
    roof: ['Plane', { position: [0, 6, 0] }],
  };
  const lit = (lights, position, blockers) =>
    ask('Light', objects, { lights, position, blockers }, 'illumination');
  expectNear(
    [await lit(['bulb'], [0, 0, 0]), await lit(['spot'], [1, 0, 0]), await lit(['spot'], [3, 0, 0])],
    [0.5, 32 / 17, 0],
  );
  expectNear(
    [await lit(['bulb', 'sun'], [0, 0, 0], ['roof']), await lit(['sun'], [9, 0, 0], ['roof'])],
    [0.5, 3 * 0.7152],
  );
});
