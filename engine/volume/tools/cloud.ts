import { noise } from '../../kernel/library/noise.ts';
import { combineHash } from '../../kernel/library/random.ts';
import { Vector } from '../../kernel/library/vector.ts';
import type { Vector3 } from '../../math/vector.ts';
import type { Machine } from '../../memory/tasks.ts';
import type { Grid } from '../grid.ts';
import { voxelProgram } from '../kernels/program.ts';
import { uniformMapping } from '../mapping.ts';
import { prune } from '../tree/prune.ts';
import { Tree } from '../tree/tree.ts';
import { LeafSet } from './topology.ts';

export interface Cloud {
  center: Vector3;
  /** Of the box that it stays within. */
  size: Vector3;
  /** The size of the largest billows, in metres. */
  scale: number;
  octaves: number;
  roughness: number;
  phase: number;
  seed: number;
  /** These three are from 0 to 1. */
  billows: number;
  flatness: number;
  softness: number;
  density: number;
}

const condense = voxelProgram<Cloud>((voxel, job) => {
  const { kernel } = job;
  const [billows, flatness, softness, density, roughness, phase] = (
    ['billows', 'flatness', 'softness', 'density', 'roughness', 'phase'] as const
  ).map((name) => job.float((cloud) => cloud[name]));
  const offset = voxel.position.subtract(job.vector(({ center }) => center));
  const { x, y, z } = offset.multiply(job.vector(({ size }) => size.map((side) => 2 / side)));
  // A dome over a shallow base: the flatter it is, the lower its widest level.
  const waist = flatness.multiply(-0.8);
  const height = y.subtract(waist).divide(y.greater(waist).select(waist.negate().add(1), waist.add(1)));
  const room = kernel.float(1).subtract(new Vector(x, height, z).length());
  kernel.when(room.greater(0), () => {
    // The size of noise has sharp creases between round puffs, which is how a cumulus looks.
    const [puffs, total, weight, frequency] = [0, 0, 1, 1].map((start) => kernel.cell(kernel.float(start)));
    const point = offset.scale(job.float(({ scale }) => 1 / scale));
    kernel.repeat(
      kernel.int(0),
      job.int(({ octaves }) => octaves),
      (octave) => {
        const rising = new Vector(point.x, point.y.subtract(phase), point.z).map((part) =>
          part.multiply(frequency.get()).add(octave.to('f32').multiply(7.31).add(0.4)),
        );
        puffs.set(
          puffs.get().add(
            noise(
              rising,
              combineHash(
                job.int(({ seed }) => seed),
                octave,
              ),
            )
              .value.abs()
              .multiply(weight.get()),
          ),
        );
        total.set(total.get().add(weight.get()));
        weight.set(weight.get().multiply(roughness));
        frequency.set(frequency.get().multiply(2.1));
      },
    );
    const bite = kernel
      .float(1)
      .subtract(puffs.get().divide(total.get()).multiply(2.2))
      .max(0)
      .multiply(billows)
      .multiply(0.75);
    const share = room.subtract(bite).divide(softness.multiply(0.5).max(1e-3)).clamp(0, 1);
    voxel.set(share.multiply(density));
    voxel.setActive(share.greater(0));
  });
});

export function cloudFog(machine: Machine, cloud: Cloud, voxelSize: number): Grid {
  const tree = Tree.create(machine.heap, 'float');
  const grid: Grid = { name: 'density', gridClass: 'fog volume', mapping: uniformMapping(voxelSize), tree };
  const [min, max] = [-0.5, 0.5].map((side) =>
    cloud.center.map((part, axis) => (part + side * cloud.size[axis]) / voxelSize),
  );
  const leaves = new LeafSet();
  leaves.addBox(min, max);
  condense(machine, grid, cloud, leaves.touchIn(tree));
  prune(tree);
  return grid;
}
