// Births at random places in the shapes of particles.
import { buildTree } from '../geometry/bvh/build.ts';
import { TreeSearch } from '../geometry/bvh/search.ts';
import { boundsOf, volumeOf } from '../geometry/measure.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { transformDirection, transformFrom } from '../geometry/transform.ts';
import type { Births } from '../graph/declare/context.ts';
import type { Quaternion } from '../math/quaternion.ts';
import { combineHash, unitFromHash } from '../math/random.ts';
import { RADIANS_PER_DEGREE } from '../math/series.ts';
import { add, cross, scale, type Vector3 } from '../math/vector.ts';
import { CHANNELS } from '../particles/channels.ts';
import type { Row } from '../particles/row.ts';
import type { NodeStep } from '../simulation/step.ts';
import { meshOfShape } from './shape-mesh.ts';

export interface Filling {
  parent: Row;
  /** There is one newborn for each cube of this side. */
  spacing: number;
}

/** A shape so thin that this many places all miss it gets its newborn at a vertex. */
const MOST_DRAWS = 1000;

function stretchOf(parent: Row): Vector3 {
  return scale(parent.get<Vector3>(CHANNELS.scale), parent.get(CHANNELS.size)[0]);
}

/** In the mesh's own space. */
function* placesIn(step: NodeStep, mesh: Mesh, seed: number): Generator<Vector3, never> {
  const { min, max } = boundsOf(mesh.positions)!;
  const tree = step.resident(mesh, buildTree);
  const search = new TreeSearch().open(step.heap, tree);
  let drawn = 0;
  const random = (): number => unitFromHash(combineHash(seed, drawn++));
  for (;;) {
    let isInside = false;
    for (let draw = 0; draw < MOST_DRAWS && !isInside; draw++) {
      for (let axis = 0; axis < 3; axis++)
        search.origin[axis] = min[axis] + (max[axis] - min[axis]) * random();
      isInside = search.contains();
    }
    step.heap.throwIfCancelled();
    const vertex = 3 * Math.floor((random() * mesh.positions.length) / 3);
    const [x, y, z] = isInside ? search.origin : mesh.positions.subarray(vertex, vertex + 3);
    yield [x, y, z];
  }
}

/** Each newborn moves as its place in the parent does, and has its share of the parent's mass. */
export function fillShapes(step: NodeStep, births: Births, fillings: readonly Filling[]): void {
  const { shapes } = step;
  const meshes = fillings.map(({ parent }) => meshOfShape(step, shapes[parent.get(CHANNELS.shape)[0]]));
  if (meshes.includes(undefined))
    step.warn('Some particles have no solid shape to fill. Give them one with StdShape or GeomInstance.');
  const volumes = new Map([...new Set(meshes)].map((mesh) => [mesh, mesh ? volumeOf(mesh) : 0]));
  const seeds = fillings.map(({ parent }) => combineHash(step.seed, parent.get(CHANNELS.id)[0]));
  const counts = fillings.map(({ parent, spacing }, at) => {
    const [x, y, z] = stretchOf(parent);
    const cubes = Math.abs(volumes.get(meshes[at])! * x * y * z) / (spacing * spacing * spacing);
    // Rounded at random, so that many small pieces still give their share.
    return Number.isFinite(cubes) ? Math.floor(cubes + unitFromHash(combineHash(seeds[at], -1))) : 0;
  });

  let index = births.make(counts);
  const [positions, velocities, [masses]] = [CHANNELS.position, CHANNELS.velocity, CHANNELS.mass].map(
    (channel) => births.group.writable(channel),
  );
  fillings.forEach(({ parent }, at) => {
    if (counts[at] === 0) return;
    const [position, velocity, spin] = [CHANNELS.position, CHANNELS.velocity, CHANNELS.spin].map((channel) =>
      parent.get<Vector3>(channel),
    );
    const turning = transformFrom([0, 0, 0], parent.get<Quaternion>(CHANNELS.alignment), stretchOf(parent));
    const radians = scale(spin, RADIANS_PER_DEGREE);
    const places = placesIn(step, meshes[at]!, seeds[at]);
    masses.fill(parent.get(CHANNELS.mass)[0] / counts[at], index, index + counts[at]);
    for (const end = index + counts[at]; index < end; index++) {
      const arm = transformDirection(turning, places.next().value);
      add(position, arm).forEach((part, axis) => (positions[axis][index] = part));
      add(velocity, cross(radians, arm)).forEach((part, axis) => (velocities[axis][index] = part));
    }
  });
}
