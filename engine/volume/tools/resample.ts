// Moving a grid's values to other voxels.
import {
  composeTransforms,
  IDENTITY_TRANSFORM,
  transformDirection,
  type Transform,
} from '../../geometry/transform.ts';
import { VectorCell } from '../../kernel/library/vector-cell.ts';
import { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import type { Vector3 } from '../../math/vector.ts';
import type { Machine } from '../../memory/tasks.ts';
import { asFloats, wholeGrid, type Grid } from '../grid.ts';
import { voxelProgram, voxelPrograms, type JobInputs } from '../kernels/program.ts';
import type { Voxel } from '../kernels/voxel.ts';
import {
  hasCubicVoxels,
  indexFromWorld,
  isSameMapping,
  worldCornersOf,
  type Box,
  type Mapping,
} from '../mapping.ts';
import type { Interpolation } from '../sample.ts';
import { countActiveEntries, LEAF, originOf } from '../tree/layout.ts';
import { prune } from '../tree/prune.ts';
import { activeTiles } from '../tree/survey.ts';
import { spanOf, Tree } from '../tree/tree.ts';
import type { VoxelValue } from '../tree/values.ts';
import { halfWidthOf, isLevelSet, sideOf } from './band.ts';
import { rebuild } from './rebuild.ts';
import { clearInactive, LeafSet } from './topology.ts';

/** Going to larger voxels, each is the mean of up to this many samples along each axis. */
const MOST_TAPS = 4;

/** The leaves under another mapping that hold whatever is active in a grid, with a margin of its own voxels. */
function leavesCovering({ tree, mapping: own }: Grid, mapping: Mapping, margin: number): LeafSet {
  const set = new LeafSet();
  const cover = (origin: readonly number[], span: number): void => {
    const box = {
      min: origin.map((part) => part - margin),
      max: origin.map((part) => part + span - 1 + margin),
    };
    const corners = worldCornersOf(own, box).map((corner) => indexFromWorld(mapping, corner));
    const along = (axis: number): number[] => corners.map((corner) => corner[axis]);
    set.addBox(
      [0, 1, 2].map((axis) => Math.min(...along(axis)) - 0.5),
      [0, 1, 2].map((axis) => Math.max(...along(axis)) + 0.5),
    );
  };
  for (const { origin, level } of activeTiles(tree)) cover(origin, spanOf(level));
  for (const leaf of tree.eachLeaf())
    if (countActiveEntries(tree.heap, leaf, LEAF) > 0) cover(originOf(tree.heap, leaf), LEAF.span);
  return set;
}

interface Gathering {
  source: Grid;
  taps: number;
  /** No voxel outside it is made active. */
  box: Box;
}

const EVERYWHERE: Box = { min: [-Infinity, -Infinity, -Infinity], max: [Infinity, Infinity, Infinity] };

/** Whether a voxel's centre is in a box of index space. */
export function isInBox<Job extends { box: Box }>({ index }: Voxel, job: JobInputs<Job>): Value {
  const [min, max] = [job.vector(({ box }) => box.min), job.vector(({ box }) => box.max)];
  return index.parts
    .map((part, axis) => part.greater(min.parts[axis]).and(part.less(max.parts[axis])))
    .reduce((a, b) => a.and(b));
}

export function leavesIn({ min, max }: Box): LeafSet {
  const set = new LeafSet();
  set.addBox(min, max);
  return set;
}

const gather = voxelPrograms<Interpolation, Gathering>((interpolation, voxel, job) => {
  const { kernel } = job;
  const source = job.grid((given) => given.source);
  const taps = job.int((given) => given.taps);
  const sum = new VectorCell(kernel);
  const across = (axis: number, offset: Vector): void => {
    if (axis === 3)
      return sum.add(source.at(voxel.grid.worldFromIndex(voxel.index.add(offset)), interpolation));
    kernel.repeat(kernel.int(0), taps, (tap) => {
      const shift = tap.to('f32').add(0.5).divide(taps.to('f32')).subtract(0.5);
      across(
        axis + 1,
        offset.map((part, other) => (other === axis ? shift : part)),
      );
    });
  };
  across(0, Vector.of(kernel, 0, 0, 0));
  const mean = sum.get().map((part) => part.divide(taps.multiply(taps).multiply(taps).to('f32')));
  const nearest = source.indexFromWorld(voxel.position).map((part) => part.add(0.5).floor().to('i32'));
  voxel.set(mean);
  voxel.setActive(
    source
      .isActive(nearest)
      .or(mean.subtract(source.background).length().greater(source.background.length().multiply(1e-5)))
      .and(isInBox(voxel, job)),
  );
});

/** The same field on other voxels. A staggered grid comes out centred. */
export function resample(
  machine: Machine,
  grid: Grid,
  mapping: Mapping,
  interpolation: Interpolation = 'linear',
): Grid {
  const isStaggered = grid.gridClass === 'staggered';
  if (isSameMapping(grid.mapping, mapping) && !isStaggered) return grid;
  if (isLevelSet(grid) && hasCubicVoxels(mapping)) return rebuild(machine, wholeGrid(grid), { mapping });
  const source = asFloats(grid);
  const tree = Tree.create(machine.heap, source.tree.type, source.tree.background);
  const target: Grid = {
    ...grid,
    gridClass: grid.gridClass === 'fog volume' ? 'fog volume' : 'unknown',
    mapping,
    tree,
  };
  const taps =
    interpolation === 'nearest'
      ? 1
      : Math.min(MOST_TAPS, Math.max(1, Math.round(sideOf(mapping) / sideOf(grid.mapping))));
  // A camera's frustum ends at its planes, and has no place for what is beside or behind the camera.
  const box = mapping.frustum && mapping.localBox;
  const leaves = box ? leavesIn(box) : leavesCovering(source, mapping, interpolation === 'cubic' ? 2 : 1);
  gather(interpolation)(machine, target, { source, taps, box: box ?? EVERYWHERE }, leaves.touchIn(tree));
  clearInactive(tree);
  prune(tree);
  return target;
}

const turnValues = voxelProgram<{ source: Grid; transform: Transform }>((voxel, job) => {
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => job.vector(({ transform }) => transform[axis]));
  const source = job.grid((given) => given.source);
  const value = source.voxel(voxel.coordinates);
  voxel.set(x.scale(value.x).add(y.scale(value.y)).add(z.scale(value.z)));
  voxel.setActive(source.isActive(voxel.coordinates));
});

/**
 * Moves a grid by changing its mapping, which costs nothing and loses nothing. A level set that changes
 * size is built again, since its values are distances. With `turnsVectors`, so are the directions of vectors.
 */
export function transformGrid(
  machine: Machine,
  grid: Grid,
  transform: Transform,
  turnsVectors: boolean,
): Grid {
  const worldFromObject = composeTransforms(transform, grid.mapping.worldFromObject ?? IDENTITY_TRANSFORM);
  const moved: Grid = { ...grid, mapping: { ...grid.mapping, worldFromObject } };
  const keepsSize =
    hasCubicVoxels(moved.mapping) && Math.abs(sideOf(moved.mapping) / sideOf(grid.mapping) - 1) < 1e-6;
  if (isLevelSet(grid) && !keepsSize) return rebuild(machine, moved, { halfWidth: halfWidthOf(grid) });
  if (!turnsVectors || grid.tree.components !== 3) return moved;

  const { tree: centred, gridClass } = resample(machine, asFloats(grid), grid.mapping);
  const turn = (value: VoxelValue): Vector3 => transformDirection(transform, value.map(Number) as Vector3);
  const turned: Grid = {
    ...moved,
    gridClass,
    tree: Tree.create(machine.heap, 'vec3f', turn(centred.background)),
  };
  for (const tile of centred.tiles()) turned.tree.setTile({ ...tile, value: turn(tile.value) });
  turnValues(
    machine,
    turned,
    { source: { ...grid, gridClass, tree: centred }, transform },
    LeafSet.of(centred).touchIn(turned.tree),
  );
  return turned;
}
