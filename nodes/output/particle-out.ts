import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { writePlyPoints } from '../../engine/formats/ply/write-points.ts';
import { pathAtFrame } from '../../engine/graph/paths.ts';

export const ParticleOut = defineNode({
  type: 'ParticleOut',
  category: 'Output',
  role: 'output',
  help: "Writes a group's particles to a file on each frame.",
  details:
    'It writes the finished frame, wherever the node stands in the graph. A PLY file is binary, with x, y, z, ' +
    'vx, vy, vz and id first, and then the other channels.',
  keywords: ['export', 'save', 'cache', 'write', 'ply'],
  inputs: {
    group: input.group('The group to write, with its subgroups.'),
    path: input.path('particles.####.ply', 'Inside the output folder. #### is the frame.', {
      access: 'write',
      extensions: ['.ply'],
    }),
  },
  run({ group, path }, step) {
    step.write(pathAtFrame(path, step.frame), () => writePlyPoints(step.groups(group)));
  },
});
