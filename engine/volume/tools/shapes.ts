// Level sets of shapes whose distance has a formula.
import {
  composeTransforms,
  invertTransform,
  transformFrom,
  type Transform,
} from '../../geometry/transform.ts';
import { Affine } from '../../kernel/library/affine.ts';
import type { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import { IDENTITY } from '../../math/quaternion.ts';
import { length, type Vector3 } from '../../math/vector.ts';
import type { Machine } from '../../memory/tasks.ts';
import type { Grid } from '../grid.ts';
import { voxelPrograms } from '../kernels/program.ts';
import { affinePart, indexFromWorld, type Mapping } from '../mapping.ts';
import { LEAF, originOfEntry } from '../tree/layout.ts';
import { checkLeafCount } from '../tree/tree.ts';
import { emptyLevelSet, fillInside, sideOf, trimBand } from './band.ts';
import { checkReach, LeafSet } from './topology.ts';

/** Each takes a point in the shape's own space and three sizes. */
const DISTANCES = {
  /** The radius. */
  sphere: (point, size) => point.length().subtract(size.x),
  /** Half of each side. */
  box(point, size) {
    const beyond = point.map((part) => part.abs()).subtract(size);
    return beyond
      .map((part) => part.max(0))
      .length()
      .add(beyond.x.max(beyond.y).max(beyond.z).min(0));
  },
  /** The radius of the ring, which lies flat, and of the tube. */
  torus: ({ x, y, z }, size) =>
    x.square().add(z.square()).sqrt().subtract(size.x).square().add(y.square()).sqrt().subtract(size.y),
} satisfies Record<string, (point: Vector, size: Vector) => Value>;

export interface Shape {
  kind: keyof typeof DISTANCES;
  size: Vector3;
  /** It may turn and move the shape, but not stretch it. */
  placement: Transform;
}

const measure = voxelPrograms<Shape['kind'], { size: Vector3; shapeFromWorld: Transform }>(
  (kind, voxel, job) => {
    const [x, y, z, origin] = (['x', 'y', 'z', 'origin'] as const).map((part) =>
      job.vector(({ shapeFromWorld }) => shapeFromWorld[part]),
    );
    voxel.set(
      DISTANCES[kind](
        new Affine(x, y, z, origin).point(voxel.position),
        job.vector(({ size }) => size),
      ),
    );
  },
);

/**
 * It is found from coarse to fine: each voxel of a coarse grid that the band may pass through becomes a
 * leaf of the next, eight times as fine. So the work grows with the area, and not with the volume.
 */
export function shapeLevelSet(machine: Machine, shape: Shape, mapping: Mapping, halfWidth: number): Grid {
  const side = sideOf(mapping);
  const job = { size: shape.size, shapeFromWorld: invertTransform(shape.placement) };
  const centre = indexFromWorld(mapping, shape.placement.origin);
  const reach = (shape.size[0] + length(shape.size)) / side + halfWidth;
  centre.forEach((part) => checkReach(Math.abs(part) + reach));
  let span = 1;
  while (8 * span < reach) span *= 8;
  let leaves = new LeafSet();
  leaves.addBox(
    centre.map((part) => Math.floor((part - reach) / span)),
    centre.map((part) => (part + reach) / span),
  );

  for (; ; span /= 8) {
    const middle = (span - 1) / 2;
    const coarseFromFine = transformFrom([middle, middle, middle], [...IDENTITY], [span, span, span]);
    const grid = emptyLevelSet(
      machine,
      span === 1 ? mapping : { objectFromIndex: composeTransforms(affinePart(mapping), coarseFromFine) },
      halfWidth,
    );
    const addresses = leaves.touchIn(grid.tree);
    measure(shape.kind)(machine, grid, job, addresses);
    if (span === 1) {
      fillInside(grid.tree);
      return trimBand(machine, grid);
    }
    leaves = new LeafSet();
    for (const leaf of addresses) {
      (grid.tree.valuesOf(leaf) as Float32Array).forEach((distance, entry) => {
        if (Math.abs(distance) > (halfWidth + Math.sqrt(3) * middle) * side) return;
        const [x, y, z] = originOfEntry(machine.heap, leaf, LEAF, entry);
        leaves.add(8 * x, 8 * y, 8 * z);
      });
      checkLeafCount((leaves.count * (span / 8) * (span / 8)) / 2);
    }
    grid.tree.free();
  }
}
