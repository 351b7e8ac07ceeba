import fc from 'fast-check';
import { DataUtils } from 'three';
import { expect, test } from 'vitest';

import { uniformMapping } from '../../../engine/volume/mapping.ts';
import { forEachIn, gridOf, machine, worst } from '../../../engine/volume/testing/grids.ts';
import { Accessor } from '../../../engine/volume/tree/accessor.ts';
import { packTree } from '../../../engine/volume/tree/packed.ts';
import { activeBox } from '../../../engine/volume/tree/survey.ts';
import { Tree } from '../../../engine/volume/tree/tree.ts';
import { VDBGrid } from '../vdb/grids.ts';
import { buildAtlas, SLOT_SIDE } from './atlas.ts';
import { contourOf } from './contour.ts';
import { activeExtentOf } from './extent.ts';
import { gatherBricks } from './gather.ts';
import { latticeOf } from './lattice.ts';
import { finish } from './work.ts';

const coordinate = fc.integer({ min: -20, max: 20 });
const edits = fc.array(
  fc.tuple(coordinate, coordinate, coordinate, fc.integer({ min: 1, max: 9 }), fc.boolean()),
  {
    minLength: 1,
    maxLength: 30,
  },
);

/** Each edit sets a voxel, or the tile that holds it. */
function treeOf(list, type = 'float') {
  const tree = Tree.create(machine.heap, type);
  for (const [x, y, z, value, isTile] of list) {
    if (isTile) tree.setTile({ level: 1, origin: [x & ~7, y & ~7, z & ~7], value: [value], active: true });
    else new Accessor(tree).set(x, y, z, value);
  }
  return tree;
}

/** As the shader finds it: by the table, in the slot of a given cell. */
function texelAt(bricks, { table, texels, size }, cell, within) {
  const entry = table.subarray(4 * bricks.cellAt(...cell));
  if (entry[3] === 0) return 0;
  const [x, y, z] = within.map((part, axis) => entry[axis] * SLOT_SIDE + part);
  return DataUtils.fromHalfFloat(texels[x + size[0] * (y + size[1] * z)]);
}

test('every slot of the atlas, with its apron, holds what the tree does', () => {
  const property = fc.property(edits, fc.constantFrom('float', 'int64'), (list, type) => {
    const tree = treeOf(list, type);
    const packed = packTree(tree);
    const accessor = new Accessor(tree);
    const bricks = finish(gatherBricks(packed, Infinity));
    const atlas = finish(buildAtlas(bricks, 2, 1));
    let wrong = 0;
    forEachIn(
      [0, 0, 0],
      bricks.size.map((count) => count - 1),
      (...cell) =>
        forEachIn([0, 0, 0], [8, 8, 8], (...within) => {
          const index = bricks.indexAt(within.map((part, axis) => 8 * cell[axis] + part));
          if (2 * texelAt(bricks, atlas, cell, within) !== accessor.get(...index)) wrong++;
        }),
    );
    expect(wrong).toBe(0);
    expect(activeExtentOf(packed)).toEqual(activeBox(tree));
    const grid = new VDBGrid({ name: '', gridClass: 'unknown', mapping: uniformMapping(2), tree: packed });
    for (const [x, y, z] of list) {
      expect(grid.getValue({ x: 2 * x + 0.9, y: 2 * y - 0.9, z: 2 * z })).toBe(accessor.get(x, y, z));
      expect(grid.getValue({ x: 2 * y, y: 2 * z, z: 2 * x })).toBe(accessor.get(y, z, x));
    }
  });
  fc.assert(property, { numRuns: 8, seed: 5 });
});

test('a tree that is over budget is averaged', () => {
  const property = fc.property(edits, (list) => {
    const tree = treeOf([
      ...list,
      ...[-17, -9, -1, 7, 15].flatMap((x) => [
        [x, 0, 0, 1],
        [x, 8, 0, 2],
      ]),
    ]);
    const bricks = finish(gatherBricks(packTree(tree), 8));
    const { stride, origin } = bricks;
    expect(stride).toBeGreaterThan(1);
    const accessor = new Accessor(tree);
    for (const edit of list) {
      const place = origin.map((first, axis) => Math.floor((edit[axis] - first) / stride));
      const min = place.map((part, axis) => origin[axis] + part * stride);
      let sum = 0;
      forEachIn(
        min,
        min.map((first) => first + stride - 1),
        (...index) => (sum += accessor.get(...index)),
      );
      expect(bricks.voxel(...place)).toBeCloseTo(sum / stride ** 3, 4);
    }
  });
  fc.assert(property, { numRuns: 20, seed: 5 });
});

test('a vast tile and voxels far apart take little room', () => {
  const tree = treeOf([[2e9, -2e9, 2e9, 1]]);
  expect(finish(gatherBricks(packTree(tree), 1000)).table.length).toBe(27);
  tree.setTile({ level: 3, origin: [0, 0, 0], value: [3], active: true });
  const packed = packTree(tree);
  const bricks = finish(gatherBricks(packed, 1000));
  expect(bricks.table.length).toBeLessThanOrEqual(2 ** 22);
  expect(finish(buildAtlas(bricks, 1, 1)).texels.length).toBeLessThan(1e5);
  const { indices, spacing } = finish(latticeOf(packed, 1000));
  expect(indices.filter(([x]) => x < 4096).length).toBe(Math.ceil(4096 / spacing) ** 3);
});

test("a sphere's contour lies on it, faces out, and encloses its volume", () => {
  const grid = gridOf(16, (_, index) => Math.hypot(...index) - 12.3, { background: [9] });
  const bricks = finish(gatherBricks(packTree(grid.tree), Infinity));
  const { positions, normals, triangles } = finish(contourOf(bricks, 0, 1));
  const pointAt = (vertex) => bricks.indexAt([...positions.subarray(3 * vertex, 3 * vertex + 3)]);
  expect(worst([...triangles], (vertex) => Math.abs(Math.hypot(...pointAt(vertex)) - 12.3))).toBeLessThan(
    0.05,
  );
  const lean = (vertex) => {
    const normal = normals.subarray(3 * vertex, 3 * vertex + 3);
    return (
      1 -
      pointAt(vertex).reduce((sum, part, axis) => sum + part * normal[axis], 0) / 12.3 / Math.hypot(...normal)
    );
  };
  expect(worst([...triangles], lean)).toBeLessThan(0.01);
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => pointAt(triangles[at + corner]));
    for (let axis = 0; axis < 3; axis++)
      volume +=
        (a[axis] * (b[(axis + 1) % 3] * c[(axis + 2) % 3] - b[(axis + 2) % 3] * c[(axis + 1) % 3])) / 6;
  }
  expect(volume / ((4 / 3) * Math.PI * 12.3 ** 3)).toBeCloseTo(0.995, 2);
});
