// A polyline as kernels follow it: by the share of its length.
import { Curve, packCurves } from '../kernel/library/curve.ts';
import type { Vector } from '../kernel/library/vector.ts';
import type { Value } from '../kernel/value.ts';
import { segmentsOf } from '../math/curve.ts';
import { length, normalize, subtract, type Vector3 } from '../math/vector.ts';
import type { Arena } from '../memory/heap.ts';
import type { Polyline } from './mesh.ts';

/** Byte offsets in a path's header. */
const HEADER = { length: 0, closed: 4, pieces: 8, places: 12, directions: 16, shares: 20 };

/** The polyline must have a point. */
export function storePath({ points, closed }: Polyline, arena: Arena): number {
  const all = closed ? [...points, points[0]] : points;
  const corners = all.filter((point, index) => index === 0 || length(subtract(point, all[index - 1])) > 0);
  const pieces = corners.slice(1).map((point, index) => subtract(point, corners[index]));
  const distances = [0];
  for (const piece of pieces) distances.push(distances[distances.length - 1] + length(piece));
  const total = distances[pieces.length];
  const shares = distances.map((distance) => (total > 0 ? distance / total : 0));
  const curveOf = (values: Vector3[], interpolation: 'linear' | 'step'): number =>
    arena.store(
      packCurves(
        [0, 1, 2].map((axis) =>
          segmentsOf(
            values.map((value, index) => ({ at: shares[index], value: value[axis], interpolation })),
          ),
        ),
      ),
    );
  const directions = curveOf(pieces.length > 0 ? pieces.map(normalize) : [[0, 0, 1]], 'step');
  const header = Int32Array.of(
    0,
    Number(closed),
    pieces.length,
    curveOf(corners, 'linear'),
    directions,
    arena.store(Float32Array.from(shares)),
  );
  new Float32Array(header.buffer)[0] = total;
  return arena.store(header);
}

export class Path {
  /** In metres. */
  readonly length: Value;
  readonly closed: Value;

  /** The address of what `storePath` made. */
  constructor(private readonly address: Value) {
    this.length = address.kernel.gather('f32', address, HEADER.length);
    this.closed = this.word(HEADER.closed).notEqual(0);
  }

  placeAt(share: Value): Vector {
    return new Curve(this.word(HEADER.places)).sampleVector(share);
  }

  /** With length 1. */
  directionAt(share: Value): Vector {
    return new Curve(this.word(HEADER.directions)).sampleVector(share);
  }

  /** The share at which it comes nearest to a point. It looks at every piece. */
  shareNearest(point: Vector): Value {
    const { kernel } = this.address;
    const [best, bestDistance] = [kernel.cell(kernel.float(0)), kernel.cell(kernel.float(Infinity))];
    kernel.repeat(kernel.int(0), this.word(HEADER.pieces), (piece) => {
      const [from, to] = [0, 4].map((offset) =>
        kernel.gather('f32', this.word(HEADER.shares).add(piece.shiftLeft(2)), offset),
      );
      const [start, end] = [this.placeAt(from), this.placeAt(to)];
      const along = end.subtract(start);
      const part = point.subtract(start).dot(along).divideOrZero(along.lengthSquared()).clamp(0, 1);
      const distance = start.mix(end, part).subtract(point).lengthSquared();
      best.set(distance.less(bestDistance.get()).select(from.mix(to, part), best.get()));
      bestDistance.set(bestDistance.get().min(distance));
    });
    return best.get();
  }

  private word(offset: number): Value {
    return this.address.kernel.gather('i32', this.address, offset);
  }
}
