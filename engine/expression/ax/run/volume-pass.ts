// A script's kernel for the entries of one grid's nodes of one level. What it assigns to other grids is dropped,
// since each of those has a pass of its own.
import { bytesOf, type Type } from '../../../kernel/ir.ts';
import { combineHash } from '../../../kernel/library/random.ts';
import { Vector } from '../../../kernel/library/vector.ts';
import type { Value } from '../../../kernel/value.ts';
import type { Arena } from '../../../memory/heap.ts';
import type { Machine } from '../../../memory/tasks.ts';
import type { Grid } from '../../../volume/grid.ts';
import { VoxelFinder } from '../../../volume/kernels/finder.ts';
import { isSameMapping } from '../../../volume/mapping.ts';
import { Accessor } from '../../../volume/tree/accessor.ts';
import { LEAF, NODE, originOf, type Level } from '../../../volume/tree/layout.ts';
import type { Tree } from '../../../volume/tree/tree.ts';
import { lowerScript, type Parsed } from '../compile/lower.ts';
import { kept } from '../compile/strings.ts';
import type { Slot } from '../compile/values.ts';
import type { Attribute } from '../syntax/tree.ts';
import { TYPES } from '../types.ts';
import { Launcher, type Surroundings } from './launcher.ts';
import { kindOf, Space, type MappingKind } from './spaces.ts';
import { Stored, storedType } from './stored.ts';

export const ITERATIONS = ['active', 'inactive', 'all'] as const;
export type Iteration = (typeof ITERATIONS)[number];

export interface PassInputs {
  /** The script's name for the grid that is written. */
  name: string;
  target: Grid;
  /** By the script's names. */
  sources: ReadonlyMap<string, Grid>;
  surroundings: Surroundings;
}

interface Job extends PassInputs {
  nodes: readonly number[];
}

/** Entries in a launch whose prints are held at once, and in a chunk. */
const ENTRIES_WHILE_PRINTING = 2 ** 17;
const CHUNK_ENTRIES = 2 ** 14;

/** All that a kernel depends on. It holds no grid, since the kernel outlives them. */
export interface PassLayout {
  name: string;
  level: Level;
  iteration: Iteration;
  targetKind: MappingKind;
  sources: { name: string; gridName: string; isMask: boolean; isAligned: boolean; kind: MappingKind }[];
}

export function layoutOf(
  { name, target, sources }: PassInputs,
  level: Level,
  iteration: Iteration,
): PassLayout {
  const described = [...sources].map(([other, grid]) => ({
    name: other,
    gridName: grid.name,
    isMask: grid.tree.type === 'mask',
    isAligned: isSameMapping(grid.mapping, target.mapping),
    kind: kindOf(grid.mapping),
  }));
  return { name, level, iteration, targetKind: kindOf(target.mapping), sources: described };
}

/** For each leaf, the one in the same place in another tree, or a loose one that is filled with the tile there. */
function partnersOf(leaves: readonly number[], tree: Tree, arena: Arena): Uint32Array {
  const [accessor, filled] = [new Accessor(tree), new Map<string, number>()];
  return Uint32Array.from(leaves, (leaf) => {
    const origin = originOf(tree.heap, leaf);
    const partner = tree.nodeAt(LEAF, ...origin);
    if (partner !== 0) return partner;
    const value = accessor.value(...origin);
    const key = value.map((part) => (Object.is(part, -0) ? '-0' : part)).join();
    if (!filled.has(key)) filled.set(key, arena.adopt(tree.makeNode(LEAF, 0, 0, 0, value)));
    return filled.get(key)!;
  });
}

export class VolumePass {
  private readonly launcher = new Launcher<Job>();
  private readonly node: Value;
  private readonly entry: Value;
  private readonly coordinates: Vector;
  /** The slot through which each other grid is read. */
  private readonly sourceSlots = new Map<string, number>();
  private own?: Stored;

  constructor(
    parsed: Parsed,
    private readonly layout: PassLayout,
    externals: Surroundings['externals'],
  ) {
    const { level, iteration } = layout;
    const { launcher } = this;
    const { kernel } = launcher;
    const shared = (address: Value): Value => kernel.gatherAlike('i32', address);
    const slot = launcher.slot('i32', ({ nodes }, arena) => arena.store(Uint32Array.from(nodes)));
    this.node = this.listed(kernel.uniform('i32', slot));
    this.entry = kernel.element.and(level.entries - 1);
    const along = (axis: number): Value =>
      this.entry.shiftRight(level.log2 * (2 - axis)).and(2 ** level.log2 - 1);

    const hasValue =
      level === LEAF
        ? kernel.bool(true)
        : kernel.loadRun('i32', this.node.add(this.entry.shiftLeft(2)).add(level.children)).equal(0);
    this.coordinates = Vector.from(
      [0, 1, 2].map((axis) => shared(this.node.add(4 * axis)).add(along(axis).shiftLeft(level.shift))),
    );

    kernel.when(hasValue, () => {
      lowerScript(parsed, {
        ...launcher.hostFor({ externals }),
        voxel: { coordinates: () => this.coordinates.parts, position: () => this.position().parts },
        identity: () => this.coordinates.parts.reduce(combineHash),
        attribute: (attribute) => this.attribute(attribute),
      });
      this.own?.store((value, part) =>
        kernel.storeRun(
          this.addressIn(this.node, value.type),
          this.own!.element === 'string' ? kept(value) : value,
          this.offsetOf(value.type, part),
        ),
      );
    });
    const { own } = this;
    const busyBytes = level === LEAF && own ? this.offsetOf(storedType(own), own.size) - NODE.mask : 0;
    const isInverted = iteration === 'inactive';
    const sieve = { slot, log2: 3 * level.log2, offset: NODE.mask, isInverted, busyBytes };
    launcher.compile(iteration === 'all' ? undefined : sieve);
  }

  /** Whether it changes its grid. */
  get writes(): boolean {
    return this.own?.isAssigned ?? false;
  }

  get prints(): boolean {
    return this.launcher.sends;
  }

  reads(name: string): boolean {
    return this.launcher.uses(this.sourceSlots.get(name) ?? -1);
  }

  run(machine: Machine, inputs: PassInputs, all: readonly number[]): void {
    const { entries } = this.layout.level;
    const batch = this.prints ? ENTRIES_WHILE_PRINTING / entries : all.length;
    for (let first = 0; first < all.length; first += batch) {
      const nodes = all.slice(first, first + batch);
      this.launcher.run(
        machine,
        { ...inputs, nodes },
        0,
        nodes.length * entries,
        CHUNK_ENTRIES,
        inputs.surroundings.wantsLines,
      );
    }
  }

  /** This element's node, from a list with an address for each. */
  private listed(list: Value): Value {
    const { kernel } = list;
    return kernel.gatherAlike(
      'i32',
      list.add(kernel.element.shiftRight(3 * this.layout.level.log2).shiftLeft(2)),
    );
  }

  private addressIn(node: Value, type: Type): Value {
    return node.add(this.entry.shiftLeft(bytesOf(type) === 8 ? 3 : 2));
  }

  private offsetOf(type: Type, part: number): number {
    return this.layout.level.values + part * this.layout.level.entries * bytesOf(type);
  }

  private spaceOf(kind: MappingKind, gridOf: (inputs: PassInputs) => Grid): Space {
    return new Space((read) => this.launcher.uniform('f64', (job) => read(gridOf(job).mapping)), kind);
  }

  private position(): Vector {
    return this.spaceOf(this.layout.targetKind, ({ target }) => target).worldFromIndex(
      this.coordinates.map((part) => part.to('f64')),
    );
  }

  private attribute({ name, type: typeName }: Attribute): Slot {
    const { launcher } = this;
    const { kernel } = launcher;
    const [type, source] = [TYPES[typeName], this.layout.sources.find((other) => other.name === name)!];
    const [stored, parts] = [storedType(type), Array.from({ length: type.size }, (_, part) => part)];
    const loadFrom = (node: Value): Value[] =>
      parts.map((part) => kernel.loadRun(stored, this.addressIn(node, stored), this.offsetOf(stored, part)));
    if (name === this.layout.name) {
      const fixed = source.isMask
        ? `The grid "${source.gridName}" is a mask, which has no values to change.`
        : undefined;
      return (this.own = new Stored(type, loadFrom(this.node), fixed));
    }

    const sourceOf = ({ sources }: PassInputs): Grid => sources.get(name)!;
    const { isAligned, kind } = source;
    const isByLeaf = isAligned && this.layout.level === LEAF;
    const slot = launcher.slot('i32', (job, arena) =>
      isByLeaf ? arena.store(partnersOf(job.nodes, sourceOf(job).tree, arena)) : sourceOf(job).tree.address,
    );
    this.sourceSlots.set(name, slot);
    if (isByLeaf) return new Stored(type, loadFrom(this.listed(kernel.uniform('i32', slot))));
    const nearest = isAligned
      ? this.coordinates
      : this.spaceOf(kind, sourceOf)
          .indexFromWorld(this.position())
          .map((part) => part.add(0.5).floor().to('i32'));
    const { address, stride } = new VoxelFinder(kernel.uniform('i32', slot), bytesOf(stored)).find(nearest);
    return new Stored(
      type,
      parts.map((part) => kernel.gather(stored, address.add(stride.multiply(part)))),
    );
  }
}
