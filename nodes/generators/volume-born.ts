import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import { sampleMap, strengthOf } from '../../engine/scene/maps.ts';
import { Solid } from '../../engine/scene/solid.ts';
import { MAPS, MESHES } from '../scene.ts';
import { birthOutputs, emissionInputs, emitParticles, newbornInputs } from './emission.ts';
import { drawUntil, inheritVelocityInput, placeAtBirth } from './from-object.ts';
import { launchInputs, launchVelocity } from './launch.ts';

const NO_ROOM =
  'Some particles found no place to be born. Is the object closed, and is the map bright anywhere in it?';

export const VolumeBorn = defineNode({
  type: 'VolumeBorn',
  category: 'Generators',
  role: 'generator',
  help: 'Gives birth to particles evenly inside a closed object.',
  keywords: ['fill', 'inside', 'mesh', 'emit', 'VolumePos'],
  inputs: {
    object: input.required('object', 'The mesh or primitive.', MESHES),
    ...emissionInputs,
    map: input.optional('object', 'With a map, more are born where it is bright.', MAPS),
    direction: input.vector([0, 1, 0], 'The way that they set off.', { section: 'Launch' }),
    ...launchInputs,
    speed: { ...launchInputs.speed, default: 0 },
    inheritVelocity: inheritVelocityInput,
    ...newbornInputs,
  },
  outputs: birthOutputs,
  lower(inputs, context) {
    const { object, map } = inputs;
    emitParticles(inputs, context, ({ particle, context: birth }, own) => {
      const solid = new Solid(birth, object);
      const local = new VectorCell(birth.kernel);
      drawUntil(birth, particle, NO_ROOM, (random) => {
        local.set(solid.min.map((low, axis) => low.mix(solid.max.parts[axis], random())));
        const isInside = solid.containsLocal(local.get());
        if (map === undefined) return isInside;
        return isInside.and(random().less(strengthOf(sampleMap(birth, map, solid.end.point(local.get())))));
      });
      const carried = solid.velocityAt(local.get()).scale(own.inheritVelocity);
      particle.set('position', placeAtBirth(solid, particle, local.get()));
      particle.set('velocity', launchVelocity(own, own.direction, birth.random()).add(carried));
    });
  },
});
