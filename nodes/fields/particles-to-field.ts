import { columnsOf, totalCount } from '../../engine/formats/rows.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { CHANNELS } from '../../engine/particles/channels.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { suggest } from '../../engine/suggest.ts';
import { splat, SPLAT_MODES, SPLAT_SIZE } from '../../engine/volume/tools/splat.ts';
import { LENGTH } from '../shared.ts';
import { fieldOutput, voxelSizeInput } from './shared.ts';

export const ParticlesToField = defineNode({
  type: 'ParticlesToField',
  category: 'Fields',
  role: 'data',
  help: 'Makes a grid from particles: their density, or any channel.',
  details:
    'Each particle is a soft ball, where it will be when the step ends. Use average for velocity and ' +
    'colour.',
  keywords: ['splat', 'rasterize', 'points to volume', 'fog', 'velocity field'],
  inputs: {
    group: input.group('The group, with its subgroups.'),
    channel: input.text(
      '',
      'The channel to take, such as velocity or color. Empty, each particle counts as 1.',
    ),
    mode: input.mode(
      SPLAT_MODES,
      'sum',
      "Adds the particles up; spreads each one's value over its ball, so the total is kept; or averages them.",
    ),
    factor: input.scalar(1, 'The values are multiplied by this.', { softMin: 0, softMax: 10 }),
    radius: input.scalar(0.1, "Each particle's reach. It is at least a voxel and a half.", {
      ...LENGTH,
      softMax: 1,
    }),
    sizeFactor: input.scalar(0, "This many times half of a particle's size is added to its reach.", {
      min: 0,
      softMax: 4,
    }),
    voxelSize: voxelSizeInput,
    name: input.text('', `The name of the new grid. Empty, the channel's, or "density".`),
  },
  outputs: fieldOutput,
  run({ group, channel: wanted, mode, factor, radius, sizeFactor, voxelSize, name }, step) {
    const groups = step.groups(group);
    const known = [
      ...Object.values(CHANNELS),
      ...step.plan.stages.channels.values(),
      ...groups.flatMap(({ channels }) => channels),
    ];
    const channel = known.find((candidate) => candidate.name === wanted);
    if (wanted !== '' && !channel)
      throw new SpindriftError(
        `No channel is named "${wanted}". ${suggest(wanted, new Set(known.map((other) => other.name)))}`,
      );
    if (channel?.type === 'rotation')
      throw new SpindriftError(`A grid cannot hold "${wanted}", which is a rotation.`);

    const splats = new Float32Array(SPLAT_SIZE * totalCount(groups));
    let at = 0;
    for (const member of groups) {
      const [positions, velocities, [travels], [sizes]] = [
        CHANNELS.position,
        CHANNELS.velocity,
        CHANNELS._travel,
        CHANNELS.size,
      ].map((own) => columnsOf(member, own));
      const values = channel ? columnsOf(member, channel) : [new Float32Array(member.count).fill(1)];
      for (let row = 0; row < member.count; row++, at += SPLAT_SIZE) {
        for (let axis = 0; axis < 3; axis++)
          splats[at + axis] = positions[axis][row] + velocities[axis][row] * travels[row] * step.dt;
        splats[at + 3] = radius + (sizeFactor * sizes[row]) / 2;
        for (let part = 0; part < values.length; part++) splats[at + 4 + part] = factor * values[part][row];
      }
    }
    const grid = splat(step.machine, splats, channel?.initial.length ?? 1, voxelSize, mode);
    return { field: [{ ...grid, name: name || wanted || grid.name }] };
  },
});
