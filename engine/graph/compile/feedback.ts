// A wire from a node's running count back into something that the node depends on, such as its own ON.
import type { NumericType } from '../declare/signals.ts';
import { defineNode } from '../declare/node.ts';
import { output } from '../declare/ports.ts';
import type { FlatNode, Source } from './flatten.ts';

/**
 * Stands for the output as it was before its node runs. It is a helper with no inputs, so that no later pass meets
 * a cycle. `owner` need not be resolved yet.
 */
export function earlierValue(owner: Omit<FlatNode, 'values' | 'sources'>, port: string): Source {
  const type = owner.definition.outputs[port].type as NumericType;
  const definition = defineNode({
    type: `${owner.definition.type}.${port}`,
    category: owner.definition.category,
    role: 'helper',
    help: '',
    inputs: {},
    outputs: { value: output(type, '') },
    lower: (_, context) => ({
      value: context.uniform(type, (step) => owner.definition.totals!(step.forNode(owner))[port] as number),
    }),
  });
  const node = { ...owner, key: `${owner.key}.${port}`, definition, values: new Map(), sources: new Map() };
  return { node, port: 'value' };
}
