import { expect, test } from 'vitest';

import { transformFrom } from '../geometry/transform.ts';
import { seededRandom } from '../kernel/testing/random-program.ts';
import { quaternionFromEuler } from '../math/quaternion.ts';
import { gridMatcher } from './grid.ts';
import { voxelProgram } from './kernels/program.ts';
import { indexFromWorld, uniformMapping, worldFromIndex } from './mapping.ts';
import { DDA, RayMarcher } from './ray.ts';
import { INTERPOLATIONS, Sampler } from './sample.ts';
import { activeVoxels, gridOf, machine, worst } from './testing/grids.ts';
import { Accessor } from './tree/accessor.ts';

const random = seededRandom(3);
const TURNED = {
  objectFromIndex: transformFrom([0.3, 0, -0.2], quaternionFromEuler([20, 30, 40]), [0.1, 0.13, 0.08]),
};
const FRUSTUM = {
  frustum: { min: [-12, -12, -12], max: [12, 12, 12], taper: 0.5, depth: 1.2 },
  objectFromIndex: transformFrom([0, 0, -1], [0, 0, 0, 1], [2, 2, 2]),
  worldFromObject: transformFrom([0.1, 0, 0], quaternionFromEuler([0, 10, 0]), [1, 1, 1]),
};

test('a frustum widens as its taper says, and both mappings can be undone', () => {
  const corners = [
    [12, 0, -12],
    [12, 12, 12],
  ].map((index) => worldFromIndex({ ...FRUSTUM, worldFromObject: undefined }, index));
  corners.flat().forEach((part, at) => expect(part).toBeCloseTo([1, 0, -1, 2, 2, 1.4][at], 12));
  for (const mapping of [TURNED, FRUSTUM]) {
    indexFromWorld(mapping, worldFromIndex(mapping, [3, -4, 5])).forEach((part, axis) =>
      expect(part).toBeCloseTo([3, -4, 5][axis], 10),
    );
  }
});

test('linear sampling is exact for a linear function, cubic for a square, and staggered ones lie on the faces', () => {
  const place = [0.137, -0.221, 0.049];
  const linear = new Sampler(gridOf(12, ([x, y, z]) => 2 * x - y + 3 * z, { mapping: TURNED }));
  expect(linear.at(place)).toBeCloseTo(2 * 0.137 + 0.221 + 3 * 0.049, 6);
  linear.gradientAt(place, 0.1).forEach((part, axis) => expect(part).toBeCloseTo([2, -1, 3][axis], 5));
  expect(
    new Sampler(
      gridOf(8, ([x, y]) => x * x + x * y),
      'cubic',
    ).at(place),
  ).toBeCloseTo(0.137 * (0.137 - 0.221), 7);
  const faces = gridOf(8, (centre) => centre.map((part) => part - 0.05), {
    type: 'vec3f',
    gridClass: 'staggered',
  });
  place.forEach((part, axis) => expect(new Sampler(faces).at(place, axis)).toBeCloseTo(part, 6));
});

test.each(INTERPOLATIONS)(
  'kernels give what plain code gives, %s, in leaves, tiles and background',
  (interpolation) => {
    const copy = voxelProgram((voxel, job) => {
      const source = job.grid((grid) => grid);
      voxel.set(source.at(voxel.position, interpolation));
      voxel.setActive(source.isActive(voxel.coordinates));
    });
    const kinds = [
      { mapping: TURNED },
      { type: 'vec3f', mapping: FRUSTUM },
      { type: 'vec3f', gridClass: 'staggered' },
    ];
    for (const kind of kinds) {
      const source = gridOf(6, () => (random() < 0.5 ? [random(), random(), random()] : undefined), {
        background: [7, 8, 9],
        ...kind,
      });
      [
        [-9, 0, 0],
        [-9, -9, 0],
        [0, -9, -9],
      ].forEach((origin, index) =>
        source.tree.setTile({ level: index + 1, origin, value: [index, 2, 3], active: index > 0 }),
      );
      const target = gridOf(11, () => [0, 0, 0], {
        type: 'vec3f',
        mapping: uniformMapping(0.117, [0.011, 0.013, 0.017]),
      });
      const places = activeVoxels(target);
      copy(machine, target, source);
      const [sampler, written] = [new Sampler(source, interpolation), new Accessor(target.tree)];
      const error = ({ index, position }) =>
        worst([0, 1, 2], (part) =>
          Math.abs(written.get(...index, part) - sampler.at(position, part % source.tree.components)),
        );
      expect(worst(places, error)).toBeLessThan(1e-4);
      expect(
        places.filter(({ index }) => written.isActive(...index) !== sampler.accessor.isActive(...index)),
      ).toEqual([]);
    }
  },
);

test('a DDA visits each voxel on a line, in order', () => {
  const dda = new DDA({ origin: [0.5, 0.25, -0.5], direction: [1, -0.5, 0], start: 0, end: 2.2 });
  const visits = [];
  do visits.push([...dda.voxel, dda.time, dda.next]);
  while (dda.step());
  expect(visits).toEqual([
    [0, 0, -1, 0, 0.5],
    [1, 0, -1, 0.5, 0.5],
    [1, -1, -1, 0.5, 1.5],
    [2, -1, -1, 1.5, 2.2],
  ]);
});

test('a ray finds the active stretches that fine steps find, and skips empty space', () => {
  const { tree } = gridOf(12, () => (random() < 0.2 ? 1 : undefined));
  tree.setTile({ level: 1, origin: [8, 0, 0], value: [1], active: true });
  const accessor = new Accessor(tree);
  accessor.set(90_000, 3, 3, 1);
  const marcher = new RayMarcher(tree);
  for (let trial = 0; trial < 40; trial++) {
    const [origin, direction] = [20, 2].map((reach) => [0, 1, 2].map(() => reach * (random() - 0.5)));
    const spans = [...marcher.spans({ origin, direction, start: 0, end: 60 })];
    for (let time = 0.003; time < 60; time += 0.05) {
      const isActive = accessor.isActive(
        ...origin.map((part, axis) => Math.floor(part + time * direction[axis])),
      );
      if (spans.some(([start, end]) => time >= start && time < end) !== isActive)
        expect.fail(`Ray ${trial} is wrong at ${time}.`);
    }
  }
  expect([
    ...marcher.spans({ origin: [50, 3.5, 3.5], direction: [1, 0, 0], start: 0, end: Infinity }),
  ]).toEqual([[89_950, 89_951]]);
  expect(marcher.steps).toBeLessThan(120);
});

test('grids are matched by names and stars', () => {
  const names = ['density', 'vel.x', 'my grid', ''];
  const matched = ['', 'density, vel*', '*e*s*y', 'my grid', 'dens'].map((patterns) =>
    names.filter(gridMatcher(patterns)),
  );
  expect(matched).toEqual([names, ['density', 'vel.x'], ['density'], ['my grid'], []]);
});
