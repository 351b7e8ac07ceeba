import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { METRES, particleInput } from '../shared.ts';

export const Position = defineNode({
  type: 'Position',
  category: 'Operators',
  role: 'operator',
  help: 'Puts particles at a place, or shifts them.',
  details: 'The velocity is left as it is, and still moves them when the step ends.',
  keywords: ['move', 'place', 'translate'],
  inputs: {
    particle: particleInput,
    mode: input.mode(['set', 'add'], 'set', 'Whether the position is replaced or added to, on each step.'),
    position: input.vector([0, 0, 0], 'The place, or the shift.', {
      ...METRES,
      gizmo: 'position',
      prominent: true,
    }),
  },
  lower: ({ particle, mode, position }) => particle[mode]('position', position),
});
