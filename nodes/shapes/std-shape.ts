import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { STANDARD_SHAPES } from '../../engine/particles/shapes.ts';
import { particleInput } from '../shared.ts';

export const StdShape = defineNode({
  type: 'StdShape',
  category: 'Shapes',
  role: 'operator',
  help: 'Gives particles a standard shape.',
  details:
    "A shape takes the particle's size, scale, alignment and colour. Those with a direction point along +Z.",
  keywords: ['shape', 'instance', 'geometry', ...STANDARD_SHAPES],
  inputs: { particle: particleInput, shape: input.choice(STANDARD_SHAPES, 'cube', 'The shape.') },
  lower: ({ particle, shape }) => particle.set('shape', shape.add(1)),
});
