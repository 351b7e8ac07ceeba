import { formatCount } from '../count.ts';
import { buildTree } from '../geometry/bvh/build.ts';
import { TreeSearch } from '../geometry/bvh/search.ts';
import { transformAll } from '../geometry/combine.ts';
import { invertTransform, transformPoint } from '../geometry/transform.ts';
import { LIMITS } from '../limits.ts';
import type { Vector3 } from '../math/vector.ts';
import { SpindriftError } from '../problem.ts';
import type { Step } from '../simulation/step.ts';
import { meshNamed } from './solid.ts';

/** The points inside a closed object, of a grid along the world's axes that is centred on its bounds. A list for each axis. */
export function rasterInside(step: Step, id: string, spacing: number): number[][] {
  const mesh = meshNamed(step, id);
  const { worldFromLocal } = step.object(id);
  const corners = transformAll(mesh.positions, worldFromLocal);
  const [xs, ys, zs] = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < corners.length; at += 3)
      [low, high] = [Math.min(low, corners[at]), Math.max(high, corners[at])];
    const count = high > low ? Math.max(1, Math.floor((high - low) / spacing + 0.02)) : 0;
    return { count, first: (low + high - (count - 1) * spacing) / 2 };
  });
  const cells = xs.count * ys.count * zs.count;
  if (cells > LIMITS.particles) {
    throw new SpindriftError(
      `The raster has ${formatCount(cells)} places around "${id}", and the limit is ${formatCount(LIMITS.particles)}. Use a larger raster size.`,
    );
  }

  const tree = step.resident(mesh, buildTree);
  const search = new TreeSearch().open(step.heap, tree);
  const localFromWorld = invertTransform(worldFromLocal);
  const inside: number[][] = [[], [], []];
  for (let cell = 0; cell < cells; cell++) {
    const row = Math.floor(cell / zs.count);
    const point: Vector3 = [
      xs.first + spacing * Math.floor(row / ys.count),
      ys.first + spacing * (row % ys.count),
      zs.first + spacing * (cell % zs.count),
    ];
    search.origin.set(transformPoint(localFromWorld, point));
    if (search.contains()) point.forEach((part, axis) => inside[axis].push(part));
    step.heap.throwIfCancelled();
  }
  return inside;
}
