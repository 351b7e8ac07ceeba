import { expect } from 'vitest';
import { indexFromWorld, voxelSizeOf, worldFromIndex } from '../../../engine/volume/mapping.ts';
import { activeVoxels, forEachIn, worst } from '../../../engine/volume/testing/grids.ts';
import { Accessor } from '../../../engine/volume/tree/accessor.ts';
import { activeBox, activeTiles, voxelsIn } from '../../../engine/volume/tree/survey.ts';
import { distance } from '../../testing/simulate.ts';
import { withFields } from './fields.ts';

export function boxDistance(point, halves) {
  const beyond = point.map((part, axis) => Math.abs(part) - halves[axis]);
  return distance(beyond.map((part) => Math.max(part, 0))) + Math.min(0, Math.max(...beyond));
}

/** The one grid, or the mesh, on the wire that `build` gives. */
export async function gridFrom(build) {
  const { last } = await withFields(1, (kit) => kit.keep(build(kit)));
  if (!Array.isArray(last)) return last;
  expect(last).toHaveLength(1);
  return last[0];
}

export function valueAt({ tree, mapping }, point, component = 0) {
  return new Accessor(tree).value(...indexFromWorld(mapping, point).map(Math.round))[component];
}

export function integral(grid) {
  const inLeaves = activeVoxels(grid).reduce((sum, { value }) => sum + value, 0);
  const inTiles = activeTiles(grid.tree).reduce((sum, tile) => sum + tile.value[0] * voxelsIn(tile), 0);
  return voxelSizeOf(grid.mapping).reduce((product, side) => product * side, inLeaves + inTiles);
}

/** Every voxel in and around the band, active or not, must hold the exact distance, cut off at the band. */
export function expectLevelSet({ tree, mapping, gridClass }, exact, tolerance) {
  expect(gridClass).toBe('level set');
  const { min, max } = activeBox(tree);
  const [accessor, [limit], errors] = [new Accessor(tree), tree.background, []];
  forEachIn(
    min.map((part) => part - 3),
    max.map((part) => part + 3),
    (x, y, z) => {
      const wanted = Math.max(-limit, Math.min(limit, exact(worldFromIndex(mapping, [x, y, z]))));
      errors.push(Math.abs(accessor.value(x, y, z)[0] - wanted));
    },
  );
  expect(worst(errors, (error) => error)).toBeLessThan(tolerance);
}
