import { SEGMENT_SIZE } from '../../math/curve.ts';
import type { Value } from '../value.ts';
import { Vector } from './vector.ts';

const SEGMENT_BYTES = 4 * SEGMENT_SIZE;

/**
 * Packs curves that share their keys' positions, such as a gradient's three, for a kernel to sample:
 * the number of segments, the number of curves, and then each curve's segments.
 */
export function packCurves(curves: readonly (readonly number[])[]): Float32Array {
  return Float32Array.from([curves[0].length / SEGMENT_SIZE, curves.length].concat(...curves));
}

/** A curve or a gradient in the heap, so that changing its keys compiles nothing. */
export class Curve {
  /** The address of what `packCurves` made. */
  constructor(readonly address: Value) {}

  get parts(): Value[] {
    return [this.address];
  }

  /** A gradient gives the mean of its three components. */
  sample(at: Value): Value {
    const { x, y, z } = this.sampleVector(at);
    return x.add(
      y
        .subtract(x)
        .add(z.subtract(x))
        .multiply(1 / 3),
    );
  }

  /** A curve gives the same value three times. */
  sampleVector(at: Value): Vector {
    const { kernel } = this.address;
    const count = kernel.gather('f32', this.address).to('i32');
    const isSingle = kernel.gather('f32', this.address, 4).equal(1);
    const stride = isSingle.select(0, count.multiply(SEGMENT_BYTES));
    const first = this.segmentAt(at, count);
    const along = at
      .subtract(kernel.gather('f32', first))
      .multiply(kernel.gather('f32', first, 4))
      .clamp(0, 1);
    const evaluate = (segment: Value): Value => {
      const [constant, linear, square, cube] = [8, 12, 16, 20].map((offset) =>
        kernel.gather('f32', segment, offset),
      );
      return cube.multiply(along).add(square).multiply(along).add(linear).multiply(along).add(constant);
    };
    return Vector.from([0, 1, 2].map((curve) => evaluate(first.add(stride.multiply(curve)))));
  }

  /** The address of the last segment that starts at or before `at`, or else of the first, by halving. */
  private segmentAt(at: Value, count: Value): Value {
    const { kernel } = this.address;
    const found = kernel.cell(this.address.add(8));
    const left = kernel.cell(count);
    kernel.loop((exit) => {
      const half = left.get().shiftRight(1);
      kernel.when(half.equal(0), exit);
      const middle = found.get().add(half.multiply(SEGMENT_BYTES));
      found.set(kernel.gather('f32', middle).lessOrEqual(at).select(middle, found.get()));
      left.set(left.get().subtract(half));
    });
    return found.get();
  }
}
