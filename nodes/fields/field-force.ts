import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import { particleInput } from '../shared.ts';
import { fieldInput, gridInput, interpolationInput, readerOf } from './shared.ts';

export const FieldForce = defineNode({
  type: 'FieldForce',
  category: 'Fields',
  role: 'operator',
  help: 'Pushes particles by a field.',
  details:
    'A grid of vectors is the acceleration itself. A grid of numbers pushes towards its higher values: out ' +
    'of a level set, and into a fog.',
  keywords: ['volume force', 'vdb', 'velocity field', 'sdf', 'attract'],
  inputs: {
    particle: particleInput,
    field: fieldInput,
    grid: gridInput,
    strength: input.scalar(1, "The field's value is multiplied by this.", { softMin: -20, softMax: 20 }),
    useMass: input.bool(false, 'Heavier particles are pushed less.'),
    interpolation: interpolationInput,
  },
  lower({ particle, field, grid, strength, useMass, interpolation }, context) {
    const reader = readerOf(context, field, grid);
    const place = particle.get('position');
    const push = new VectorCell(context.kernel);
    context.kernel.when(
      reader.isVector,
      () => push.set(reader.at(place, interpolation)),
      () => push.set(reader.slopesAt(place)[0]),
    );
    particle.accelerate(
      push.get().scale(useMass.select(strength.divideOrZero(particle.get('mass')), strength)),
    );
  },
});
