import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { LUMINANCE } from '../../engine/math/color.ts';
import { lightAt } from '../../engine/scene/lighting.ts';
import { Solid } from '../../engine/scene/solid.ts';
import { LIGHTS, MESHES, placeOf } from '../scene.ts';
import { conditionOutputs, outcome, testedParticle } from './condition.ts';

export const Light = defineNode({
  type: 'Light',
  category: 'Conditions',
  role: 'helper',
  help: 'Tests whether enough light falls on a particle.',
  details: 'A white sun of intensity 1 gives 1. Sweep a spot light across particles to set them off.',
  keywords: ['lit', 'illumination', 'shadow', 'spot', 'trigger'],
  inputs: {
    particle: testedParticle,
    position: input.optional('vector', 'The place to test. Unset, the particle.', { unit: 'm' }),
    lights: input.required('objects', 'The lights that count.', LIGHTS),
    blockers: input.optional('objects', 'The objects that cast shadows.', MESHES),
    threshold: input.scalar(0.5, 'The test holds from this much light.', { min: 0, softMax: 5 }),
  },
  outputs: {
    ...conditionOutputs,
    illumination: output('scalar', 'How much light arrives.'),
    color: output('color', 'The same, with its colour.'),
  },
  lower({ particle, position, lights, blockers = [], threshold }, context) {
    const place = placeOf(context, position ?? particle?.get('position'));
    const solids = blockers.map((id) => new Solid(context, id));
    const color = lights.reduce(
      (sum, id) => sum.add(lightAt(context, id, place, solids)),
      Vector.of(context.kernel, 0, 0, 0),
    );
    const illumination = color.dot(Vector.of(context.kernel, ...LUMINANCE));
    return { ...outcome(particle, illumination.greaterOrEqual(threshold)), illumination, color };
  },
});
