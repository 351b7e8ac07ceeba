// A grid of floats as a kernel reads it, without leaving WebAssembly.
import type { Cell, KernelBuilder } from '../../kernel/builder.ts';
import { Affine } from '../../kernel/library/affine.ts';
import { VectorCell } from '../../kernel/library/vector-cell.ts';
import { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import type { Interpolation } from '../sample.ts';
import { LEAF, LOWER, NODE, UPPER, type Level } from '../tree/layout.ts';
import { COMPONENT_STRIDE, ENTRY, HASH_FACTORS, HEADER, ROOT_SHIFT, STATE } from '../tree/root.ts';
import { DESCRIPTION } from './describe.ts';

function entryIn({ log2, shift }: Level, { x, y, z }: Vector): Value {
  const [i, j, k] = [x, y, z].map((part) => part.shiftRight(shift).and(2 ** log2 - 1));
  return i
    .shiftLeft(2 * log2)
    .or(j.shiftLeft(log2))
    .or(k);
}

/** Whether an entry of a node is active. WebAssembly cannot shift each lane by its own count, so the bit comes from a float's exponent. */
export function isActiveIn(word: (address: Value) => Value, node: Value, entry: Value): Value {
  const bit = entry.and(7).add(127).shiftLeft(23).reinterpret('f32').to('i32');
  return word(node.add(entry.shiftRight(3)).add(NODE.mask))
    .and(bit)
    .notEqual(0);
}

/** Make one where its first use is: it remembers the last leaf or tile, from there on. */
export class GridReader {
  readonly isVector: Value;
  /** The least of the three, in metres. */
  readonly voxelSize: Value;
  private readonly kernel: KernelBuilder;
  private readonly tree: Value;
  /** The last leaf's place in eights, and what is there: the address of the first value, and a mask for a voxel's offset. */
  private readonly cached: Record<'x' | 'y' | 'z' | 'values' | 'mask' | 'stride' | 'tileActive', Cell>;

  /** The address of what `describeGrid` made. */
  constructor(private readonly description: Value) {
    const { kernel } = description;
    const cell = (initial = 0): Cell => kernel.cell(kernel.int(initial));
    this.kernel = kernel;
    this.tree = this.word(DESCRIPTION.tree);
    this.isVector = this.word(DESCRIPTION.isVector).notEqual(0);
    this.voxelSize = this.float(DESCRIPTION.voxelSize);
    // No coordinate is this large once it is divided by eight.
    this.cached = {
      x: cell(2 ** 30),
      y: cell(),
      z: cell(),
      values: cell(),
      mask: cell(),
      stride: cell(),
      tileActive: cell(),
    };
  }

  /** A grid of numbers gives each three times, here and in all that follows. */
  get background(): Vector {
    return this.load(
      this.tree.add(HEADER.background),
      this.isVector.select(this.kernel.int(COMPONENT_STRIDE), 0),
    );
  }

  worldFromIndex(index: Vector): Vector {
    const { centre, depthScale, widthAt } = this.frustum();
    const bent = this.unlessAffine(index, () => {
      const { x, y, z } = index.subtract(centre);
      return new Vector(
        x.multiply(widthAt(z.multiply(depthScale))),
        y.multiply(widthAt(z.multiply(depthScale))),
        z.multiply(depthScale),
      );
    });
    return this.affine(DESCRIPTION.toWorld).point(bent);
  }

  indexFromWorld(world: Vector): Vector {
    const { centre, depthScale, widthAt } = this.frustum();
    const { x, y, z } = this.affine(DESCRIPTION.toIndex).point(world);
    return this.unlessAffine(new Vector(x, y, z), () =>
      new Vector(x.divide(widthAt(z)), y.divide(widthAt(z)), z.divide(depthScale)).add(centre),
    );
  }

  /** Takes three integers. */
  voxel(coordinates: Vector): Vector {
    const { values, mask, stride } = this.seek(coordinates);
    return this.load(values.get().add(entryIn(LEAF, coordinates).shiftLeft(2).and(mask.get())), stride.get());
  }

  isActive(coordinates: Vector): Value {
    const { values, mask, tileActive } = this.seek(coordinates);
    const isLeaf = mask.get().notEqual(0);
    const leaf = isLeaf.select(values.get().subtract(LEAF.values), 0);
    return isLeaf.select(
      isActiveIn(
        (address) => this.kernel.gather('i32', address),
        leaf,
        entryIn(LEAF, coordinates).and(mask.get()),
      ),
      tileActive.get().notEqual(0),
    );
  }

  atIndex(index: Vector, interpolation: Interpolation): Vector {
    const { kernel } = this;
    const result = new VectorCell(kernel);
    // Each component of a staggered vector has its own lattice, and so its own pass.
    const isStaggered = this.word(DESCRIPTION.isStaggered).notEqual(0);
    kernel.repeat(kernel.int(0), isStaggered.select(kernel.int(3), 1), (pass) => {
      const isOwn = (axis: number): Value => pass.equal(axis);
      const shifted = index.map((part, axis) => part.add(isStaggered.and(isOwn(axis)).select(0.5, 0)));
      const value = this.interpolate(shifted, interpolation);
      result.set(
        value.map((part, axis) => isStaggered.not().or(isOwn(axis)).select(part, result.get().parts[axis])),
      );
    });
    return result.get();
  }

  at(world: Vector, interpolation: Interpolation = 'linear'): Vector {
    return this.atIndex(this.indexFromWorld(world), interpolation);
  }

  /** Each component's slopes along the world's X, Y and Z, by central differences a voxel apart. */
  slopesAt(world: Vector): [x: Vector, y: Vector, z: Vector] {
    const { kernel, voxelSize } = this;
    const slopes = [0, 1, 2].map(() => new VectorCell(kernel));
    kernel.repeat(kernel.int(0), kernel.int(6), (turn) => {
      const side = turn.and(1).equal(0).select(1, -1);
      const along = world.map((_, axis) => turn.shiftRight(1).equal(axis).select(side, 0));
      const value = this.at(world.add(along.scale(voxelSize.multiply(0.5))));
      slopes.forEach((slope, component) => slope.add(along.scale(value.parts[component])));
    });
    const [x, y, z] = slopes.map((slope) => slope.get().scale(voxelSize.like(1).divide(voxelSize)));
    return [x, y, z];
  }

  private interpolate(index: Vector, interpolation: Interpolation): Vector {
    const { kernel } = this;
    if (interpolation === 'nearest') return this.voxel(index.map((part) => part.add(0.5).floor().to('i32')));
    const corner = index.map((part) => part.floor());
    const inside = index.subtract(corner);
    const first = corner.map((part) => part.to('i32'));
    if (interpolation === 'linear') {
      const blend = (axis: number, at: Vector): Vector =>
        axis === 3
          ? this.voxel(at)
          : blend(axis + 1, at).mix(
              blend(
                axis + 1,
                at.map((part, other) => (other === axis ? part.add(1) : part)),
              ),
              inside.parts[axis],
            );
      return blend(0, first);
    }
    const sum = new VectorCell(kernel);
    kernel.repeat(kernel.int(0), kernel.int(64), (tap) => {
      const offset = first.map((_, axis) =>
        tap
          .shiftRight(4 - 2 * axis)
          .and(3)
          .subtract(1),
      );
      const { x, y, z } = inside.map((t, axis) => catmullRom(t.subtract(offset.parts[axis].to('f32')).abs()));
      sum.add(this.voxel(first.add(offset)).scale(x.multiply(y).multiply(z)));
    });
    return sum.get();
  }

  private seek(coordinates: Vector): GridReader['cached'] {
    const { kernel, cached } = this;
    const { x, y, z } = coordinates.map((part) => part.shiftRight(LEAF.log2));
    kernel.when(x.xor(cached.x.get()).or(y.xor(cached.y.get())).or(z.xor(cached.z.get())).notEqual(0), () => {
      cached.x.set(x);
      cached.y.set(y);
      cached.z.set(z);
      this.descend(coordinates);
    });
    return cached;
  }

  private descend(coordinates: Vector): void {
    const { kernel, cached, tree } = this;
    const word = (address: Value, offset = 0): Value => kernel.gather('i32', address, offset);
    kernel.block((done) => {
      const finish = (values: Value, stride: number, tileActive: Value, mask = 0): void => {
        cached.values.set(values);
        cached.mask.set(mask);
        cached.stride.set(this.isVector.select(kernel.int(stride), 0));
        cached.tileActive.set(tileActive.to('i32'));
        done();
      };
      const hash = coordinates.parts
        .map((part, axis) => part.shiftRight(ROOT_SHIFT).multiply(HASH_FACTORS[axis]))
        .reduce((a, b) => a.add(b));
      const slot = kernel.cell(hash);
      const entry = (): Value =>
        word(tree, HEADER.table).add(slot.get().and(word(tree, HEADER.mask)).multiply(ENTRY.bytes));
      kernel.loop((found) => {
        kernel.when(word(entry(), ENTRY.state).equal(STATE.unused), () =>
          finish(tree.add(HEADER.background), COMPONENT_STRIDE, kernel.bool(false)),
        );
        const difference = coordinates.parts
          .map((part, axis) => part.xor(word(entry(), 4 * axis)))
          .reduce((a, b) => a.or(b));
        kernel.when(difference.shiftRightUnsigned(ROOT_SHIFT).equal(0), found);
        slot.set(slot.get().add(1));
      });
      let node = word(entry(), ENTRY.child);
      kernel.when(node.equal(0), () =>
        finish(entry().add(ENTRY.value), COMPONENT_STRIDE, word(entry(), ENTRY.state).equal(STATE.active)),
      );
      for (const level of [UPPER, LOWER]) {
        const [parent, index] = [node, entryIn(level, coordinates)];
        node = word(parent.add(index.shiftLeft(2)), level.children);
        kernel.when(node.equal(0), () =>
          finish(
            parent.add(index.shiftLeft(2)).add(level.values),
            4 * level.entries,
            isActiveIn(word, parent, index),
          ),
        );
      }
      finish(node.add(LEAF.values), 4 * LEAF.entries, kernel.bool(false), -1);
    });
  }

  private load(address: Value, stride: Value): Vector {
    return Vector.from(
      [0, 1, 2].map((component) => this.kernel.gather('f32', address.add(stride.multiply(component)))),
    );
  }

  private unlessAffine(plain: Vector, bend: () => Vector): Vector {
    const result = new VectorCell(this.kernel);
    result.set(plain);
    this.kernel.when(this.word(DESCRIPTION.hasFrustum).notEqual(0), () => result.set(bend()));
    return result.get();
  }

  private frustum(): { centre: Vector; depthScale: Value; widthAt(depth: Value): Value } {
    const { x: depthScale, y: near, z: slope } = this.vector(DESCRIPTION.frustum + 12);
    return {
      centre: this.vector(DESCRIPTION.frustum),
      depthScale,
      widthAt: (depth) => near.add(slope.multiply(depth)),
    };
  }

  private affine(offset: number): Affine {
    const [x, y, z, origin] = [0, 12, 24, 36].map((part) => this.vector(offset + part));
    return new Affine(x, y, z, origin);
  }

  private vector(offset: number): Vector {
    return Vector.from([0, 4, 8].map((part) => this.float(offset + part)));
  }

  private float(offset: number): Value {
    return this.description.kernel.gather('f32', this.description, offset);
  }

  private word(offset: number): Value {
    return this.description.kernel.gather('i32', this.description, offset);
  }
}

/** The weight of a voxel that is this far away, from 0 to 2. */
function catmullRom(distance: Value): Value {
  const near = distance.square().multiply(distance.multiply(1.5).subtract(2.5)).add(1);
  const far = distance.subtract(2).square().multiply(distance.subtract(1)).multiply(-0.5);
  return distance.less(1).select(near, far);
}
