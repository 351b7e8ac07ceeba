import type { Shell } from '../../../geometry/closing.ts';
import { checkTriangleCount } from '../../../geometry/combine.ts';
import { cross, dot } from '../../../math/vector.ts';
import { withArena } from '../../../memory/heap.ts';
import type { Machine } from '../../../memory/tasks.ts';
import { SpindriftError } from '../../../problem.ts';
import { asFloats, type Grid } from '../../grid.ts';
import { affinePart, mapPoints } from '../../mapping.ts';
import { spanOf, type Tile, type Tree } from '../../tree/tree.ts';
import { isLevelSet } from '../band.ts';
import { checkReach, LeafSet } from '../topology.ts';
import { BLOCK, BLOCKS_A_CHUNK, meshBlocks, surveyBlocks, type MeshJob } from './blocks.ts';

/** Every block with a cell that has a corner in a leaf, or on the skin of a tile that is inside. */
function blocksOf(tree: Tree, solidTiles: readonly Tile[]): LeafSet {
  const set = LeafSet.of(tree);
  for (const { origin, level } of solidTiles) {
    for (let face = 0; face < 6; face++) {
      const max = origin.map((part) => part + spanOf(level) - 1);
      const axis = face >> 1;
      set.addBox(
        face & 1 ? origin.with(axis, max[axis]) : origin,
        face & 1 ? max : max.with(axis, origin[axis]),
      );
    }
  }
  for (let axis = 0; axis < 3; axis++) {
    for (let index = 0, count = set.count; index < count; index++) {
      const origin = set.keyAt(index);
      checkReach((origin[axis] -= 8));
      set.add(...origin);
    }
  }
  return set;
}

/** Only a level set whose tiles contradict its leaves has triangles with a corner missing. */
function wholeTriangles(corners: Int32Array): Uint32Array {
  const isWhole = (at: number): boolean => (corners[at] | corners[at + 1] | corners[at + 2]) >= 0;
  const kept = corners.includes(-1) ? corners.filter((_, at) => isWhole(at - (at % 3))) : corners.slice();
  return new Uint32Array(kept.buffer);
}

/**
 * The closed surface on which a grid has a value, in the world. A level set is inside where it is below
 * that, and any other grid on the side away from its background.
 */
export function contour(machine: Machine, source: Grid, level: number): Shell {
  if (source.tree.components !== 1)
    throw new SpindriftError(`The grid "${source.name}" holds vectors, so it has no surface.`);
  const { tree, mapping } = asFloats(source);
  const sign = isLevelSet(source) || Number(tree.background[0]) > level ? 1 : -1;
  const tiles = isLevelSet(source) ? [] : [...tree.tiles()];
  const set = blocksOf(
    tree,
    tiles.filter(({ value }) => (Number(value[0]) - level) * sign < 0),
  );
  return withArena(machine.heap, (arena) => {
    const { count } = set;
    const blocks = arena.allocate(4 * BLOCK.words * count);
    const records = machine.heap.ints(blocks, BLOCK.words * count);
    for (let block = 0, at = 0; block < count; block++, at += BLOCK.words) {
      const [x, y, z] = set.keyAt(block);
      records.set([x, y, z], at);
      for (let part = 0; part < 8; part++)
        records[at + BLOCK.neighbors + part] = set.find(
          x + 2 * (part & 4),
          y + 4 * (part & 2),
          z + 8 * (part & 1),
        );
    }
    const job: MeshJob = { tree: tree.address, level, sign, blocks, count, positions: 0, triangles: 0 };
    machine.run(surveyBlocks, job, Math.ceil(count / BLOCKS_A_CHUNK));

    const [vertices, triangles] = [BLOCK.vertices, BLOCK.triangles].map((word) => {
      let sum = 0;
      for (let at = word; at < records.length; at += BLOCK.words)
        [records[at], sum] = [sum, sum + records[at]];
      return sum;
    });
    checkTriangleCount(triangles);
    job.positions = arena.allocate(12 * vertices);
    job.triangles = arena.allocate(12 * triangles);
    machine.run(meshBlocks, job, Math.ceil(count / BLOCKS_A_CHUNK));

    const corners = wholeTriangles(machine.heap.ints(job.triangles, 3 * triangles));
    const { x, y, z } = affinePart(mapping);
    if (dot(x, cross(y, z)) < 0) corners.reverse();
    return {
      positions: mapPoints(mapping, machine.heap.floats(job.positions, 3 * vertices), 'toWorld'),
      triangles: corners,
    };
  });
}
