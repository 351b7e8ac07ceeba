// A grid's mapping in doubles, rounded as OpenVDB rounds it: a centre halfway between two voxels must pick the same one.
import { invertTransform, type Transform } from '../../../geometry/transform.ts';
import { Affine } from '../../../kernel/library/affine.ts';
import { Vector } from '../../../kernel/library/vector.ts';
import type { Value } from '../../../kernel/value.ts';
import { affinePart, frustumTerms, type Mapping } from '../../../volume/mapping.ts';

const isAxial = ({ x, y, z }: Transform): boolean =>
  [x[1], x[2], y[0], y[2], z[0], z[1]].every((part) => part === 0);

/** What a kernel is compiled for. Most grids lie along the world's axes, which saves two thirds of the work. */
export type MappingKind = 'frustum' | 'affine' | 'axial';

export function kindOf(mapping: Mapping): MappingKind {
  return mapping.frustum ? 'frustum' : isAxial(affinePart(mapping)) ? 'axial' : 'affine';
}

function inverseOf(transform: Transform): Transform {
  const { x, y, z } = transform;
  if (!isAxial(transform)) return invertTransform(transform);
  return { ...transform, x: [1 / x[0], 0, 0], y: [0, 1 / y[1], 0], z: [0, 0, 1 / z[2]] };
}

export class Space {
  /** `number` makes a uniform from the mapping of each launch, which must be of the kind given. */
  constructor(
    private readonly number: (read: (mapping: Mapping) => number) => Value,
    private readonly kind: MappingKind,
  ) {}

  worldFromIndex(index: Vector): Vector {
    if (this.kind !== 'frustum') return this.directed(affinePart, index).add(this.affine(affinePart).origin);
    const { centre, depthScale, bend, widthAt } = this.frustum();
    const { x, y, z } = index.subtract(centre);
    const depth = z.multiply(depthScale).divide(z.like(1).subtract(z.multiply(bend)));
    return this.affine(affinePart).point(
      new Vector(x.multiply(widthAt(depth)), y.multiply(widthAt(depth)), depth),
    );
  }

  indexFromWorld(world: Vector): Vector {
    const local = this.directed(
      (mapping) => inverseOf(affinePart(mapping)),
      world.subtract(this.affine(affinePart).origin),
    );
    if (this.kind !== 'frustum') return local;
    const { centre, depthScale, bend, widthAt } = this.frustum();
    return new Vector(
      local.x.divide(widthAt(local.z)),
      local.y.divide(widthAt(local.z)),
      local.z.divide(depthScale.add(local.z.multiply(bend))),
    ).add(centre);
  }

  private directed(read: (mapping: Mapping) => Transform, vector: Vector): Vector {
    const map = this.affine(read);
    return this.kind === 'axial'
      ? new Vector(map.x.x, map.y.y, map.z.z).map((size, axis) => size.multiply(vector.parts[axis]))
      : map.direction(vector);
  }

  private vector(read: (mapping: Mapping) => readonly number[]): Vector {
    return Vector.from([0, 1, 2].map((axis) => this.number((mapping) => read(mapping)[axis])));
  }

  private affine(read: (mapping: Mapping) => Transform): Affine {
    const [x, y, z, origin] = (['x', 'y', 'z', 'origin'] as const).map((part) =>
      this.vector((mapping) => read(mapping)[part]),
    );
    return new Affine(x, y, z, origin);
  }

  private frustum(): { centre: Vector; depthScale: Value; bend: Value; widthAt(depth: Value): Value } {
    const [depthScale, bend, near, slope] = (['depthScale', 'bend', 'near', 'slope'] as const).map((term) =>
      this.number(({ frustum }) => frustumTerms(frustum!)[term]),
    );
    const centre = this.vector(({ frustum }) => frustumTerms(frustum!).centre);
    return { centre, depthScale, bend, widthAt: (depth) => near.add(slope.multiply(depth)) };
  }
}
