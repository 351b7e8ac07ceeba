import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import { drawPoint, hasCubes, storeCubes } from '../../engine/volume/tools/scatter.ts';
import { birthOutputs, emissionInputs, emitParticles, newbornInputs } from '../generators/emission.ts';
import { drawUntil } from '../generators/from-object.ts';
import { launchInputs, launchVelocity } from '../generators/launch.ts';
import { fieldInput, gridInput, numbersOf, readerOf } from './shared.ts';

export const FieldBorn = defineNode({
  type: 'FieldBorn',
  category: 'Fields',
  role: 'generator',
  help: 'Gives birth to particles inside a field.',
  details:
    'They fill a level set evenly. In a fog, more are born where it is denser. While the field is empty, ' +
    'none are.',
  keywords: ['scatter', 'fill', 'emit', 'volume', 'vdb', 'points from volume'],
  inputs: {
    field: fieldInput,
    grid: gridInput,
    ...emissionInputs,
    direction: input.vector([0, 1, 0], 'The way that they set off.', { section: 'Launch' }),
    ...launchInputs,
    speed: { ...launchInputs.speed, default: 0 },
    ...newbornInputs,
  },
  outputs: birthOutputs,
  lower(inputs, context) {
    const { field, grid } = inputs;
    emitParticles(inputs, context, ({ particle, context: birth }, own) => {
      const reader = readerOf(birth, field, grid, numbersOf);
      const cubes = birth.uniform('int', (step) =>
        step.resident(numbersOf(field.read(step), grid, step), storeCubes),
      );
      const place = new VectorCell(birth.kernel);
      birth.kernel.when(
        hasCubes(cubes),
        () =>
          drawUntil(
            birth,
            particle,
            'Some particles found no place to be born: the field is too thin.',
            (random) => {
              const { point, accepted } = drawPoint(cubes, reader, random);
              place.set(point);
              return accepted;
            },
          ),
        () => particle.die(),
      );
      particle.set('position', place.get());
      particle.set('velocity', launchVelocity(own, own.direction, birth.random()));
    });
  },
});
