import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { suggest } from '../../engine/suggest.ts';
import { fieldInput, fieldOutput } from './shared.ts';

export const FieldUpdate = defineNode({
  type: 'FieldUpdate',
  category: 'Fields',
  role: 'data',
  help: 'Stores a field, for the Field nodes of the same name to give from now on.',
  keywords: ['state', 'solver', 'feedback', 'store'],
  inputs: { field: fieldInput, name: input.text('field', 'The name of the Field.') },
  outputs: fieldOutput,
  keepsState: true,
  actsAlone: true,
  run({ field, name }, step) {
    const names = step.plan.nodes.flatMap(({ definition, values }) =>
      definition.type === 'Field' ? [values.get('name') as string] : [],
    );
    if (!names.includes(name))
      throw new SpindriftError(`No Field node in use is named "${name}". ${suggest(name, names)}`);
    step.world.fields.set(name, field);
    return { field };
  },
});
