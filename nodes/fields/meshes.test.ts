import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closeShell } from '../../engine/geometry/closing.ts';
import { writePlyMesh } from '../../engine/formats/ply/write-mesh.ts';
import { cross, dot } from '../../engine/math/vector.ts';
import { uniformMapping } from '../../engine/volume/mapping.ts';
import { gridOf, machine, worst } from '../../engine/volume/testing/grids.ts';
import { contour } from '../../engine/volume/tools/meshing/contour.ts';
import { solidLevelSet } from '../../engine/volume/tools/voxelizing/level-set.ts';
import { Accessor } from '../../engine/volume/tree/accessor.ts';
import { distance } from '../testing/simulate.ts';
import { withFields } from './testing/fields.ts';
import { boxDistance, expectLevelSet, gridFrom, valueAt } from './testing/measure.ts';

const pointsOf = (values) =>
  Array.from({ length: values.length / 3 }, (_, at) => [...values.subarray(3 * at, 3 * at + 3)]);

function volumeOf({ positions, triangles }) {
  const points = pointsOf(positions);
  return pointsOf(triangles).reduce(
    (sum, [a, b, c]) => sum + dot(points[a], cross(points[b], points[c])) / 6,
    0,
  );
}

/** Each edge must be walked just once each way. */
function expectClosed({ triangles }) {
  const edges = pointsOf(triangles).flatMap(([a, b, c]) => [
    [a, b],
    [b, c],
    [c, a],
  ]);
  const known = new Set(edges.map(String));
  expect(known.size).toBe(edges.length);
  expect(edges.filter(([from, to]) => !known.has(`${to},${from}`))).toEqual([]);
}

/** A cube about the origin, whose faces lie exactly on voxel centres. The top is its last face. */
function cube(faces = 6) {
  const positions = Float32Array.from(
    [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => [1, 2, 4].map((bit) => (corner & bit ? 1 : -1))),
  );
  const quads = [
    [0, 4, 6, 2],
    [1, 3, 7, 5],
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
  ];
  return {
    positions,
    triangles: Uint32Array.from(quads.slice(0, faces).flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
  };
}

const turnedOver = (shell, isTurned) => ({
  ...shell,
  triangles: shell.triangles.map((vertex, at, all) =>
    isTurned(Math.floor(at / 3)) ? all[at + 2 - 2 * (at % 3)] : vertex,
  ),
});

test.each([
  ['whole', cube()],
  ['with no top', cube(5)],
  ['inside out', turnedOver(cube(), () => true)],
  ['with some faces turned over', turnedOver(cube(), (triangle) => triangle % 3 === 0)],
])('a cube %s gives exact distances', (_, shell) => {
  expectLevelSet(
    solidLevelSet(machine, closeShell(shell), uniformMapping(0.125), 3),
    (point) => boxDistance(point, [1, 1, 1]),
    1e-5,
  );
});

test('MeshToField follows an object', async () => {
  const build = ({ set, graph }) => {
    graph.object('box', 'Box', { size: [2, 4, 1], position: [0.33, 0, 0], rotation: [0, 0, 90] });
    return set.add('MeshToField', { objects: ['box'] }).field;
  };
  expectLevelSet(await gridFrom(build), ([x, y, z]) => boxDistance([x - 0.33, y, z], [2, 1, 0.5]), 1e-5);
});

test.each([1, 2])('boxes %i apart, which overlap or touch, are solid throughout', async (apart) => {
  const grid = await gridFrom(({ set, graph }) => {
    graph.object('one', 'Box', { size: [2, 2, 2], position: [0, 0, 0] });
    graph.object('two', 'Box', { size: [2, 2, 2], position: [apart, 0, 0] });
    return set.add('MeshToField', { objects: ['one', 'two'], voxelSize: 0.1 }).field;
  });
  expectLevelSet(grid, ([x, y, z]) => boxDistance([x - apart / 2, y, z], [1 + apart / 2, 1, 1]), 0.025);
  expect(valueAt(grid, [1, 0, 0])).toBeCloseTo(-0.3);
});

test('a sheet becomes a skin, and says so if it was to be solid', async () => {
  const sheet =
    (inputs) =>
    ({ set, graph, keep }) => {
      graph.object('sheet', 'Disc', { radius: 1, segments: 256, position: [0, 0, 0] });
      keep(set.add('MeshToField', { objects: ['sheet'], ...inputs }).field);
    };
  const from = ([x, y, z]) => Math.hypot(Math.max(0, Math.hypot(x, z) - 1), y);
  expectLevelSet(
    (await withFields(1, sheet({ fill: 'skin', thickness: 0.3 }))).last[0],
    (point) => from(point) - 0.15,
    1e-3,
  );
  const { last, simulation } = await withFields(1, sheet({}));
  expectLevelSet(last[0], (point) => from(point) - 0.05, 1e-3);
  expect(simulation.warnings.map(({ message }) => message).join()).toMatch(/encloses nothing/);
});

test('FieldToMesh gives a closed ball, with normals, colours and attributes', async () => {
  const mesh = await gridFrom(({ set, source }) => {
    const a = set.add('FieldShape', { position: [0, 0, 0], voxelSize: 0.1 }).field;
    const b = source(
      [12, ([x]) => [2 * x], { name: 'heat' }],
      [12, (point) => point, { name: 'x', type: 'vec3f', background: [0, 0, 0] }],
    );
    return set.add('FieldToMesh', {
      field: set.add('FieldMerge', { a, b }).field,
      attributes: 'heat x',
      colorGrid: 'x',
    }).mesh;
  });
  expectClosed(mesh);
  expect(volumeOf(mesh) / ((4 * Math.PI) / 3)).toBeCloseTo(1, 1.8);
  const [points, normals, colors] = [mesh.positions, mesh.normals, mesh.colors].map(pointsOf);
  const vertices = [...points.keys()];
  expect(worst(points, (point) => Math.abs(distance(point) - 1))).toBeLessThan(0.003);
  expect(worst(vertices, (at) => distance(normals[at], points[at]))).toBeLessThan(0.1);
  expect(
    worst(
      vertices,
      (at) => distance(colors[at], points[at]) + Math.abs(mesh.attributes[0].values[at] - 2 * points[at][0]),
    ),
  ).toBeLessThan(1e-5);
  expect(Buffer.from(writePlyMesh(mesh).next().value).toString()).toContain(
    'float heat\nproperty float x_x\nproperty float x_y',
  );
});

test('a mesh of more blocks than one batch holds is whole', () => {
  // A voxel at a leaf's corner gives an octahedron with a face in each of eight blocks.
  const grid = gridOf(0, () => undefined);
  const accessor = new Accessor(grid.tree);
  for (let speck = 0; speck < 700; speck++)
    accessor.set(16 * (speck % 30), 16 * Math.floor(speck / 30), 0, [1]);
  const mesh = contour(machine, { ...grid, mapping: uniformMapping(1) }, 0.5);
  grid.tree.free();
  expectClosed(mesh);
  expect([mesh.triangles.length / 3, volumeOf(mesh)]).toEqual([8 * 700, expect.closeTo(700 / 6, 6)]);
});

test('the mesh of any values at all is closed, and faces outwards', () => {
  const values = fc.array(fc.oneof(fc.constantFrom(0, 0.5, 1), fc.float({ min: 0, max: 1, noNaN: true })), {
    minLength: 125,
    maxLength: 125,
  });
  fc.assert(
    fc.property(values, (list) => {
      const grid = gridOf(2, (_, [x, y, z]) => [
        x === 0 && y === 0 && z === 0 ? 1 : list[25 * x + 5 * y + z + 62],
      ]);
      const mesh = contour(machine, grid, 0.5);
      grid.tree.free();
      expectClosed(mesh);
      expect(volumeOf(mesh)).toBeGreaterThan(0);
    }),
    { seed: 5, numRuns: 150 },
  );
});

test.each([
  [0.1, 0.5],
  [0.5, 0.1],
])(
  'with an adaptivity of %d, a ball has under %d of its triangles, and keeps its shape',
  async (adaptivity, share) => {
    const [fine, coarse] = await Promise.all(
      [0, adaptivity].map((value) =>
        gridFrom(({ set }) => {
          const { field } = set.add('FieldShape', { position: [0, 0, 0], voxelSize: 0.05 });
          return set.add('FieldToMesh', { field, adaptivity: value }).mesh;
        }),
      ),
    );
    expectClosed(coarse);
    expect(coarse.triangles.length / fine.triangles.length).toBeLessThan(share);
    const points = pointsOf(coarse.positions);
    const middleOf = (corners) =>
      [0, 1, 2].map((axis) => corners.reduce((sum, at) => sum + points[at][axis], 0) / 3);
    expect(worst(pointsOf(coarse.triangles), (corners) => 1 - distance(middleOf(corners)))).toBeLessThan(
      2 * adaptivity * 0.05,
    );
  },
);
