// Turning a particle towards a direction like a turret: a swivel, then a tilt, then a roll about its axis.
import type { Curve } from '../kernel/library/curve.ts';
import { atan2, exp } from '../kernel/library/elementary.ts';
import { Rotation } from '../kernel/library/rotation.ts';
import { Vector } from '../kernel/library/vector.ts';
import type { Value } from '../kernel/value.ts';
import { DEGREES_PER_RADIAN, RADIANS_PER_DEGREE } from '../math/series.ts';

/** Slide factors are integrated in slices of about this many seconds, whatever the length of a step. */
const SLICE_SECONDS = 1 / 240;

export interface AxisLimit {
  limited: Value;
  /** In degrees. */
  from: Value;
  to: Value;
  /** How freely the axis turns, from 0 at `from` to 1 at `to`. */
  slide: Curve;
}

/** An angle in degrees, moved by whole turns to within half a turn of `centre`. */
function nearestTurn(angle: Value, centre: Value): Value {
  return angle.subtract(angle.subtract(centre).divide(360).nearest().multiply(360));
}

/**
 * The three angles of a mount whose primary axis is X, Y or Z. It swivels about Y, so that up stays up; if
 * Y itself is the primary axis, about Z. All is worked out with that axis exchanged for Z.
 */
export class Mount {
  constructor(private readonly axis: Value) {}

  get primary(): Vector {
    return this.exchange(Vector.of(this.axis.kernel, 0, 0, 1));
  }

  /** The level orientation that points the primary axis along a direction. Straight up, it keeps `current`'s swivel. */
  aim(direction: Vector, current: Rotation): Rotation {
    const { x, y, z } = this.exchange(direction);
    const level = x.square().add(z.square()).sqrt();
    const kept = this.mirror(current).axis(0);
    const isUpright = level.less(1e-6);
    const swivel = atan2(isUpright.select(kept.z.negate(), x), isUpright.select(kept.x, z));
    return this.compose(new Vector(atan2(y.negate(), level), swivel, x.like(0)));
  }

  /** Degrees about X, Y and Z. */
  anglesOf(rotation: Rotation): Vector {
    const [xAxis, yAxis, zAxis] = [0, 1, 2].map((index) => this.mirror(rotation).axis(index));
    const level = zAxis.x.square().add(zAxis.z.square()).sqrt();
    const isUpright = level.less(1e-4);
    const swivel = atan2(isUpright.select(xAxis.z.negate(), zAxis.x), isUpright.select(xAxis.x, zAxis.z));
    const roll = isUpright.select(0, atan2(xAxis.y, yAxis.y));
    return this.mirrorAxial(new Vector(atan2(zAxis.y.negate(), level), swivel, roll)).scale(
      DEGREES_PER_RADIAN,
    );
  }

  fromAngles(degrees: Vector): Rotation {
    return this.compose(this.mirrorAxial(degrees).scale(RADIANS_PER_DEGREE));
  }

  private compose({ x: tilt, y: swivel, z: roll }: Vector): Rotation {
    const about = (x: number, y: number, z: number, angle: Value): Rotation =>
      Rotation.about(Vector.of(angle.kernel, x, y, z), angle);
    return this.mirror(
      about(0, 1, 0, swivel)
        .after(about(1, 0, 0, tilt))
        .after(about(0, 0, 1, roll)),
    );
  }

  private exchange({ x, y, z }: Vector): Vector {
    const [isX, isY] = [this.axis.equal(0), this.axis.equal(1)];
    return new Vector(isX.select(z, x), isY.select(z, y), isX.select(x, isY.select(y, z)));
  }

  /** Exchanging two axes is a reflection, which also reverses the sense of every turn. */
  private mirrorAxial(vector: Vector): Vector {
    return Vector.select(this.axis.equal(2), vector, this.exchange(vector).negate());
  }

  private mirror(rotation: Rotation): Rotation {
    return new Rotation(this.mirrorAxial(rotation.vector), rotation.w);
  }
}

/** The share of the way to its goal that something with this laziness covers in a time. Both are in seconds. */
export function shareCovered(seconds: Value, laziness: Value): Value {
  const share = seconds.like(1).subtract(exp(seconds.divide(laziness).negate()));
  return laziness.greater(0).select(share, 1);
}

/**
 * Chasing a goal that moves evenly through a step ends just where chasing a fixed one would, if that one
 * stood this far along the goal's path. It is what makes a lazy chase the same for any number of substeps.
 */
export function leadShare(seconds: Value, laziness: Value): Value {
  const ratio = seconds.divide(laziness);
  const exact = seconds.like(1).divide(shareCovered(seconds, laziness)).subtract(laziness.divide(seconds));
  return laziness.greater(0).select(ratio.less(0.1).select(ratio.divide(12).add(0.5), exact), 1);
}

/** One axis's angle after `seconds` of turning towards a goal, within its limits. */
export function turnAxis(
  current: Value,
  goal: Value,
  limit: AxisLimit,
  seconds: Value,
  laziness: Value,
): Value {
  const { kernel } = current;
  const angle = kernel.cell(current.mix(nearestTurn(goal, current), shareCovered(seconds, laziness)));
  kernel.when(limit.limited, () => {
    const [low, high] = [limit.from.min(limit.to), limit.from.max(limit.to)];
    const within = (free: Value): Value => nearestTurn(free, low.add(high).multiply(0.5)).clamp(low, high);
    const target = within(goal);
    const slices = seconds.divide(SLICE_SECONDS).nearest().max(1);
    const turned = (start: Value, at: Value, time: Value): Value => {
      const freedom = limit.slide.sample(at.subtract(limit.from).divideOrZero(limit.to.subtract(limit.from)));
      return freedom
        .greater(0)
        .select(start.mix(target, shareCovered(time.multiply(freedom), laziness)), start);
    };
    angle.set(within(current));
    kernel.repeat(kernel.int(0), slices.to('i32'), () => {
      const [start, slice] = [angle.get(), seconds.divide(slices)];
      const halfway = laziness.greater(0).select(turned(start, start, slice.multiply(0.5)), start);
      angle.set(turned(start, halfway, slice));
    });
  });
  return angle.get();
}
