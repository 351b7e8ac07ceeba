// Four nodes that differ only in their type. Each gives one value to many inputs, and can be keyed.
import { defineNode, type TypedNode } from '../../engine/graph/declare/node.ts';
import { input, output, type Defaulted, type OutputPort } from '../../engine/graph/declare/ports.ts';

type Type = 'bool' | 'int' | 'scalar' | 'color';

function constant<T extends Type>(
  type: string,
  what: string,
  value: Defaulted<T>,
): TypedNode<{ value: Defaulted<T> }, { value: OutputPort<T> }> {
  const node = defineNode({
    type,
    category: 'Helpers',
    role: 'helper',
    help: `Gives ${what} that several inputs can share.`,
    keywords: ['constant', 'value', value.type],
    inputs: { value: value as Defaulted<Type> },
    outputs: { value: output<Type>(value.type, 'The same value.', { prominent: true }) },
    lower: (inputs) => ({ value: inputs.value }),
  });
  return node as TypedNode<{ value: Defaulted<T> }, { value: OutputPort<T> }>;
}

export const Bool = constant('Bool', 'a switch', input.bool(true, 'The value.'));
export const Integer = constant('Integer', 'a whole number', input.int(0, 'The value.'));
export const Float = constant('Float', 'a number', input.scalar(0, 'The value.'));
export const RGB = constant('RGB', 'a colour', input.color('#ffffff', 'The value.'));
