import { own, type InputPort, type InputPorts } from '../../../engine/graph/declare/ports.ts';
import { isKeyed, type Graph, type Params } from '../../../engine/graph/document/types.ts';
import { resolveValue, valueAt, valueFault } from '../../../engine/graph/values.ts';

interface Settings {
  inputs: InputPorts | undefined;
  params: Params | undefined;
  isWired: (input: string) => boolean;
}

/** An input whose `when` depends on a wire or on keys may matter at some time, so it is shown. */
export function matters(
  graph: Pick<Graph, 'parameters'>,
  { inputs, params, isWired }: Settings,
  { when = {} }: InputPort,
): boolean {
  return Object.entries(when).every(([name, wanted]) => {
    const other = own(inputs, name);
    const value = other && resolveValue(graph, other, own(params, name));
    if (!other || value === undefined || isWired(name) || isKeyed(value) || valueFault(other, value))
      return true;
    return wanted.includes(valueAt(other, value, 0) as string | boolean);
  });
}
