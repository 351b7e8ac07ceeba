import type { Machine } from '../../memory/tasks.ts';
import { asFloats, type Grid } from '../grid.ts';
import { voxelProgram } from '../kernels/program.ts';
import { prune } from '../tree/prune.ts';
import { Tree } from '../tree/tree.ts';
import { requireLevelSet } from './band.ts';
import { asRegular } from './rebuild.ts';
import { LeafSet } from './topology.ts';

const fade = voxelProgram<{ source: Grid; depth: number; density: number }>((voxel, job) => {
  const distance = job.grid(({ source }) => source).voxel(voxel.coordinates).x;
  const share = distance
    .negate()
    .divide(job.float(({ depth }) => depth))
    .clamp(0, 1);
  voxel.set(share.multiply(job.float(({ density }) => density)));
  voxel.setActive(share.greater(0));
});

/** A fog that fills a level set. It rises from nothing at the surface to its density at a depth, at most the band's. */
export function levelSetToFog(machine: Machine, grid: Grid, density = 1, depth = Infinity): Grid {
  requireLevelSet(grid);
  const source = asFloats(asRegular(machine, grid));
  const tree = Tree.create(machine.heap, 'float');
  const fog: Grid = { name: grid.name, gridClass: 'fog volume', mapping: source.mapping, tree };
  for (const tile of source.tree.tiles())
    if (tile.value[0] < 0) tree.setTile({ ...tile, value: [density], active: true });
  fade(
    machine,
    fog,
    { source, density, depth: Math.min(depth, Number(source.tree.background[0])) },
    LeafSet.of(source.tree).touchIn(tree),
  );
  prune(tree);
  return fog;
}
