import { add, scale, subtract, type Vector3 } from '../math/vector.ts';
import { onCircle } from './builder.ts';
import type { Polyline } from './mesh.ts';

/** It starts on +X, and runs anticlockwise when seen from +Y. */
export function circleCurve(radius: number, segments: number): Polyline {
  return { points: helixCurve(radius, radius, 0, 1, segments).points.slice(0, -1), closed: true };
}

/** It rises from the origin's level along +Y. Negative turns wind it the other way. */
export function helixCurve(
  bottomRadius: number,
  topRadius: number,
  height: number,
  turns: number,
  segmentsPerTurn: number,
): Polyline {
  const steps = Math.max(1, Math.ceil(Math.abs(turns) * segmentsPerTurn));
  const points = Array.from({ length: steps + 1 }, (_, step): Vector3 => {
    const share = step / steps;
    const radius = bottomRadius + (topRadius - bottomRadius) * share;
    const [cosine, sine] = onCircle(turns * share);
    return [radius * cosine, height * share, -radius * sine];
  });
  return { points, closed: false };
}

/** A Catmull-Rom spline through every point of `knots`, with `steps` pieces from each to the next. */
export function smoothCurve({ points: knots, closed }: Polyline, steps: number): Polyline {
  const count = knots.length;
  if (count < 3) return { points: knots, closed };
  const knot = (index: number): Vector3 => {
    if (closed) return knots[(index + count) % count];
    // Past an open end the curve runs straight on.
    if (index < 0) return subtract(scale(knots[0], 2), knots[1]);
    return index < count ? knots[index] : subtract(scale(knots[count - 1], 2), knots[count - 2]);
  };
  const points: Vector3[] = [];
  for (let span = 0; span < (closed ? count : count - 1); span++) {
    for (let step = 0; step < steps; step++) {
      const t = step / steps;
      const weights = [
        t * ((2 - t) * t - 1),
        t * t * (3 * t - 5) + 2,
        t * ((4 - 3 * t) * t + 1),
        t * t * (t - 1),
      ];
      points.push(weights.map((weight, index) => scale(knot(span + index - 1), weight / 2)).reduce(add));
    }
  }
  if (!closed) points.push(knots[count - 1]);
  return { points, closed };
}
