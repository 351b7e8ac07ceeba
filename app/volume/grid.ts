import { SpindriftError } from '../../engine/problem.ts';
import {
  loadWhole,
  type Grid,
  type GridClass,
  type GridDescription,
  type Metadatum,
} from '../../engine/volume/grid.ts';
import { uniformMapping, type Mapping } from '../../engine/volume/mapping.ts';
import type { Interpolation } from '../../engine/volume/sample.ts';
import { fillBox } from '../../engine/volume/tree/fill.ts';
import {
  isActiveEntry,
  LEAF,
  LEVELS,
  originOfEntry,
  type Coordinates,
} from '../../engine/volume/tree/layout.ts';
import { prune } from '../../engine/volume/tree/prune.ts';
import { activeBox, activeTiles, countActive, type IndexBox } from '../../engine/volume/tree/survey.ts';
import { spanOf, Tree } from '../../engine/volume/tree/tree.ts';
import { VALUE_TYPES, type ValueType } from '../../engine/volume/tree/values.ts';
import { checkCoordinates, GridAccessor, GridRayMarcher, GridSampler } from './access.ts';
import { Hold, withMachine } from './memory.ts';
import { fromStored, toStored, type GridValue } from './values.ts';

/** A face this wide already cuts more nodes than the heap can hold. */
const MOST_FILLED = 65_536;

export interface GridOptions<Type extends ValueType> {
  name?: string;
  gridClass?: GridClass;
  /** The value wherever nothing has been set. Left out, zero. */
  background?: GridValue<Type>;
  /** For cubic voxels, with voxel (0, 0, 0) at the origin. Left out, 1. A `mapping` stands in for it. */
  voxelSize?: number;
  mapping?: Mapping;
}

/** A voxel, or a tile: a cube of voxels with one value. */
export interface ActiveValue<Type extends ValueType> {
  /** Its first voxel, and how many it has along each axis. */
  index: Coordinates;
  size: number;
  value: GridValue<Type>;
}

/** A sparse grid: a value for every voxel, of which some are active. */
export class VolumeGrid<Type extends ValueType = ValueType> {
  readonly type: Type;
  name: string;
  gridClass: GridClass;
  mapping: Mapping;
  readonly metadata: Map<string, Metadatum>;
  private readonly stored: GridDescription['stored'];
  private readonly hold: Hold;

  /** Programs call `create` or `readVdb`. */
  constructor({ name, gridClass, mapping, metadata, stored, tree }: Grid) {
    this.type = tree.type as Type;
    this.name = name;
    this.gridClass = gridClass;
    this.mapping = mapping;
    this.metadata = new Map(metadata);
    this.stored = stored;
    this.hold = new Hold(tree);
  }

  static create<Type extends ValueType>(type: Type, options: GridOptions<Type> = {}): VolumeGrid<Type> {
    const {
      name = '',
      gridClass = 'unknown',
      background,
      voxelSize = 1,
      mapping = uniformMapping(voxelSize),
    } = options;
    if (!Object.hasOwn(VALUE_TYPES, type))
      throw new SpindriftError(
        `A grid's type is one of ${Object.keys(VALUE_TYPES).join(', ')}, and not "${type}".`,
      );
    if (!(voxelSize > 0 && voxelSize < Infinity))
      throw new SpindriftError('A voxel size must be a number above 0.');
    return withMachine(({ heap }) => {
      const value = background === undefined ? undefined : toStored(heap, type, background);
      return new VolumeGrid({ name, gridClass, mapping, tree: Tree.create(heap, type, value) });
    });
  }

  /** What the engine's tools and writers take. It is good for as long as the grid is. */
  static unwrap({ name, gridClass, mapping, metadata, stored, hold }: VolumeGrid): Grid {
    return { name, gridClass, mapping, metadata, stored, tree: hold.tree };
  }

  /** Tells the type checker the type of a grid from a file. */
  is<Other extends ValueType>(type: Other): this is VolumeGrid<Other> {
    return (this.type as ValueType) === type;
  }

  get background(): GridValue<Type> {
    return fromStored(this.hold.tree.heap, this.type, this.hold.tree.background);
  }

  /** Whether its voxels stay in their file until they are read. If so, they cannot be changed. */
  get isPaged(): boolean {
    return this.hold.tree.pages !== undefined;
  }

  /** The bytes of its nodes, with any leaves that it shares, and without those of a paged grid. */
  get memoryBytes(): number {
    const { tree } = this.hold;
    const levels = LEVELS.filter((level) => level !== LEAF || !tree.pages);
    return levels.reduce((sum, level) => sum + tree.nodes(level).length * tree.bytesOf(level), 0);
  }

  /** The boxes of 8³ voxels that have a value stored for each voxel. All others are in tiles or the background. */
  leafBoxes(): IndexBox[] {
    return this.hold.tree
      .leafOrigins()
      .map((min) => ({ min, max: min.map((first) => first + LEAF.span - 1) as Coordinates }));
  }

  countActive(): number {
    return countActive(this.hold.tree);
  }

  /** `undefined` if nothing is active. */
  activeBox(): IndexBox | undefined {
    return activeBox(this.hold.tree);
  }

  /** The tiles first, and then the voxels. Values may be set meanwhile. */
  *activeValues(): Generator<ActiveValue<Type>> {
    const { type, hold } = this;
    const { heap } = hold.tree;
    for (const { origin, level, value } of activeTiles(hold.tree))
      yield { index: origin, size: spanOf(level), value: fromStored(heap, type, value) };
    // A leaf is found again by its place, since setting a value may have moved it.
    for (const origin of hold.tree.leafOrigins()) {
      const [{ tree }, found] = [hold, [] as ActiveValue<Type>[]];
      const leaf = tree.nodeAt(LEAF, ...origin);
      for (let entry = 0; leaf !== 0 && entry < LEAF.entries; entry++) {
        if (!isActiveEntry(heap, leaf, entry)) continue;
        const value = fromStored(
          heap,
          type,
          tree.read(tree.addressOf(leaf, LEAF, entry), tree.strideOf(LEAF)),
        );
        found.push({ index: originOfEntry(heap, leaf, LEAF, entry), size: 1, value });
      }
      yield* found;
    }
  }

  accessor(): GridAccessor<Type> {
    return new GridAccessor(this.hold);
  }

  sampler(interpolation: Interpolation = 'linear'): GridSampler {
    return new GridSampler(this.hold, VolumeGrid.unwrap(this), interpolation);
  }

  rayMarcher(): GridRayMarcher {
    return new GridRayMarcher(this.hold, this.mapping);
  }

  /** Sets every voxel from `min` to `max`, with both. Whole nodes become tiles, and give their memory back. */
  fill({ min, max }: IndexBox, value: GridValue<Type>, active = true): void {
    checkCoordinates(...min);
    checkCoordinates(...max);
    if (min.some((first, axis) => !(first <= max[axis] && max[axis] - first < MOST_FILLED)))
      throw new SpindriftError(
        `A box to fill runs from its min up to its max, and is at most ${MOST_FILLED} voxels long.`,
      );
    const { type } = this;
    fillBox(
      this.hold.tree,
      { min, max },
      toStored(this.hold.tree.heap, type, value),
      type === 'mask' ? Boolean(value) : active,
    );
  }

  /** Makes a tile of each node whose voxels all have one state, and one value to within the tolerance. */
  prune(tolerance = 0): void {
    prune(this.hold.tree, tolerance);
  }

  /** It shares its leaves with this one until either is changed. That of a paged grid is loaded whole. */
  clone(): VolumeGrid<Type> {
    const { tree } = this.hold;
    return new VolumeGrid({
      ...VolumeGrid.unwrap(this),
      tree: tree.pages ? loadWhole(tree.pages) : tree.copy(),
    });
  }

  /** Gives its memory back now, and not when it is collected. */
  dispose(): void {
    this.hold.release();
  }
}
