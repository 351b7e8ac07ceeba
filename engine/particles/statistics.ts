// Sums and extremes over whole groups. Sums are in doubles and in the particles' order, on one thread.
import { CHANNELS, type BuiltInChannelName, type Channel } from './channels.ts';
import { initialOf, type ParticleSource } from './group.ts';

export interface Statistics {
  min: number;
  max: number;
  sum: number;
  /** Values that are not finite are left out of all four. */
  count: number;
}

export function statisticsOf(groups: readonly ParticleSource[], channel: Channel, component = 0): Statistics {
  let [min, max, sum, count] = [Infinity, -Infinity, 0, 0];
  for (const group of groups) {
    const column = group.column(channel.name, component);
    const initial = initialOf(group, channel)[component];
    for (let index = 0; index < group.count; index++) {
      const value = column ? column[index] : initial;
      if (!Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
      sum += value;
      count++;
    }
  }
  return count > 0 ? { min, max, sum, count } : { min: 0, max: 0, sum, count };
}

export function largestOf(groups: readonly ParticleSource[], name: BuiltInChannelName): number {
  return statisticsOf(groups, CHANNELS[name]).max;
}
