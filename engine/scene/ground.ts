// A floor and the objects on it, as they are seen from above.
import { buildTree } from '../geometry/bvh/build.ts';
import { TreeSearch } from '../geometry/bvh/search.ts';
import { transformAll } from '../geometry/combine.ts';
import { boundsOf } from '../geometry/measure.ts';
import { invertTransform, transformDirection, transformPoint } from '../geometry/transform.ts';
import type { Step } from '../simulation/step.ts';
import { meshNamed } from './solid.ts';

export interface Ground {
  top: number;
  heightAt(x: number, z: number): number;
}

export function groundOf(step: Step, floor: number, objects: readonly string[]): Ground {
  const solids = objects.flatMap((id) => {
    const mesh = meshNamed(step, id);
    const { worldFromLocal } = step.object(id);
    const bounds = boundsOf(transformAll(mesh.positions, worldFromLocal));
    if (!bounds) return [];
    return {
      ...bounds,
      tree: step.resident(mesh, buildTree),
      localFromWorld: invertTransform(worldFromLocal),
    };
  });
  const search = new TreeSearch();
  return {
    top: solids.reduce((top, { max }) => Math.max(top, max[1]), floor),
    heightAt(x, z) {
      let height = floor;
      for (const { min, max, tree, localFromWorld } of solids) {
        if (x < min[0] || x > max[0] || z < min[2] || z > max[2]) continue;
        const above = max[1] + 1;
        search.open(step.heap, tree).origin.set(transformPoint(localFromWorld, [x, above, z]));
        search.direction.set(transformDirection(localFromWorld, [0, -1, 0]));
        if (search.cast(above - height)) height = above - search.best;
      }
      return height;
    },
  };
}
