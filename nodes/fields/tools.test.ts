import { describe, expect, test } from 'vitest';
import { exp } from '../../engine/math/elementary.ts';
import { worldFromIndex } from '../../engine/volume/mapping.ts';
import { activeVoxels, worst } from '../../engine/volume/testing/grids.ts';
import { countActive } from '../../engine/volume/tree/survey.ts';
import { distance } from '../testing/simulate.ts';
import { boxDistance, expectLevelSet, gridFrom, integral, valueAt } from './testing/measure.ts';

const ORIGIN = [0, 0, 0];
const ball = (set, more) => set.add('FieldShape', { position: ORIGIN, voxelSize: 0.1, ...more }).field;
const after = (type, inputs, shape) =>
  gridFrom(({ set }) => set.add(type, { field: ball(set, shape), ...inputs }).field);
const sphere =
  (radius, centre = ORIGIN) =>
  (point) =>
    distance(point, centre) - radius;
const of = (type, inputs, ...source) =>
  gridFrom((kit) => kit.set.add(type, { field: kit.source(source), ...inputs }).field);
const VECTORS = { type: 'vec3f', background: [0, 0, 0] };

describe('FieldShape', () => {
  test.each([
    [{ shape: 'sphere', radius: 2.03, position: [5, -3, 0.01] }, sphere(2.03, [5, -3, 0.01])],
    [{ shape: 'box', size: [1, 2, 3], rotation: [0, 0, 90] }, (point) => boxDistance(point, [1, 0.5, 1.5])],
    [{ shape: 'torus', tubeRadius: 0.4 }, ([x, y, z]) => distance([distance([x, 0, z]) - 1, y, 0]) - 0.4],
  ])('gives the distances of %j', async (shape, exact) => {
    expectLevelSet(await gridFrom(({ set }) => ball(set, shape)), exact, 1e-4);
  });

  test('marks the inside of a ball that is wider than a node of the tree', async () => {
    const grid = await gridFrom(({ set }) => ball(set, { radius: 15, halfWidth: 1.5 }));
    expect([ORIGIN, [-14, 0, 0], [13, 13, 13]].map((point) => Math.sign(valueAt(grid, point)))).toEqual([
      -1, -1, 1,
    ]);
  });

  test("a fog holds the ball's volume, less half of what its edge fades", async () => {
    const grid = await gridFrom(({ set }) => ball(set, { kind: 'fog', radius: 2, density: 3 }));
    // The integral of 4πr² × min(1, (2 - r) / 0.3).
    expect(integral(grid) / ((3 * Math.PI * (2 ** 4 - 1.7 ** 4)) / 3 / 0.3)).toBeCloseTo(1, 2);
  });

  test('refuses at once a shape of too many voxels', async () => {
    await expect(gridFrom(({ set }) => ball(set, { radius: 1000, voxelSize: 0.001 }))).rejects.toThrow(
      /voxel size/,
    );
  });
});

describe('level sets', () => {
  test.each([0.75, -0.45])('FieldOffset moves the surface by %f', async (offset) => {
    expectLevelSet(await after('FieldOffset', { distance: offset }), sphere(1 + offset), 0.01);
  });

  test('FieldRenormalize mends values that a rule has scaled', async () => {
    const grid = await gridFrom(({ set }) => {
      const pass = set.add('VoxelPass', { field: ball(set) });
      set.add('SetVoxel', { voxel: pass.voxel, mode: 'multiply', scalar: 0.25 });
      return set.add('FieldRenormalize', { field: pass.field, halfWidth: 5 }).field;
    });
    expect(grid.tree.background[0]).toBeCloseTo(0.5);
    expectLevelSet(grid, sphere(1), 0.005);
  });

  test.each([
    ['union', (a, b) => Math.min(a, b)],
    ['intersection', (a, b) => Math.max(a, b)],
    ['difference', (a, b) => Math.max(a, -b)],
  ])('FieldBoolean gives the %s, whatever the voxels of B', async (operation, join) => {
    const grid = await gridFrom(({ set }) => {
      const b = ball(set, { position: [0.9, 0.2, 0], voxelSize: 0.07 });
      return set.add('FieldBoolean', { a: ball(set), b, operation }).field;
    });
    expectLevelSet(grid, (point) => join(sphere(1)(point), sphere(1, [0.9, 0.2, 0])(point)), 0.005);
  });

  test('FieldSmooth shrinks a ball by the variance over its radius', async () => {
    expectLevelSet(
      await after('FieldSmooth', { distance: 0.25 }, { radius: 2 }),
      sphere(2 - 0.25 ** 2 / 2),
      0.012,
    );
  });

  test('FieldTransform keeps true distances when it scales', async () => {
    const grid = await after('FieldTransform', {
      position: [1, 2, 3],
      rotation: [10, 20, 30],
      scale: [2, 2, 2],
    });
    expectLevelSet(grid, sphere(2, [1, 2, 3]), 0.01);
  });

  test('FieldClip closes the cut', async () => {
    const grid = await after('FieldClip', { position: [0, 500, 0], size: [1000, 1000, 1000] });
    expectLevelSet(grid, (point) => Math.max(sphere(1)(point), -point[1]), 1e-4);
  });

  test('FieldResample and FieldConvert keep the surface', async () => {
    expectLevelSet(await after('FieldResample', { voxelSize: 0.06 }), sphere(1), 0.005);
    const grid = await gridFrom(({ set }) => {
      const fog = set.add('FieldConvert', { field: ball(set), depth: 0.6 }).field;
      return set.add('FieldConvert', { field: fog, to: 'level set' }).field;
    });
    expectLevelSet(grid, sphere(0.7), 0.008);
  });

  test.each(['displace', 'add'])(
    'FieldNoise in the mode %s moves the surface within its amount',
    async (mode) => {
      const grid = await after('FieldNoise', { mode, amount: 0.2 });
      const strays = worst(activeVoxels(grid), ({ position, value }) =>
        Math.abs(value) < 0.05 ? Math.abs(sphere(1)(position)) : 0,
      );
      expect(strays).toBeGreaterThan(0.1);
      expect(strays).toBeLessThan(0.05 + 0.2 * Math.sqrt(3));
    },
  );

  test('a level set with a background of 0 and distances in voxels, as Blender writes, is mended first', async () => {
    const odd = [14, (point) => [10 * sphere(1)(point)], { gridClass: 'level set' }];
    expectLevelSet(await of('FieldClip', { size: [9, 9, 9] }, ...odd), sphere(1), 0.005);
    const fog = await of('FieldConvert', { depth: 0.3 }, ...odd);
    expect(integral(fog) / ((Math.PI * (1 - 0.7 ** 4)) / 3 / 0.3)).toBeCloseTo(1, 1.5);
  });

  test('a tool for level sets names a grid that is not one', async () => {
    await expect(after('FieldOffset', {}, { kind: 'fog' })).rejects.toThrow('"density" is not a level set');
    await expect(after('FieldOffset', { distance: 100 })).rejects.toThrow('the limit is 64');
    await expect(after('FieldSmooth', { grids: 'surfase' })).rejects.toThrow(/"surface"/);
  });
});

describe('fogs and vectors', () => {
  test('FieldSmooth spreads one voxel into a Gaussian', async () => {
    const grid = await of('FieldSmooth', { distance: 0.2 }, 0, () => [1]);
    const bell = (index) => exp(-(distance(index) ** 2) / 8) / (2 * Math.PI * 4) ** 1.5;
    expect(worst(activeVoxels(grid), ({ index, value }) => Math.abs(value - bell(index)))).toBeLessThan(1e-4);
    expect(integral(grid)).toBeCloseTo(0.001, 8);
  });

  test('FieldCombine works through tiles, and a number with a vector', async () => {
    const grid = await gridFrom(({ set, source }) => {
      const a = ball(set, { kind: 'fog', radius: 3, density: 2 });
      return set.add('FieldCombine', { a, b: source([3, (point) => point, VECTORS]), factorB: 10 }).field;
    });
    expect(valueAt(grid, [0.1, 0.2, -0.3], 1)).toBeCloseTo(4);
    expect([valueAt(grid, [1.2, 1.2, 0.4], 2), valueAt(grid, [4, 0, 0])]).toEqual([2, 0]);
  });

  test.each([0.04, 0.23])('FieldResample to %f keeps what a fog holds', async (voxelSize) => {
    const [before, resampled] = [
      await after('FieldGrids', {}, { kind: 'fog' }),
      await after('FieldResample', { voxelSize }, { kind: 'fog' }),
    ];
    expect(integral(resampled) / integral(before)).toBeCloseTo(1, 2);
  });

  test('FieldClip splits a fog without loss', async () => {
    const parts = [];
    for (const keep of ['inside', 'outside'])
      parts.push(
        await after(
          'FieldClip',
          { keep, position: [0, 2.05, 0], size: [9, 4, 9] },
          { kind: 'fog', radius: 2 },
        ),
      );
    expect(worst(activeVoxels(parts[1]), ({ position }) => position[1])).toBeCloseTo(0);
    expect(integral(parts[0]) + integral(parts[1])).toBeCloseTo(
      integral(await after('FieldGrids', {}, { kind: 'fog', radius: 2 })),
      4,
    );
  });

  test('FieldDilate grows octahedra and cubes, and erodes', async () => {
    const counts = [];
    for (const [reach, layers, corners] of [
      [0, 9, false],
      [0, 9, true],
      [12, -2, false],
    ]) {
      counts.push(countActive((await of('FieldDilate', { layers, corners }, reach, () => [1])).tree));
    }
    expect(counts).toEqual([(19 * (2 * 81 + 2 * 9 + 3)) / 3, 19 ** 3, 21 ** 3]);
  });

  test('FieldTransform turns vectors', async () => {
    const grid = await of('FieldTransform', { rotation: [0, 0, 90] }, 1, () => [1, 0, 0], VECTORS);
    expect(worst(activeVoxels(grid), ({ vector }) => distance(vector, [0, 1, 0]))).toBeLessThan(1e-6);
    expect(distance(worldFromIndex(grid.mapping, [1, 0, 0]), [0, 0.1, 0])).toBeLessThan(1e-6);
  });

  const SHEARED = {
    objectFromIndex: { x: [0.1, 0.02, 0], y: [0, 0.2, 0], z: [0.03, 0, 0.1], origin: [1, 0, 0] },
  };
  const swirl = ([x, y, z]) => [x * y, z * z, x + y * z];
  test.each([
    ['gradient', ([x, y, z]) => [x * x + y * z], {}, ([x, y, z]) => [2 * x, z, y]],
    ['curl', swirl, VECTORS, ([x, , z]) => [-z, -1, -x]],
    ['divergence', swirl, VECTORS, ([, y]) => [2 * y]],
  ])('the %s of a quadratic is exact, on sheared voxels', async (operation, values, kind, exact) => {
    const grid = await of('FieldDerivative', { operation }, 5, values, { ...kind, mapping: SHEARED });
    const inner = activeVoxels(grid).filter(({ index }) => index.every((part) => Math.abs(part) < 5));
    expect(worst(inner, ({ position, vector }) => distance(vector, exact(position)))).toBeLessThan(1e-4);
  });

  test('FieldAdvect turns a ball about an axis', async () => {
    const grid = await gridFrom(({ set, source }) => {
      const velocity = source([24, ([x, , z]) => [z, 0, -x], VECTORS]);
      return set.add('FieldAdvect', {
        field: ball(set, { position: [1, 0, 0], radius: 0.6 }),
        velocity,
        duration: Math.PI / 6,
      }).field;
    });
    expectLevelSet(grid, sphere(0.6, [Math.sqrt(3) / 2, 0, -0.5]), 0.015);
  });

  test('FieldCloud stays within its box and its density', async () => {
    const grid = await gridFrom(
      ({ set }) => set.add('FieldCloud', { position: ORIGIN, voxelSize: 0.15, density: 2 }).field,
    );
    expect(worst(activeVoxels(grid), ({ position }) => boxDistance(position, [3, 1.5, 2]))).toBeLessThan(0);
    expect(worst(activeVoxels(grid), ({ value }) => value)).toBe(2);
    expect(integral(grid)).toBeGreaterThan(10);
  });
});

test('FieldMerge and FieldGrids arrange grids by name', async () => {
  const grid = await gridFrom(({ set }) => {
    const [a, b, c] = [
      ['one', 1],
      ['two', 2],
      ['one', 0.5],
    ].map(([name, radius]) => ball(set, { name, radius }));
    const kept = set.add('FieldGrids', {
      field: set.add('FieldMerge', { a, b, c }).field,
      grids: 't*',
      action: 'remove',
    });
    return set.add('FieldGrids', { field: kept.field, action: 'rename', name: 'last' }).field;
  });
  expect(grid.name).toBe('last');
  expectLevelSet(grid, sphere(0.5), 1e-4);
});

test('with no name, a node takes the first grid that suits it', async () => {
  const grid = await gridFrom(({ set, source }) => {
    const field = source([1, () => [1, 1, 1], { ...VECTORS, name: 'Cd' }], [2, ([x]) => [3 * x]]);
    return set.add('FieldDerivative', { field }).field;
  });
  expect(valueAt(grid, ORIGIN)).toBeCloseTo(3);
});
