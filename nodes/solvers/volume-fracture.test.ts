import fc from 'fast-check';
import { expect, test } from 'vitest';

import { mergeMeshes, splitParts, transformMesh } from '../../engine/geometry/combine.ts';
import { areaOf, volumeOf } from '../../engine/geometry/measure.ts';
import { boxMesh, planeMesh, sphereMesh, torusMesh } from '../../engine/geometry/primitives.ts';
import { isClosed } from '../../engine/geometry/testing/inspect.ts';
import { transformFrom } from '../../engine/geometry/transform.ts';
import { bakeShapes } from '../../engine/scene/bake.ts';
import { Step } from '../../engine/simulation/step.ts';
import { fracture } from '../../engine/solvers/fracture/fracture.ts';
import { turnedOver } from '../../engine/solvers/fracture/shell.ts';
import { solidsOf } from '../../engine/solvers/fracture/solids.ts';
import { distance, each, expectNear, mean, place, simulate } from '../testing/simulate.ts';
import { piecesIn, sum } from './testing/wreck.ts';

function cut(mesh, settings) {
  const warnings = [];
  const solids = solidsOf(mesh, { weldDistance: 1e-4, warn: (message) => warnings.push(message) });
  const interior = { materialId: 9, color: [1, 0, 0] };
  const defaults = {
    maxChunks: 12,
    density: 999,
    raster: 0,
    seed: 1,
    zSnap: 0,
    cellScale: [1, 1, 1],
    interior,
  };
  const chunks = fracture(solids, { ...defaults, ...settings });
  return { chunks, warnings, volume: sum(chunks.map(volumeOf)) };
}

const cube = boxMesh([1, 1, 1]);
const hollow = mergeMeshes([sphereMesh(1, 12), turnedOver(boxMesh([0.8, 0.8, 0.8]))]);

test('chunks are closed, as many as asked for, and sum to the whole', () => {
  const meshes = fc.constantFrom(cube, torusMesh(1, 0.35, 12), hollow);
  fc.assert(
    fc.property(meshes, fc.integer({ min: 2, max: 30 }), fc.nat(), (mesh, maxChunks, seed) => {
      const { chunks, volume } = cut(mesh, { maxChunks, seed });
      expect([chunks.length, chunks.every(isClosed), chunks.every((chunk) => volumeOf(chunk) > 0)]).toEqual([
        maxChunks,
        true,
        true,
      ]);
      expectNear(volume / volumeOf(mesh), 1, 1e-5);
    }),
    { seed: 8, numRuns: 15 },
  );
});

test('outer faces keep their material and UVs', () => {
  const uvs = cube.positions.filter((_, at) => at % 3 < 2);
  const { chunks } = cut({ ...cube, uvSets: [uvs], materialIds: new Uint32Array(12).fill(4) });
  const outer = chunks.map((mesh) => ({
    ...mesh,
    triangles: mesh.triangles.filter((_, at) => mesh.materialIds[Math.floor(at / 3)] === 4),
  }));
  expectNear(sum(outer.map(areaOf)), 6);
  for (const { triangles, positions, uvSets } of outer)
    for (const vertex of triangles)
      expectNear(
        [...uvSets[0].subarray(2 * vertex, 2 * vertex + 2)],
        [...positions.subarray(3 * vertex, 3 * vertex + 2)],
      );
});

test('raster and density lower the count, and scale stretches the cells', () => {
  expect(cut(cube, { maxChunks: 200, density: 7 }).chunks).toHaveLength(7);
  expect(cut(cube, { maxChunks: 200, raster: 0.6 }).chunks.length).toBeLessThan(15);
  const extent =
    (axis) =>
    ({ positions }) => {
      const along = positions.filter((_, at) => at % 3 === axis);
      return Math.max(...along) - Math.min(...along);
    };
  const { chunks } = cut(cube, { maxChunks: 60, cellScale: [1, 6, 1] });
  expect(mean(chunks.map(extent(1))) / mean(chunks.map(extent(0)))).toBeGreaterThan(2.5);
});

test('bad meshes are mended, with a warning where that is a guess', () => {
  const moved = transformMesh(cube, transformFrom([0.5, 0.2, 0], [0, 0, 0, 1], [1, 1, 1]));
  const cases = [
    [turnedOver(cube), 1, []],
    [{ ...cube, positions: cube.positions.map((value, at) => value + 1e-7 * at) }, 1, []],
    [mergeMeshes([cube, moved]), 2, []],
    [
      {
        ...cube,
        triangles: cube.triangles.subarray(6),
        parts: [{ name: 'bin', firstTriangle: 0, triangleCount: 10 }],
      },
      1,
      [/"bin".*capped/],
    ],
    [planeMesh(2, 2, 2), 0.08, [/becomes a shell 0.02 thick/]],
  ];
  for (const [mesh, whole, expected] of cases) {
    const { chunks, volume, warnings } = cut(mesh);
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
    expect(chunks.every(isClosed)).toBe(true);
    expectNear(volume, whole, 1e-3);
  }
});

test('a vast ZSnap does not make each chunk the whole', () => {
  const { chunks, volume } = cut(cube, { maxChunks: 25, zSnap: 5 });
  expect(chunks).toHaveLength(25);
  expectNear(volume, 1, 0.03);
});

test('an element that is smaller than the weld distance is kept', () => {
  const speck = transformMesh(planeMesh(1e-4, 1e-4, 1), transformFrom([0, 5, 0], [0, 0, 0, 1], [1, 1, 1]));
  const solids = solidsOf(mergeMeshes([planeMesh(2, 2, 1), speck]), { weldDistance: 0.01, warn() {} });
  expect(solids.map(({ positions }) => Math.round(Math.abs(positions[1])))).toEqual([0, 5]);
});

test("the node's warnings give the mesh's own numbers, and tell of a shape with no area", async () => {
  const warningFor = async (width) => {
    const simulation = await simulate(1, (set, graph) => {
      graph.object('sheet', 'Plane', { width, depth: 40 });
      set.add('ObjToParticle', { objects: ['sheet'], group: 'a' });
      set.add('VolumeFracture', { particle: each(set, 'a'), group: 'b', maxChunks: 2 });
    });
    return simulation.warnings[0].message;
  };
  expect(await warningFor(10)).toContain('a shell 0.4 thick');
  expect(await warningFor(0)).toContain('no area');
});

const crate = (set, inputs) => {
  const particle = place(set, 'a', {
    position: [5, 0, 0],
    size: 2,
    direction: [0, 0, 1],
    speed: 3,
    spreadAngle: 0,
  });
  set.add('StdShape', { particle });
  set.add('Scale', { particle, scale: [2, 1, 1] });
  set.add('VolumeFracture', { particle: each(set, 'a'), group: 'a', ...inputs });
};

test("the node shares out a particle's volume and mass, for as many generations as it is told", async () => {
  const pieces = piecesIn(await simulate(10, (set) => crate(set, { maxChunks: 5, generations: 2 })));
  expect(pieces).toHaveLength(25);
  expectNear([sum(pieces.map(({ volume }) => volume)), sum(pieces.map(({ mass }) => mass))], [16, 1], 1e-4);
  expectNear(
    [0, 1, 2].map((axis) => sum(pieces.map(({ mass, position }) => mass * position[axis]))),
    [5, 0, 1],
    1e-4,
  );
});

test('chunks are smaller round an impact', async () => {
  const impact = [7, 0, 0];
  const pieces = piecesIn(await simulate(1, (set) => crate(set, { maxChunks: 60, impact, focus: 1 })));
  expect(pieces.filter(({ position }) => distance(position, impact) < 1.5).length).toBeGreaterThan(30);
});

test("baked chunks have the particle's colour outside, and the interior's on their cuts", async () => {
  const simulation = await simulate(1, (set) => {
    crate(set, { maxChunks: 3, interiorColor: '#00ff00' });
    set.add('Color', { particle: each(set, 'a'), color: '#ff0000' });
  });
  const { machine, plan, world } = simulation.timeline.simulator;
  const { colors, attributes } = bakeShapes(
    new Step(machine, plan, world, 1, 0),
    world.particles.group('a'),
    true,
  );
  const found = Array.from({ length: colors.length / 3 }, (_, vertex) =>
    colors.subarray(3 * vertex, 3 * vertex + 3).join(),
  );
  expect([[...new Set(found)].sort(), attributes]).toEqual([['0,1,0', '1,0,0'], undefined]);
});

test('baked chunks have two faces on each edge, though their slivers round to lines', async () => {
  const simulation = await simulate(1, (set) => {
    const particle = place(set, 'a', { position: [900, 900, 900], size: 1 });
    set.add('StdShape', { particle, shape: 'sphere' });
    set.add('VolumeFracture', { particle: each(set, 'a'), group: 'a', maxChunks: 40 });
  });
  const { machine, plan, world } = simulation.timeline.simulator;
  const baked = bakeShapes(new Step(machine, plan, world, 1, 0), world.particles.group('a'), true);
  expect([...splitParts(baked)].map(isClosed)).toEqual(new Array(40).fill(true));
});

test('a particle with no shape is left, with a warning', async () => {
  const simulation = await simulate(1, (set) =>
    set.add('VolumeFracture', { particle: place(set, 'a'), group: 'b' }),
  );
  expect([simulation.group('a').count, simulation.warnings[0].message]).toEqual([
    1,
    expect.stringContaining('no solid shape'),
  ]);
});

test('an object that ObjToParticle replaces is no longer drawn', async () => {
  const simulation = await simulate(2, (set, graph) => {
    for (const id of ['kept', 'gone']) {
      graph.object(id, 'Box');
      set.add('ObjToParticle', { objects: [id], replace: id === 'gone' });
    }
  });
  expect(simulation.displayFrame().replaced).toEqual(['gone']);
});
