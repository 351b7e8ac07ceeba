import { pickByArea, runningAreas } from '../../engine/geometry/surface.ts';
import type { NodeContext } from '../../engine/graph/declare/context.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import type { Value } from '../../engine/kernel/value.ts';
import { length, type Vector3 } from '../../engine/math/vector.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { sampleMap, strengthOf } from '../../engine/scene/maps.ts';
import { meshNamed, Solid } from '../../engine/scene/solid.ts';
import { MAPS, MESHES, needed, uvSetInput } from '../scene.ts';
import { birthOutputs, emissionInputs, emitParticles, newbornInputs } from './emission.ts';
import { drawUntil, inheritVelocityInput, placeAtBirth } from './from-object.ts';
import { launchInputs, launchVelocity } from './launch.ts';

const stream = { kind: 'stream' } as const;

/** The address of the running areas of the triangles that particles may be born on, and how many there are. */
function areasOf(context: NodeContext, object: string, byMaterial: boolean): [areas: Value, count: Value] {
  const areas = context.uniform('int', (step) => {
    const { x, y, z } = step.object(object).worldFromLocal;
    const material = byMaterial ? step.value('materialId') : undefined;
    const running = runningAreas(meshNamed(step, object), [x, y, z].map(length) as Vector3, material);
    if (running.at(-1)) return step.arena.store(running);
    throw new SpindriftError(
      `"${object}" has no surface${byMaterial ? ` with the material id ${material}` : ''} to be born on.`,
    );
  });
  return [areas, context.uniform('int', (step) => meshNamed(step, object).triangles.length / 3)];
}

export const SurfaceBorn = defineNode({
  type: 'SurfaceBorn',
  category: 'Generators',
  role: 'generator',
  help: "Gives birth to particles on an object's surface.",
  details:
    'A map or a material says where they are born, and not how many: the count or the rate stays as set.',
  keywords: ['scatter', 'mesh', 'emit', 'MatterWaves', 'SurfacePos', 'skin'],
  inputs: {
    object: input.required('object', 'The mesh or primitive.', MESHES),
    ...emissionInputs,
    by: input.mode(
      ['area', 'map', 'material'],
      'area',
      'Evenly, more where a map is bright, or on one material only.',
    ),
    map: input.optional('object', 'The map to go by, or to take colours from.', MAPS),
    materialId: input.int(0, 'The material to be born on.', {
      min: 0,
      unwired: true,
      when: { by: ['material'] },
    }),
    uvSet: uvSetInput,
    offset: input.scalar(0, 'How far out from the surface they are born.', {
      unit: 'm',
      softMin: -1,
      softMax: 1,
    }),
    color: input.mode(
      ['group', 'surface', 'map'],
      'group',
      "Where their colour comes from. surface is the vertex colours, or the object's.",
    ),
    direction: input.optional('vector', 'The way that they set off. Unset, out of the surface.', {
      section: 'Launch',
    }),
    ...launchInputs,
    inheritVelocity: inheritVelocityInput,
    ...newbornInputs,
  },
  outputs: {
    ...birthOutputs,
    normal: output('vector', 'Out of the surface where it is born.', stream),
    uv: output('vector', 'The UV there.', { ...stream, label: 'UV' }),
    materialId: output('int', 'The material there.', stream),
  },
  lower(inputs, context) {
    const { object, by, color } = inputs;
    const map = by === 'map' || color === 'map' ? needed(inputs.map, 'a map') : '';
    emitParticles(inputs, context, ({ particle, context: birth }, own) => {
      const { kernel } = birth;
      const solid = new Solid(birth, object);
      const areas = areasOf(birth, object, by === 'material');
      const cells = [kernel.int(0), kernel.float(0), kernel.float(0)].map((zero) => kernel.cell(zero));
      const chosen = () => {
        const [triangle, u, v] = cells.map((cell) => cell.get());
        const point = solid.surfaceAt({ triangle, u, v }, own.uvSet);
        return { ...point, place: placeAtBirth(solid, particle, point.position) };
      };
      drawUntil(
        birth,
        particle,
        'The map is black nearly all over the surface, so some particles were not born.',
        (random) => {
          const { triangle, u, v } = pickByArea(...areas, [random(), random(), random()]);
          [triangle, u, v].forEach((part, index) => cells[index].set(part));
          if (by !== 'map') return kernel.bool(true);
          const { position, uv } = chosen();
          return random().less(strengthOf(sampleMap(birth, map, solid.end.point(position), uv)));
        },
      );

      const point = chosen();
      const normal = solid.end.normal(point.normal);
      const carried = solid.velocityAt(point.position).scale(own.inheritVelocity);
      particle.set('position', point.place.add(normal.scale(own.offset)));
      particle.set('velocity', launchVelocity(own, own.direction ?? normal, birth.random()).add(carried));
      if (color === 'surface') particle.set('color', point.color);
      if (color === 'map')
        particle.set('color', sampleMap(birth, map, solid.end.point(point.position), point.uv).color);
      return { normal, uv: point.uv, materialId: point.materialId };
    });
  },
});
