import { expect, test } from 'vitest';

import {
  listVdb,
  memoryInUse,
  PointCloud,
  readVdb,
  resetPool,
  uniformMapping,
  VolumeGrid,
  writeVdb,
} from './index.ts';

test('values have their own types, in and out of a file', () => {
  const values = { float: 0.5, int64: 2n ** 60n + 1n, bool: true, mask: true, vec3i: [1, -2, 3] };
  const grids = Object.entries(values).map(([type, value]) => {
    const grid = VolumeGrid.create(type, { name: type });
    grid.accessor().set(-5, 6, 70_000, value);
    return grid;
  });
  const bytes = writeVdb(grids);
  expect(listVdb(bytes.buffer).map(({ type }) => type)).toEqual(Object.keys(values));
  const read = readVdb(bytes).grids;
  expect(read.map((grid) => [...grid.activeValues()])).toEqual(
    Object.values(values).map((value) => [{ index: [-5, 6, 70_000], size: 1, value }]),
  );
  expect(() => grids[0].accessor().set(0, 0, 0, [1, 2, 3])).toThrow('cannot hold 1,2,3');
  expect(() => grids[0].accessor().get(0.5, 0, 0)).toThrow('whole numbers');
  expect(() => readVdb('smoke.vdb')).toThrow('not its name');
  for (const grid of [...grids, ...read]) grid.dispose();
});

test('a sampler and a ray marcher work in the world', () => {
  const grid = VolumeGrid.create('float', { mapping: uniformMapping(0.5, [10, 0, 0]) });
  for (const x of [0, 1, 2, 1000]) grid.accessor().set(x, 0, 0, 4 * x);
  expect(grid.sampler().at([10.25, 0, 0])).toBe(2);
  expect(grid.sampler().gradientAt([10.5, 0, 0])).toEqual([8, 0, 0]);
  expect(grid.rayMarcher().spans({ origin: [0, 0, 0], direction: [1, 0, 0] })).toEqual([
    [9.75, 11.25],
    [509.75, 510.25],
  ]);
  grid.dispose();
});

test('a clone is its own grid, and all memory is given back with the last one', () => {
  // Test files that ran before this one share the pool.
  resetPool();
  const grid = VolumeGrid.create('float');
  const accessor = grid.accessor();
  accessor.set(1, 2, 3, 4);
  const clone = grid.clone();
  accessor.set(1, 2, 3, 5);
  const [first, instance] = readVdb(writeVdb([grid, grid])).grids;
  for (const gone of [grid, grid, first]) gone.dispose();
  expect([clone, instance].map((other) => other.accessor().get(1, 2, 3))).toEqual([4, 5]);
  expect(() => accessor.get(1, 2, 3)).toThrow('disposed');
  const before = memoryInUse();
  clone.dispose();
  expect(memoryInUse()).toBeLessThan(before);
  instance.dispose();
  expect(memoryInUse()).toBe(0);
});

test('points are made from particles, and give their attributes', () => {
  const columns = [[3], [-1], [0.1]].map((column) => Float32Array.from(column));
  const channels = [
    { name: 'position', type: 'vector', columns },
    { name: 'size', type: 'scalar', columns: [columns[0]] },
  ];
  const [cloud] = readVdb(writeVdb([PointCloud.fromParticles({ count: 1, channels }, 'spray')]), {
    grids: 'sp*',
  }).points;
  expect([cloud.attributes, cloud.numbers('P'), cloud.numbers('pscale')[0][0]]).toEqual([
    ['P', 'pscale'],
    columns,
    1.5,
  ]);
  expect(cloud.toParticles()).toMatchObject({ count: 1, channels });
});

test('a fill sets just its box, in tiles where they fit', () => {
  const grid = VolumeGrid.create('int32', { background: -1 });
  const voxels = grid.accessor();
  voxels.set(40, 40, 40, 9);
  const box = { min: [-3, -128, 0], max: [130, 127, 135] };
  grid.fill(box, 5);
  expect([grid.countActive(), grid.activeBox()]).toEqual([134 * 256 * 136, box]);
  expect([-4, -3, 40, 130, 131].map((x) => voxels.get(x, 40, 40))).toEqual([-1, 5, 5, 5, -1]);
  const leaves = grid.leafBoxes();
  expect([leaves.length, new Set(leaves.map(({ max }) => max[0]))]).toEqual([
    2 * 32 * 17,
    new Set([-1, 135]),
  ]);
  const before = grid.memoryBytes;
  grid.fill({ min: [-8, 0, 0], max: [-1, 7, 7] }, -1, false);
  expect(before - grid.memoryBytes).toBeGreaterThanOrEqual(512 * 4);
  expect(() => grid.fill({ min: [1, 1, 1], max: [60_000, 60_000, 60_000] }, 1)).toThrow('million');
  expect(() => grid.fill({ min: [1, 1, 1], max: [0, 1, 1] }, 1)).toThrow('from its min up to its max');
  grid.dispose();
});

test('a ray steps through each cube on its way', () => {
  const grid = VolumeGrid.create('float', { voxelSize: 2 });
  const ray = { origin: [0, 0, 0], direction: [1, -0.4, 0], end: 4 };
  expect([...grid.rayMarcher().steps(ray)]).toEqual([
    { index: [0, 0, 0], start: 0, end: 1, axis: 0 },
    { index: [1, 0, 0], start: 1, end: 2.5, axis: 1 },
    { index: [1, -1, 0], start: 2.5, end: 3, axis: 0 },
    { index: [2, -1, 0], start: 3, end: 4, axis: 0 },
  ]);
  expect([...grid.rayMarcher().steps(ray, 8)].map(({ index }) => index[1])).toEqual([0, -8]);
  expect(() => [...grid.rayMarcher().steps(ray, 3)]).toThrow('power of two');
  grid.dispose();
});
