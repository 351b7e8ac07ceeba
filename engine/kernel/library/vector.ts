import type { KernelBuilder } from '../builder.ts';
import type { Operand, Value } from '../value.ts';

/** Three scalars of a kernel under construction: a place, a direction or a colour. */
export class Vector {
  constructor(
    readonly x: Value,
    readonly y: Value,
    readonly z: Value,
  ) {}

  static of(kernel: KernelBuilder, x: number, y: number, z: number): Vector {
    return new Vector(kernel.float(x), kernel.float(y), kernel.float(z));
  }

  static splat(value: Value): Vector {
    return new Vector(value, value, value);
  }

  static from([x, y, z]: readonly Value[]): Vector {
    return new Vector(x, y, z);
  }

  static select(condition: Value, whenTrue: Vector, whenFalse: Vector): Vector {
    return whenTrue.map((part, axis) => condition.select(part, whenFalse.parts[axis]));
  }

  get parts(): Value[] {
    return [this.x, this.y, this.z];
  }

  map(change: (part: Value, axis: number) => Value): Vector {
    return Vector.from(this.parts.map(change));
  }

  add(other: Vector): Vector {
    return this.map((part, axis) => part.add(other.parts[axis]));
  }

  subtract(other: Vector): Vector {
    return this.map((part, axis) => part.subtract(other.parts[axis]));
  }

  /** Component by component. */
  multiply(other: Vector): Vector {
    return this.map((part, axis) => part.multiply(other.parts[axis]));
  }

  scale(factor: Operand): Vector {
    return this.map((part) => part.multiply(factor));
  }

  negate(): Vector {
    return this.map((part) => part.negate());
  }

  mix(other: Vector, share: Operand): Vector {
    return this.map((part, axis) => part.mix(other.parts[axis], share));
  }

  dot(other: Vector): Value {
    const { x, y, z } = this.multiply(other);
    return x.add(y).add(z);
  }

  cross({ x, y, z }: Vector): Vector {
    return new Vector(
      this.y.multiply(z).subtract(this.z.multiply(y)),
      this.z.multiply(x).subtract(this.x.multiply(z)),
      this.x.multiply(y).subtract(this.y.multiply(x)),
    );
  }

  lengthSquared(): Value {
    return this.dot(this);
  }

  length(): Value {
    return this.lengthSquared().sqrt();
  }

  /** The zero vector stays zero. */
  normalize(): Vector {
    return this.scale(this.x.like(1).divideOrZero(this.length()));
  }

  /** The direction of this vector, or `fallback` if it has none. */
  directionOr(fallback: Vector): Vector {
    return Vector.select(this.lengthSquared().greater(0), this.normalize(), fallback);
  }

  /** What is left of this vector once its part along a direction of length 1 is taken away. */
  across(direction: Vector): Vector {
    return this.subtract(direction.scale(this.dot(direction)));
  }

  /** Some direction at a right angle to this one. Both have length 1 (Duff et al., 2017). */
  perpendicular(): Vector {
    const { x, y, z } = this;
    const sign = z.less(0).select(z.like(-1), 1);
    const factor = x.divide(sign.add(z)).multiply(sign).negate();
    return new Vector(factor.multiply(x).add(1), factor.multiply(y), sign.multiply(x).negate());
  }
}
