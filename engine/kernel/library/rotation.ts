import { DEGREES_PER_RADIAN, RADIANS_PER_DEGREE } from '../../math/series.ts';
import type { KernelBuilder } from '../builder.ts';
import type { Operand, Value } from '../value.ts';
import { atan2, sinCos } from './elementary.ts';
import { Vector } from './vector.ts';

/** A unit quaternion of a kernel under construction. */
export class Rotation {
  constructor(
    readonly vector: Vector,
    readonly w: Value,
  ) {}

  static identity(kernel: KernelBuilder): Rotation {
    return new Rotation(Vector.of(kernel, 0, 0, 0), kernel.float(1));
  }

  static from(parts: readonly Value[]): Rotation {
    return new Rotation(Vector.from(parts), parts[3]);
  }

  static select(condition: Value, whenTrue: Rotation, whenFalse: Rotation): Rotation {
    return Rotation.from(whenTrue.parts.map((part, index) => condition.select(part, whenFalse.parts[index])));
  }

  /** `axis` must have length 1. */
  static about(axis: Vector, radians: Value): Rotation {
    const { sin, cos } = sinCos(radians.multiply(0.5));
    return new Rotation(axis.scale(sin), cos);
  }

  /** Turns about X, then Y, then Z of the parent space. */
  static fromEuler(degrees: Vector): Rotation {
    const [aboutX, aboutY, aboutZ] = degrees.parts.map((angle, axis) => {
      const direction = degrees.map((part, other) => part.like(other === axis ? 1 : 0));
      return Rotation.about(direction, angle.multiply(RADIANS_PER_DEGREE));
    });
    return aboutZ.after(aboutY.after(aboutX));
  }

  /** The smallest turn that takes one direction to another. Both must have length 1. */
  static between(from: Vector, to: Vector): Rotation {
    const halfway = from.add(to);
    const opposed = halfway.lengthSquared().less(1e-10);
    // Taken from the sum, these stay exact when the two are nearly opposed, where 1 + cos would not.
    const turn = new Rotation(from.cross(halfway), halfway.lengthSquared().multiply(0.5));
    return Rotation.select(opposed, new Rotation(from.perpendicular(), from.x.like(0)), turn).normalize();
  }

  get parts(): Value[] {
    return [...this.vector.parts, this.w];
  }

  inverse(): Rotation {
    return new Rotation(this.vector.negate(), this.w);
  }

  /** The turn `inner` followed by this one. */
  after(inner: Rotation): Rotation {
    const scaled = inner.vector.scale(this.w).add(this.vector.scale(inner.w));
    const w = this.w.multiply(inner.w).subtract(this.vector.dot(inner.vector));
    return new Rotation(scaled.add(this.vector.cross(inner.vector)), w);
  }

  apply(vector: Vector): Vector {
    const twice = this.vector.cross(vector).scale(2);
    return vector.add(twice.scale(this.w)).add(this.vector.cross(twice));
  }

  /** Where this turn takes the X, Y or Z axis. */
  axis(index: number): Vector {
    return this.apply(this.vector.map((part, other) => part.like(other === index ? 1 : 0)));
  }

  normalize(): Rotation {
    const factor = this.w.like(1).divide(this.vector.lengthSquared().add(this.w.square()).sqrt());
    return new Rotation(this.vector.scale(factor), this.w.multiply(factor));
  }

  /** The axis of the shorter way round, with the angle in radians as its length. */
  toAxisAngle(): Vector {
    const sine = this.vector.length();
    const factor = atan2(sine, this.w.abs()).multiply(2).divideOrZero(sine);
    return this.vector.scale(this.w.less(0).select(factor.negate(), factor));
  }

  static fromAxisAngle(turn: Vector): Rotation {
    return Rotation.about(turn.normalize(), turn.length());
  }

  /** Part of the way along the shorter arc to another turn, at an even speed. */
  slerp(to: Rotation, share: Operand): Rotation {
    return Rotation.fromAxisAngle(to.after(this.inverse()).toAxisAngle().scale(share))
      .after(this)
      .normalize();
  }

  /** The inverse of `fromEuler`, with Y from -90 to 90. At those two ends, Z is 0. */
  toEuler(): Vector {
    const [xAxis, yAxis, zAxis] = [0, 1, 2].map((index) => this.axis(index));
    const level = xAxis.x.square().add(xAxis.y.square()).sqrt();
    const locked = level.less(1e-4);
    const aboutX = atan2(locked.select(zAxis.y.negate(), yAxis.z), locked.select(yAxis.y, zAxis.z));
    const aboutZ = locked.select(0, atan2(xAxis.y, xAxis.x));
    return new Vector(aboutX, atan2(xAxis.z.negate(), level), aboutZ).scale(DEGREES_PER_RADIAN);
  }
}
