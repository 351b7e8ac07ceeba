// Each voxel's squared distance to the nearest triangle. Four elements of this kernel share a leaf: they
// go through its triangles together, and through the rows near each, four voxels along Z at a time.
import type { Shell } from '../../../geometry/closing.ts';
import { Arguments } from '../../../kernel/arguments.ts';
import { KernelBuilder } from '../../../kernel/builder.ts';
import { launch } from '../../../kernel/launch.ts';
import { Vector } from '../../../kernel/library/vector.ts';
import { compileKernel, type Program } from '../../../kernel/program.ts';
import type { Value } from '../../../kernel/value.ts';
import { withArena } from '../../../memory/heap.ts';
import type { Machine } from '../../../memory/tasks.ts';
import { LEAF } from '../../tree/layout.ts';

const LEAVES_A_CHUNK = 16;

/** For each leaf in one launch, which keeps a very fine mesh within the budget for loops. */
const TRIANGLES_A_PASS = 50_000;

/** Gives the squared distance to a triangle from a point, which is measured from its first corner. */
function distanceTo(b: Vector, c: Vector): (point: Vector) => Value {
  const inverse = (value: Value): Value => value.like(1).divideOrZero(value);
  const normal = b.cross(c);
  const edges = [b, c, c.subtract(b)].map((edge) => ({
    edge,
    along: edge.scale(inverse(edge.lengthSquared())),
  }));
  const [towardsB, towardsC] = [c.cross(normal), normal.cross(b)].map((side) =>
    side.scale(inverse(normal.lengthSquared())),
  );
  const unit = normal.normalize();
  // Rounding would give a sliver a wrong plane, and its edges are all that there is of it.
  const hasFace = normal
    .lengthSquared()
    .greater(b.lengthSquared().multiply(c.lengthSquared()).multiply(1e-8));
  return (point) => {
    const [first, second, third] = edges.map(({ edge, along }, index) => {
      const from = index === 2 ? point.subtract(b) : point;
      return from.subtract(edge.scale(from.dot(along).clamp(0, 1))).lengthSquared();
    });
    const [u, v] = [point.dot(towardsB), point.dot(towardsC)];
    const isOver = u.min(v).greaterOrEqual(0).and(u.add(v).lessOrEqual(1)).and(hasFace);
    return isOver.select(point.dot(unit).square(), first.min(second).min(third));
  };
}

function compile(): Program {
  const kernel = new KernelBuilder();
  const [leaves, starts, items, positions, triangles, skipped] = [0, 1, 2, 3, 4, 5].map(() =>
    kernel.uniform('i32', kernel.slot()),
  );
  const reach = kernel.uniform('f32', kernel.slot());
  const word = (table: Value, index: Value): Value =>
    kernel.gatherAlike('i32', table.add(index.shiftLeft(2)));
  const [index, lane] = [kernel.element.shiftRight(2), kernel.element.and(3)];
  const leaf = word(leaves, index);
  const origin = Vector.from([0, 1, 2].map((axis) => word(leaf, kernel.int(axis)).to('f32')));
  const first = word(starts, index).add(skipped);

  kernel.repeat(first, word(starts, index.add(1)).min(first.add(TRIANGLES_A_PASS)), (item) => {
    const [a, b, c] = [0, 1, 2].map((corner) => {
      const vertex = positions.add(word(triangles, word(items, item).multiply(3).add(corner)).multiply(12));
      return origin.map((part, axis) => kernel.gatherAlike('f32', vertex.add(4 * axis)).subtract(part));
    });
    const min = a.map((part, axis) => part.min(b.parts[axis]).min(c.parts[axis]));
    const max = a.map((part, axis) => part.max(b.parts[axis]).max(c.parts[axis]));
    const measure = distanceTo(b.subtract(a), c.subtract(a));
    /** Goes over the voxels along an axis that are near enough, given what the axes before have used of the reach. */
    const along = (
      axis: number,
      room: Value,
      shift: number,
      visit: (at: Value, room: Value) => void,
    ): void => {
      const [low, high] = [min.parts[axis], max.parts[axis]];
      const from = low.subtract(room.sqrt()).ceil().clamp(0, 8).to('i32').shiftRight(shift);
      const to = high.add(room.sqrt()).floor().clamp(-1, 7).to('i32').shiftRight(shift).add(1);
      kernel.repeat(from, to, (at) => {
        const gap = low.subtract(at.to('f32')).max(at.to('f32').subtract(high)).max(0);
        visit(at, room.subtract(gap.square()).max(0));
      });
    };
    along(0, reach.square(), 0, (x, roomForY) =>
      along(1, roomForY, 0, (y, roomForZ) =>
        along(2, roomForZ, 2, (half) => {
          const z = half.shiftLeft(2).add(lane);
          const address = leaf.add(x.shiftLeft(8).add(y.shiftLeft(5)).add(z.shiftLeft(2))).add(LEAF.values);
          const distance = measure(new Vector(x.to('f32'), y.to('f32'), z.to('f32')).subtract(a));
          kernel.storeRun(address, kernel.loadRun('f32', address).min(distance));
        }),
      ),
    );
  });
  return compileKernel(kernel.finish());
}

let program: Program | undefined;

/** Lowers each value of the leaves to its squared distance, in voxels, wherever that is within the reach. */
export function measureDistances(
  machine: Machine,
  { positions, triangles }: Shell,
  leaves: readonly number[],
  { starts, items }: { starts: Int32Array; items: Int32Array },
  reach: number,
): void {
  withArena(machine.heap, (arena) => {
    const args = new Arguments((program ??= compile()), arena).uniform(6, 'f32', reach);
    [Uint32Array.from(leaves), starts, items, positions, triangles].forEach((table, slot) =>
      args.uniform(slot, 'i32', arena.store(table)),
    );
    const most = leaves.reduce((longest, _, leaf) => Math.max(longest, starts[leaf + 1] - starts[leaf]), 0);
    for (let skipped = 0; skipped < most; skipped += TRIANGLES_A_PASS) {
      launch(machine, args.uniform(5, 'i32', skipped), 0, 4 * leaves.length, 4 * LEAVES_A_CHUNK);
    }
  });
}
