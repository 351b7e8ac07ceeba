import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { Solid } from '../../engine/scene/solid.ts';
import { describeFound, MESHES, placeOf, surfaceOutputs, uvSetInput } from '../scene.ts';

export const Intersect = defineNode({
  type: 'Intersect',
  category: 'Helpers',
  role: 'helper',
  help: 'Casts a ray at an object, and gives the first point that it meets.',
  keywords: ['ray', 'raycast', 'project', 'ground height', 'hit'],
  inputs: {
    object: input.required('object', 'The mesh or primitive.', MESHES),
    position: input.optional('vector', "Where the ray starts. Unset, at the rule's particle.", {
      unit: 'm',
      prominent: true,
    }),
    direction: input.vector([0, -1, 0], 'The way that it goes.', { prominent: true }),
    reach: input.optional('scalar', 'How far it goes. Unset, without end.', { unit: 'm', min: 0 }),
    uvSet: uvSetInput,
  },
  outputs: surfaceOutputs,
  lower({ object, position, direction, reach, uvSet }, context) {
    const solid = new Solid(context, object);
    return describeFound(
      solid,
      solid.cast(placeOf(context, position), direction.normalize(), reach ?? context.kernel.float(Infinity)),
      uvSet,
    );
  },
});
