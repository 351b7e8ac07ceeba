// A group and its subgroups as the tools on points take them: one array for each component.
import { columnsOf, joinedColumns, totalCount, type Column } from '../../engine/formats/rows.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { CHANNELS, isHiddenChannel, requireNumbers, type Channel } from '../../engine/particles/channels.ts';
import type { ParticleGroup } from '../../engine/particles/group.ts';
import { SpindriftError } from '../../engine/problem.ts';
import type { Step } from '../../engine/simulation/step.ts';
import { suggest } from '../../engine/suggest.ts';
import type { Field } from '../../engine/volume/grid.ts';
import { uniformMapping, type Mapping } from '../../engine/volume/mapping.ts';

export const filterInput = input.text(
  '',
  'A channel: only the particles for which it is above 0 count. Write any condition to it with SetChannel.',
);

export const likeInput = input.optional(
  'field',
  'The voxels lie as those of its first grid do, whatever the voxel size.',
);

export function targetMapping(like: Field | undefined, voxelSize: number): Mapping {
  return like?.[0]?.mapping ?? uniformMapping(voxelSize);
}

export class ParticleColumns {
  readonly count: number;
  private readonly groups: ParticleGroup[];

  constructor(
    private readonly step: Step,
    group: string,
  ) {
    this.groups = step.groups(group).filter(({ count }) => count > 0);
    this.count = totalCount(this.groups);
  }

  /** Where they will be when the step ends. */
  positions(): Float32Array[] {
    const { dt } = this.step;
    const ends = this.of(CHANNELS.position) as Float32Array[];
    let first = 0;
    for (const group of this.groups) {
      const [travels] = columnsOf(group, CHANNELS._travel);
      columnsOf(group, CHANNELS.velocity).forEach((speeds, axis) => {
        const own = ends[axis].subarray(first);
        for (let row = 0; row < speeds.length; row++) own[row] += speeds[row] * travels[row] * dt;
      });
      first += group.count;
    }
    return ends;
  }

  of(channel: Channel): Column[] {
    return joinedColumns(this.groups, channel);
  }

  /** The channel must have one of some counts of components. A file or a tool may bring it with the first particles. */
  named(name: string, ...sizes: number[]): Column[] {
    const known = [
      ...Object.values(CHANNELS),
      ...this.step.plan.stages.channels.values(),
      ...[...this.groups, ...this.step.particles.groups].flatMap(({ channels }) => channels),
    ];
    const channel = known.find((candidate) => candidate.name === name);
    const mayComeLater =
      this.count === 0 &&
      this.step.plan.nodes.some(({ definition }) => definition.assets || definition.writesChannels);
    if (!channel && mayComeLater) return Array.from({ length: sizes[0] }, () => new Float32Array());
    if (!channel) {
      const names = known.map((other) => other.name).filter((other) => !isHiddenChannel(other));
      throw new SpindriftError(`No channel is named "${name}". ${suggest(name, new Set(names))}`);
    }
    requireNumbers(channel);
    if (sizes.includes(channel.initial.length)) return this.of(channel);
    if (sizes.length > 1) throw new SpindriftError(`A grid cannot hold "${name}", which is a rotation.`);
    const wanted = { 1: 'number', 3: 'vector', 4: 'rotation' }[sizes[0]];
    throw new SpindriftError(`The channel "${name}" has type ${channel.type}, and this needs a ${wanted}.`);
  }

  /** `undefined` for no name. */
  numbers(name: string): Column | undefined {
    return name === '' ? undefined : this.named(name, 1)[0];
  }
}
