import { Affine } from '../../kernel/library/affine.ts';
import { Vector } from '../../kernel/library/vector.ts';
import type { Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import { asFloats, type Grid } from '../grid.ts';
import { voxelPrograms } from '../kernels/program.ts';
import { convertTree } from '../tree/convert.ts';
import { prune, voxelize } from '../tree/prune.ts';

export const DERIVATIVES = ['gradient', 'curl', 'divergence'] as const;
export type Derivative = (typeof DERIVATIVES)[number];

const differentiate = voxelPrograms<`${Derivative} ${boolean}`, Grid>((variant, voxel, job) => {
  const [kind, isStaggered] = [variant.split(' ')[0], variant.endsWith('true')];
  const source = job.grid((grid) => grid);
  // A staggered grid has values half a voxel either way, which makes its divergence exact.
  const step = isStaggered ? 0.5 : 1;
  const [values, places] = [0, 1].map((what) =>
    [0, 1, 2].map((axis) => {
      const [after, before] = [step, -step].map((side) => {
        const index = voxel.index.map((part, along) => part.add(along === axis ? side : 0));
        if (what === 1) return source.worldFromIndex(index);
        return isStaggered
          ? source.atIndex(index, 'linear')
          : source.voxel(voxel.coordinates.map((part, along) => part.add(along === axis ? side : 0)));
      });
      return after.subtract(before);
    }),
  );
  // The chain rule: each of these is the change of the value along one of the world's axes.
  const indexFromWorld = new Affine(places[0], places[1], places[2], places[0]).inverse();
  const changes = new Affine(values[0], values[1], values[2], values[0]);
  const [x, y, z] = [indexFromWorld.x, indexFromWorld.y, indexFromWorld.z].map((axis) =>
    changes.direction(axis),
  );
  const results: Record<string, Vector> = {
    gradient: new Vector(x.x, y.x, z.x),
    curl: new Vector(y.z.subtract(z.y), z.x.subtract(x.z), x.y.subtract(y.x)),
    divergence: Vector.splat(x.x.add(y.y).add(z.z)),
  };
  job.kernel.when(voxel.wasActive, () => voxel.set(results[kind]));
});

/** By central differences, for each metre, at the grid's active voxels. */
export function derivative(machine: Machine, grid: Grid, kind: Derivative): Grid {
  const needsVectors = kind !== 'gradient';
  if (needsVectors !== (grid.tree.components === 3)) {
    throw new SpindriftError(
      `The ${kind} needs a grid of ${needsVectors ? 'vectors' : 'numbers'}, and "${grid.name}" is not one.`,
    );
  }
  const tree = convertTree(grid.tree, kind === 'divergence' ? 'float' : 'vec3f', [0]);
  const target: Grid = { name: kind, gridClass: 'unknown', mapping: grid.mapping, tree };
  voxelize(tree);
  differentiate(`${kind} ${grid.gridClass === 'staggered'}`)(machine, target, asFloats(grid));
  prune(tree);
  return target;
}
