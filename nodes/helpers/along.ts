// How a value is laid along a curve or a gradient.
import type { InputsOf } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import type { Value } from '../../engine/kernel/value.ts';

export const alongInputs = {
  value: input.scalar(0, 'The value to look up.', { prominent: true }),
  from: input.scalar(0, 'The value at the left end.'),
  to: input.scalar(1, 'The value at the right end.'),
  outside: input.mode(['hold', 'repeat', 'pingPong'], 'hold', 'What happens beyond the two ends.'),
};

/** From 0 at the left end to 1 at the right. */
export function placeAlong({ value, from, to, outside }: InputsOf<typeof alongInputs>): Value {
  const share = value.subtract(from).divide(to.subtract(from));
  const folded = share.like(1).subtract(share.modulo(2).subtract(1).abs());
  return { hold: share, repeat: share.modulo(1), pingPong: folded }[outside].clamp(0, 1);
}
