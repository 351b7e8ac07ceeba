// Particles into a grid. Each leaf gathers its own particles, in their order, so no two threads write one
// voxel and the sums are the same on any number of them.
import { Bins } from '../../memory/bins.ts';
import { withArena } from '../../memory/heap.ts';
import { defineTask, type Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import type { Grid } from '../grid.ts';
import { uniformMapping } from '../mapping.ts';
import { LEAF, NODE, originOf } from '../tree/layout.ts';
import { prune } from '../tree/prune.ts';
import { checkLeafCount, Tree } from '../tree/tree.ts';
import { checkReach, LeafSet } from './topology.ts';

export const SPLAT_MODES = ['sum', 'amount', 'average'] as const;

/** Numbers for each particle: its place and radius in metres, and then three of its value. */
export const SPLAT_SIZE = 7;

/** In voxels. A smaller particle could fall between them. */
const SMALLEST_RADIUS = 1.5;

/** The integral of the weight (1 - q²)² over the ball of radius 1. */
const WEIGHT_VOLUME = (32 * Math.PI) / 105;

const LEAVES_A_CHUNK = 16;

/** Visits of a particle to a leaf. */
const MOST_VISITS = 2 ** 27;

type Job = Record<'tree' | 'leaves' | 'count' | 'starts' | 'items' | 'splats', number> & {
  averages: boolean;
};

const gatherSplats = defineTask<Job>('volume.splat', (job, { heap }) => {
  const { components } = new Tree(heap, job.tree);
  const { f32, i32, u8 } = heap;
  const weights = new Float64Array(LEAF.entries);
  const sums = new Float64Array(components * LEAF.entries);

  const addSplat = (at: number, origin: readonly number[]): void => {
    const [x, y, z, radius] = [
      f32[at] - origin[0],
      f32[at + 1] - origin[1],
      f32[at + 2] - origin[2],
      f32[at + 3],
    ];
    const inverse = 1 / (radius * radius);
    for (let i = Math.max(0, Math.ceil(x - radius)); i < 8 && i <= x + radius; i++) {
      for (let j = Math.max(0, Math.ceil(y - radius)); j < 8 && j <= y + radius; j++) {
        const room = 1 - ((i - x) * (i - x) + (j - y) * (j - y)) * inverse;
        for (let k = Math.max(0, Math.ceil(z - radius)); room > 0 && k < 8 && k <= z + radius; k++) {
          const left = room - (k - z) * (k - z) * inverse;
          if (left <= 0) continue;
          const entry = (i << 6) | (j << 3) | k;
          weights[entry] += left * left;
          for (let part = 0; part < components; part++)
            sums[part * LEAF.entries + entry] += left * left * f32[at + 4 + part];
        }
      }
    }
  };

  return (chunk) => {
    for (
      let index = chunk * LEAVES_A_CHUNK;
      index < Math.min(job.count, (chunk + 1) * LEAVES_A_CHUNK);
      index++
    ) {
      const leaf = i32[job.leaves / 4 + index] >>> 0;
      const origin = originOf(heap, leaf);
      weights.fill(0);
      sums.fill(0);
      for (let item = i32[job.starts / 4 + index]; item < i32[job.starts / 4 + index + 1]; item++) {
        addSplat(job.splats / 4 + SPLAT_SIZE * i32[job.items / 4 + item], origin);
      }
      for (let at = 0; at < sums.length; at++) {
        const entry = at % LEAF.entries;
        if (weights[entry] === 0) continue;
        u8[leaf + NODE.mask + (entry >> 3)] |= 1 << (entry & 7);
        f32[(leaf + LEAF.values) / 4 + at] = job.averages ? sums[at] / weights[entry] : sums[at];
      }
    }
  };
});

/**
 * Each particle is a soft ball with its value at the centre. `sum` adds them up, `amount` spreads each
 * value over its ball so that the grid's integral is their total, and `average` gives their weighted mean.
 * It overwrites `splats`, and leaves out those that are not finite.
 */
export function splat(
  machine: Machine,
  splats: Float32Array,
  components: number,
  voxelSize: number,
  mode: (typeof SPLAT_MODES)[number],
): Grid {
  const [set, bins] = [new LeafSet(), new Bins()];
  for (let at = 0; at < splats.length; at += SPLAT_SIZE) {
    if (
      !Number.isFinite(
        splats[at] +
          splats[at + 1] +
          splats[at + 2] +
          splats[at + 3] +
          splats[at + 4] +
          splats[at + 5] +
          splats[at + 6],
      )
    )
      continue;
    const metres = Math.max(splats[at + 3], SMALLEST_RADIUS * voxelSize);
    const factor = mode === 'amount' ? 1 / (WEIGHT_VOLUME * metres * metres * metres) : 1;
    splats[at + 3] = metres;
    for (let part = 0; part < SPLAT_SIZE; part++) splats[at + part] *= part < 4 ? 1 / voxelSize : factor;
    const [x, y, z, radius] = [splats[at], splats[at + 1], splats[at + 2], splats[at + 3]];
    checkReach(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) + radius);
    checkLeafCount(Math.max(set.count, (radius * radius * radius) / 64));
    if (bins.size > MOST_VISITS)
      throw new SpindriftError(
        'These particles cover too many voxels between them. Use a smaller radius or a larger voxel size.',
      );
    for (let i = Math.ceil(x - radius) & -8; i <= x + radius; i += 8) {
      for (let j = Math.ceil(y - radius) & -8; j <= y + radius; j += 8) {
        for (let k = Math.ceil(z - radius) & -8; k <= z + radius; k += 8)
          bins.add(set.add(i, j, k), at / SPLAT_SIZE);
      }
    }
  }
  const tree = Tree.create(machine.heap, components === 3 ? 'vec3f' : 'float');
  withArena(machine.heap, (arena) => {
    const sorted = bins.sorted(set.count);
    const [leaves, starts, items, address] = [
      Uint32Array.from(set.touchIn(tree)),
      sorted.starts,
      sorted.items,
      splats,
    ].map((table) => arena.store(table));
    const job = {
      tree: tree.address,
      leaves,
      count: set.count,
      starts,
      items,
      splats: address,
      averages: mode === 'average',
    };
    machine.run(gatherSplats, job, Math.ceil(set.count / LEAVES_A_CHUNK));
  });
  prune(tree);
  return {
    name: 'density',
    gridClass: components === 1 ? 'fog volume' : 'unknown',
    mapping: uniformMapping(voxelSize),
    tree,
  };
}
