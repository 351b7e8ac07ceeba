// Things that nodes often need to remember of each particle.
import type { NodeContext } from '../engine/graph/declare/context.ts';
import { selectSignal, type Signals } from '../engine/graph/declare/signals.ts';
import type { Value } from '../engine/kernel/value.ts';
import type { NumericChannelType } from '../engine/particles/channels.ts';

/** Whether the node has not run for this element before. */
export function isFirstTime(context: NodeContext): Value {
  const seen = context.remember('seen', 'int');
  seen.set(context.kernel.int(1));
  return seen.value.equal(0);
}

/** The value that was given on the first step that the node ran for this element. */
export function firstValue<T extends NumericChannelType>(
  context: NodeContext,
  type: T,
  value: Signals[T],
  name = 'first',
): Signals[T] {
  const kept = context.remember(name, type);
  const first = selectSignal(isFirstTime(context), value, kept.value);
  kept.set(first);
  return first;
}

/** Whether a condition holds now, but did not when the node last ran. */
export function turnsOn(context: NodeContext, name: string, condition: Value): Value {
  const before = context.remember(name, 'int');
  before.set(condition.to('i32'));
  return condition.and(before.value.equal(0));
}
