// For the nodes whose value may be of several types: a port for each type in, and two ports out.
import { output, type InputPort } from '../engine/graph/declare/ports.ts';
import { convertSignal, type NumericSignal, type Signals } from '../engine/graph/declare/signals.ts';
import type { NumericChannelType } from '../engine/particles/channels.ts';

/** The details of an input that matters only while the node's `type` is this one. */
export function onlyFor(type: NumericChannelType): Pick<InputPort, 'when' | 'prominent'> {
  return { when: { type: [type] }, prominent: true };
}

export const anyTypeOutputs = {
  scalar: output('scalar', "The value as a number: a vector's length, or a colour's brightness.", {
    prominent: true,
  }),
  vector: output('vector', 'The value as a vector or a colour. A number is given three times.', {
    prominent: true,
  }),
};

export function inAnyType(
  value: NumericSignal,
  type: NumericChannelType,
): Pick<Signals, 'scalar' | 'vector'> {
  return {
    scalar: convertSignal(value, type, 'scalar') as Signals['scalar'],
    vector: convertSignal(value, type, 'vector') as Signals['vector'],
  };
}
