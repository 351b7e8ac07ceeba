import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import {
  builtInChannel,
  CHANNELS,
  isHiddenChannel,
  requireNumbers,
} from '../../engine/particles/channels.ts';
import { statisticsOf } from '../../engine/particles/statistics.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { suggest } from '../../engine/suggest.ts';

export const GroupStatistics = defineNode({
  type: 'GroupStatistics',
  category: 'Helpers',
  role: 'data',
  help: 'Gives the count of a group, and the mean, least, greatest and sum of one of its channels.',
  details:
    'For the position, those are the centre and the bounds. It sees the group as it is at its own place in ' +
    'the step. With no particles, all are 0.',
  keywords: ['count', 'average', 'centre', 'center', 'bounds', 'sum', 'GroupInfo'],
  inputs: {
    group: input.group('The group, with its subgroups.'),
    channel: input.channel('position', 'A built-in channel, or one of your own.'),
  },
  outputs: {
    count: output('int', 'How many particles there are.', { prominent: true }),
    mean: output('vector', 'For each component. A channel of numbers gives the same in all three.', {
      prominent: true,
    }),
    min: output('vector', 'The least, in the same way.'),
    max: output('vector', 'The greatest, in the same way.'),
    sum: output('vector', 'The sum, in the same way.'),
    meanValue: output('scalar', "The mean of a channel of numbers, or of a vector's X."),
    minValue: output('scalar', 'The least, in the same way.'),
    maxValue: output('scalar', 'The greatest, in the same way.'),
    sumValue: output('scalar', 'The sum, in the same way.'),
  },
  run({ group, channel: name }, step) {
    const groups = step.groups(group);
    const known = step.plan.stages.channels;
    const held = groups.flatMap((member) => member.channels).find((candidate) => candidate.name === name);
    const channel = builtInChannel(name) ?? held ?? known.get(name);
    if (!channel) {
      const names = [...Object.keys(CHANNELS), ...known.keys()].filter((id) => !isHiddenChannel(id));
      throw new SpindriftError(`No node writes a channel "${name}". ${suggest(name, new Set(names))}`);
    }
    requireNumbers(channel);
    const measured = channel.initial
      .slice(0, 3)
      .map((_, component) => statisticsOf(groups, channel, component));
    const parts = [0, 1, 2].map((component) => measured[component] ?? measured[0]);
    const [min, max, sum] = (['min', 'max', 'sum'] as const).map((measure) =>
      parts.map((part) => part[measure]),
    );
    const mean = parts.map((part) => (part.count > 0 ? part.sum / part.count : 0));
    const count = groups.reduce((total, member) => total + member.count, 0);
    return {
      count,
      mean,
      min,
      max,
      sum,
      meanValue: mean[0],
      minValue: min[0],
      maxValue: max[0],
      sumValue: sum[0],
    };
  },
});
