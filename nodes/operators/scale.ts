import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { particleInput } from '../shared.ts';

export const Scale = defineNode({
  type: 'Scale',
  category: 'Operators',
  role: 'operator',
  help: 'Stretches particles along their own axes.',
  details: "It also makes a FlowEmitter's opening an ellipse or a rectangle.",
  keywords: ['stretch', 'squash'],
  inputs: {
    particle: particleInput,
    scale: input.vector([1, 1, 1], 'A factor on the size along X, Y and Z.', {
      softMin: 0,
      softMax: 5,
      prominent: true,
    }),
  },
  lower: ({ particle, scale }) => particle.set('scale', scale),
});
