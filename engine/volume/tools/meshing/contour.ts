import type { Shell } from '../../../geometry/closing.ts';
import { checkTriangleCount } from '../../../geometry/combine.ts';
import { IDENTITY_TRANSFORM } from '../../../geometry/transform.ts';
import { cross, dot } from '../../../math/vector.ts';
import { withArena, type Arena } from '../../../memory/heap.ts';
import type { Machine } from '../../../memory/tasks.ts';
import { SpindriftError } from '../../../problem.ts';
import { asFloats, type Grid } from '../../grid.ts';
import { affinePart, mapPoints } from '../../mapping.ts';
import { spanOf, type Tile, type Tree } from '../../tree/tree.ts';
import { isLevelSet } from '../band.ts';
import { checkReach, LeafSet } from '../topology.ts';
import { BLOCK, BLOCKS_A_CHUNK, meshBlocks, surveyBlocks, type MeshJob } from './blocks.ts';

const BLOCKS_A_BATCH = 64 * BLOCKS_A_CHUNK;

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

/** Gives the address of their records, with the origins and the neighbours filled in. */
function storeBlocks(arena: Arena, set: LeafSet): number {
  const blocks = arena.allocate(4 * BLOCK.words * set.count);
  const records = arena.heap.ints(blocks, BLOCK.words * set.count);
  for (let block = 0, at = 0; block < set.count; block++, at += BLOCK.words) {
    const [x, y, z] = set.keyAt(block);
    records.set([x, y, z], at);
    for (let part = 0; part < 8; part++)
      records[at + BLOCK.neighbors + part] = set.find(
        x + 2 * (part & 4),
        y + 4 * (part & 2),
        z + 8 * (part & 1),
      );
  }
  return blocks;
}

/** Turns one of the blocks' counts into running sums, and gives them with the total at the end. */
function numberAll(records: Int32Array, word: number): Float64Array {
  const firsts = new Float64Array(records.length / BLOCK.words + 1);
  for (let block = 0, at = word; at < records.length; block++, at += BLOCK.words) {
    firsts[block + 1] = firsts[block] + records[at];
    records[at] = firsts[block];
  }
  return firsts;
}

/** Only a level set whose tiles contradict its leaves has triangles with a corner missing. */
function wholeTriangles(corners: Int32Array): Int32Array {
  const isWhole = (at: number): boolean => (corners[at] | corners[at + 1] | corners[at + 2]) >= 0;
  return corners.filter((_, at) => isWhole(at - (at % 3)));
}

/** The mesh of the surveyed blocks. It passes through the heap in batches, so that it is never in memory twice. */
function build(machine: Machine, job: MeshJob): Shell {
  const { heap } = machine;
  const records = heap.ints(job.blocks, BLOCK.words * job.end);
  const [vertices, triangles] = [numberAll(records, BLOCK.vertices), numberAll(records, BLOCK.triangles)];
  checkTriangleCount(triangles[job.end]);
  const [positions, corners] = [
    new Float32Array(3 * vertices[job.end]),
    new Int32Array(3 * triangles[job.end]),
  ];
  for (let first = 0; first < job.end; first += BLOCKS_A_BATCH) {
    const end = Math.min(job.end, first + BLOCKS_A_BATCH);
    const [placed, joined] = [vertices, triangles].map((firsts) => 3 * (firsts[end] - firsts[first]));
    withArena(heap, (arena) => {
      const batch = {
        ...job,
        first,
        end,
        positions: arena.allocate(4 * placed),
        triangles: arena.allocate(4 * joined),
      };
      machine.run(meshBlocks, batch, Math.ceil((end - first) / BLOCKS_A_CHUNK));
      positions.set(heap.floats(batch.positions, placed), 3 * vertices[first]);
      corners.set(heap.ints(batch.triangles, joined), 3 * triangles[first]);
    });
  }
  const isTorn = heap.i32[job.isTorn / 4] !== 0;
  return { positions, triangles: new Uint32Array((isTorn ? wholeTriangles(corners) : corners).buffer) };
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
  const shell = withArena(machine.heap, (arena) => {
    const job: MeshJob = {
      tree: tree.address,
      level,
      sign,
      blocks: storeBlocks(arena, set),
      first: 0,
      end: set.count,
      transform: mapping.frustum ? IDENTITY_TRANSFORM : affinePart(mapping),
      positions: 0,
      triangles: 0,
      isTorn: arena.allocateZeroed(4),
    };
    machine.run(surveyBlocks, job, Math.ceil(set.count / BLOCKS_A_CHUNK));
    return build(machine, job);
  });
  const { x, y, z } = affinePart(mapping);
  if (dot(x, cross(y, z)) < 0) shell.triangles.reverse();
  return mapping.frustum ? { ...shell, positions: mapPoints(mapping, shell.positions, 'toWorld') } : shell;
}
