// Where the parts of a mesh overlap or touch, some of its faces are buried, and are no part of the surface.
import type { Machine } from '../../../memory/tasks.ts';
import type { Grid } from '../../grid.ts';
import { voxelProgram } from '../../kernels/program.ts';
import { Accessor } from '../../tree/accessor.ts';
import { LEAF, originOfEntry } from '../../tree/layout.ts';
import { halfWidthOf, sideOf, trimBand } from '../band.ts';
import { rebuild } from '../rebuild.ts';

/** In voxels. A voxel this near a flat surface has a neighbour on its other side, as 0.55 < 1 / √3. */
const NEAR = 0.55;

const STRIDES = [64, 8, 1];

/** Whether some voxel inside is near a face, and yet has no neighbour outside. */
function hasBuriedFaces({ tree, mapping }: Grid): boolean {
  const near = NEAR * sideOf(mapping);
  const accessor = new Accessor(tree);
  const isExposed = (leaf: number, values: Float32Array, entry: number): boolean => {
    for (const stride of STRIDES) {
      const place = (entry / stride) & 7;
      if ((place > 0 && values[entry - stride] > 0) || (place < 7 && values[entry + stride] > 0)) return true;
    }
    const [x, y, z] = originOfEntry(tree.heap, leaf, LEAF, entry);
    const isOutside = (i: number, j: number, k: number): boolean =>
      accessor.value(x + i, y + j, z + k)[0] > 0;
    return [-1, 1].some((side) => isOutside(side, 0, 0) || isOutside(0, side, 0) || isOutside(0, 0, side));
  };
  return tree.leaves().some((leaf) => {
    const values = tree.valuesOf(leaf) as Float32Array;
    for (let entry = 0; entry < LEAF.entries; entry++) {
      if (values[entry] < 0 && values[entry] > -near && !isExposed(leaf, values, entry)) return true;
    }
    return false;
  });
}

const deepen = voxelProgram<Grid>((voxel, job) => {
  const [own, outer] = [voxel.value.x, job.grid((grid) => grid).voxel(voxel.coordinates).x];
  voxel.set(own.greater(0).select(own, own.min(outer)));
});

/**
 * Mends, in place, the distances inside a solid that were measured to buried faces. Those outside are
 * right, so the surface a voxel further out is too, and the true depths are measured from that.
 */
export function removeBuriedFaces(machine: Machine, grid: Grid): Grid {
  if (!hasBuriedFaces(grid)) return grid;
  const level = Math.min(1, halfWidthOf(grid) / 2) * sideOf(grid.mapping);
  deepen(machine, grid, rebuild(machine, grid, { level, offset: -level }));
  return trimBand(machine, grid);
}
