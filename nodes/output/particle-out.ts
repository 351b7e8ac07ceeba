import { extensionsToWrite } from '../../engine/formats/list.ts';
import { channelsToWrite } from '../../engine/formats/ply/write-points.ts';
import { channelsFor, writeAs } from '../../engine/formats/write.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pathAtFrame } from '../../engine/graph/paths.ts';

export const ParticleOut = defineNode({
  type: 'ParticleOut',
  category: 'Output',
  role: 'output',
  help: "Writes a group's particles to a file on each frame.",
  details:
    'It writes the finished frame, wherever the node stands in the graph. The extension picks the format: PLY, ' +
    "Krakatoa's PRT, Houdini's classic .bgeo or .geo, .vdb points, or CSV. A PLY file is binary, with x, y, z, vx, vy, vz " +
    'and id first, and then the other channels.',
  keywords: ['export', 'save', 'cache', 'write', 'ply', 'prt', 'bgeo', 'csv', 'vdb'],
  inputs: {
    group: input.group('The group to write, with its subgroups.'),
    path: input.path('particles.####.ply', 'Inside the output folder. #### is the frame.', {
      access: 'write',
      extensions: extensionsToWrite('particles'),
    }),
  },
  run({ group, path }, step) {
    const groups = step.groups(group);
    const channels = channelsFor(path, channelsToWrite(groups), (message) => step.warn(message));
    step.write(pathAtFrame(path, step.frame), () => writeAs(path, 'particles', groups, channels));
  },
});
