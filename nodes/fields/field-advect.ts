import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { advect } from '../../engine/volume/tools/warp.ts';
import {
  fieldInput,
  fieldOutput,
  gridsInput,
  interpolationInput,
  mapGrids,
  vectorGridInput,
  vectorsOf,
} from './shared.ts';

export const FieldAdvect = defineNode({
  type: 'FieldAdvect',
  category: 'Fields',
  role: 'data',
  help: 'Carries a field along a velocity field.',
  details:
    'Put it between a Field and a FieldUpdate for a flow that goes on from step to step. Each use blurs a ' +
    'little, and cubic blurs least.',
  keywords: ['flow', 'transport', 'smoke', 'velocity', 'move'],
  inputs: {
    field: fieldInput,
    velocity: { ...fieldInput, help: 'The field of velocities, in metres a second.' },
    grids: gridsInput,
    grid: { ...vectorGridInput, label: 'Velocity Grid' },
    duration: input.optional('scalar', 'For how long. Unset, for one step.', {
      unit: 's',
      softMin: -1,
      softMax: 1,
    }),
    interpolation: interpolationInput,
  },
  outputs: fieldOutput,
  run({ field, velocity, grids, grid, duration, interpolation }, step) {
    const flow = vectorsOf(velocity, grid, step);
    return mapGrids(field, grids, (own) =>
      advect(step.machine, own, flow, duration ?? step.dt, interpolation),
    );
  },
});
