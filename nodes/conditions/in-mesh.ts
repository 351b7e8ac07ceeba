import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { Solid } from '../../engine/scene/solid.ts';
import { MESHES, placeOf } from '../scene.ts';
import { conditionOutputs, outcome, testedParticle } from './condition.ts';

export const InMesh = defineNode({
  type: 'InMesh',
  category: 'Conditions',
  role: 'helper',
  help: 'Tests whether a particle is inside an object.',
  details:
    'The object should be closed. Its parts may overlap or be inside out, and small holes do little harm.',
  keywords: ['inside', 'volume', 'within', 'zone', 'trigger'],
  inputs: {
    particle: testedParticle,
    position: input.optional('vector', 'The place to test. Unset, the particle.', { unit: 'm' }),
    objects: input.required('objects', 'It holds inside any of these.', MESHES),
  },
  outputs: conditionOutputs,
  lower({ particle, position, objects }, context) {
    const place = placeOf(context, position ?? particle?.get('position'));
    const inside = objects.map((id) => new Solid(context, id).contains(place));
    return outcome(
      particle,
      inside.reduce((a, b) => a.or(b), context.kernel.bool(false)),
    );
  },
});
