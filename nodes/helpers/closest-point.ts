import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { Solid } from '../../engine/scene/solid.ts';
import { describeFound, MESHES, placeOf, surfaceOutputs, uvSetInput } from '../scene.ts';

export const ClosestPoint = defineNode({
  type: 'ClosestPoint',
  category: 'Helpers',
  role: 'helper',
  help: "Gives the nearest point of an object's surface.",
  keywords: ['nearest', 'surface', 'distance', 'snap', 'proximity'],
  inputs: {
    object: input.required('object', 'The mesh or primitive.', MESHES),
    position: input.optional('vector', "Where to look from. Unset, from the rule's particle.", {
      unit: 'm',
      prominent: true,
    }),
    reach: input.optional('scalar', 'How far to look. A short reach is faster. Unset, without end.', {
      unit: 'm',
      min: 0,
    }),
    uvSet: uvSetInput,
  },
  outputs: surfaceOutputs,
  lower({ object, position, reach, uvSet }, context) {
    const solid = new Solid(context, object);
    return describeFound(
      solid,
      solid.nearest(placeOf(context, position), reach ?? context.kernel.float(Infinity)),
      uvSet,
    );
  },
});
