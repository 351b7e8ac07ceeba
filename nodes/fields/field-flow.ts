import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { trace } from '../../engine/volume/tools/warp.ts';
import { particleInput } from '../shared.ts';
import { fieldInput, readerOf, vectorGridInput, vectorsOf } from './shared.ts';

export const FieldFlow = defineNode({
  type: 'FieldFlow',
  category: 'Fields',
  role: 'operator',
  help: 'Carries particles along a velocity field.',
  keywords: ['advect', 'follow', 'smoke', 'velocity field', 'vdb'],
  inputs: {
    particle: particleInput,
    field: fieldInput,
    grid: vectorGridInput,
    speed: input.scalar(1, "The field's velocities are multiplied by this.", { softMin: 0, softMax: 4 }),
    mode: input.mode(
      ['follow', 'drag'],
      'follow',
      'Whether particles move exactly with the flow, or are dragged towards its velocity.',
    ),
    drag: input.scalar(3, "How fast a particle takes on the flow's velocity.", {
      unit: '/s',
      min: 0,
      softMax: 20,
      when: { mode: ['drag'] },
    }),
    steps: input.int(
      2,
      'Into how many pieces the path of one step is cut. More follow tight swirls better.',
      { min: 1, max: 64, softMax: 8, when: { mode: ['follow'] } },
    ),
  },
  lower({ particle, field, grid, speed, mode, drag, steps }, context) {
    const reader = readerOf(context, field, grid, vectorsOf);
    const place = particle.get('position');
    if (mode === 'drag') particle.easeVelocity(reader.at(place).scale(speed), drag);
    else
      context.kernel.when(particle.timeLeft.greater(0), () =>
        particle.headFor(trace(reader, place, particle.timeLeft.multiply(speed), steps)),
      );
  },
});
