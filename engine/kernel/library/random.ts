// The kernel forms of `engine/math/random.ts`, with the same results.
import { MIX, STRIDE } from '../../math/random.ts';
import type { Operand, Value } from '../value.ts';
import { sinCos } from './elementary.ts';
import { Vector } from './vector.ts';

function mixBits(value: Value): Value {
  const scramble = (bits: Value, shift: number): Value => bits.xor(bits.shiftRightUnsigned(shift));
  const once = scramble(value, MIX.shifts[0]).multiply(MIX.factors[0]);
  return scramble(scramble(once, MIX.shifts[1]).multiply(MIX.factors[1]), MIX.shifts[2]);
}

export function combineHash(hash: Value, value: Operand): Value {
  return mixBits(hash.xor(mixBits(hash.like(value).add(STRIDE))).add(STRIDE));
}

export function unitFromHash(hash: Value): Value {
  return hash
    .shiftRightUnsigned(8)
    .to('f32')
    .multiply(1 / 0x1000000);
}

/** Each call gives another number from 0 up to 1, unrelated to the earlier ones. */
export type RandomSource = () => Value;

export function randomSource(hash: Value): RandomSource {
  let drawn = 0;
  return () => unitFromHash(combineHash(hash, drawn++));
}

/** From -1 up to 1. */
export function signedRandom(random: RandomSource): Value {
  return random().multiply(2).subtract(1);
}

/** A value less a random part of itself, up to the share `variation`. */
export function varied(value: Value, variation: Value, random: Value): Value {
  return value.multiply(value.like(1).subtract(variation.multiply(random)));
}

/** A direction spread evenly over the cap of the sphere around `axis`, whose rim has the given cosine. */
export function directionInCone(random: RandomSource, axis: Vector, rimCosine: Operand): Vector {
  const along = axis.x.like(1).mix(rimCosine, random());
  const across = along.like(1).subtract(along.square()).max(0).sqrt();
  const { sin, cos } = sinCos(random().multiply(2 * Math.PI));
  const side = axis.perpendicular();
  return axis.scale(along).add(side.scale(cos).add(axis.cross(side).scale(sin)).scale(across));
}

export function randomDirection(random: RandomSource): Vector {
  const z = signedRandom(random);
  const across = z.like(1).subtract(z.square()).sqrt();
  const { sin, cos } = sinCos(random().multiply(2 * Math.PI));
  return new Vector(cos.multiply(across), sin.multiply(across), z);
}

/** A point spread evenly through the ball of radius 1. */
export function pointInBall(random: RandomSource): Vector {
  // The largest of three even numbers is distributed as the cube root of one.
  return randomDirection(random).scale(random().max(random()).max(random()));
}

/** An index drawn by weight, from the address of the weights' running totals and a number from 0 up to 1. */
export function pickByWeight(totals: Value, count: Value, random: Value): Value {
  const { kernel } = totals;
  const totalTo = (index: Value): Value => kernel.gather('f64', totals.add(index.shiftLeft(3)));
  const wanted = random.to('f64').multiply(totalTo(count.subtract(1)));
  const [low, high] = [kernel.cell(kernel.int(0)), kernel.cell(count.subtract(1))];
  kernel.loop((exit) => {
    kernel.when(low.get().greaterOrEqual(high.get()), exit);
    const middle = low.get().add(high.get()).shiftRight(1);
    kernel.when(
      totalTo(middle).greater(wanted),
      () => high.set(middle),
      () => low.set(middle.add(1)),
    );
  });
  return low.get();
}
