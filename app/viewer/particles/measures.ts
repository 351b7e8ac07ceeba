// The number that `colorBy` names, for each particle.
import { own } from '../../../engine/graph/declare/ports.ts';
import {
  builtInChannel,
  CHANNELS,
  COMPONENTS,
  isHiddenChannel,
  type ChannelType,
} from '../../../engine/particles/channels.ts';
import type { GroupFrame } from '../../../engine/simulation/frame.ts';

/** Measures that are worked out, and what from. A channel of the same name comes first. */
const DERIVED: Record<string, string[]> = {
  speed: ['velocity'],
  age: ['birthTime'],
  life: ['birthTime', 'lifeSpan'],
};

type Reader = (index: number) => number;

/** What a group with these channels can be coloured by. */
export function measureNames(available: Readonly<Record<string, ChannelType>>): string[] {
  const channels = Object.entries<ChannelType>({ position: CHANNELS.position.type, ...available })
    .filter(([name]) => !isHiddenChannel(name))
    .flatMap(([name, type]) => {
      const parts = COMPONENTS[type].filter(Boolean).map((part) => `${name}.${part}`);
      if (type === 'color') return [name];
      return type === 'rotation' ? parts : [name, ...parts];
    });
  return [...new Set([...Object.keys(DERIVED), ...channels])];
}

export function channelsOfMeasure(measure: string): string[] {
  return [measure.split('.')[0], ...(own(DERIVED, measure) ?? [])];
}

/** A vector, with none named, reads as its length. */
function channelReader(group: GroupFrame, name: string, part?: string): Reader | undefined {
  const data = own(group.channels, name);
  const builtIn = builtInChannel(name);
  const type = (data ?? builtIn)?.type;
  if (!type) return undefined;
  const components = COMPONENTS[type];
  const values = data?.values ?? Float32Array.from(builtIn!.initial);
  const stride = data ? components.length : 0;
  const offset = components.indexOf(part ?? '');
  if (offset >= 0) return (index) => values[index * stride + offset];
  if (part !== undefined || components.length !== 3) return undefined;
  return (index) => {
    const at = index * stride;
    return Math.sqrt(
      values[at] * values[at] + values[at + 1] * values[at + 1] + values[at + 2] * values[at + 2],
    );
  };
}

/** `undefined` if the group has nothing of that name. `time` is the frame's, in seconds. */
export function measureReader(group: GroupFrame, measure: string, time: number): Reader | undefined {
  const [name, part] = measure.split('.');
  if (own(group.channels, name) || !own(DERIVED, measure)) return channelReader(group, name, part);
  const [first, lifeSpan] = DERIVED[measure].map((channel) => channelReader(group, channel)!);
  if (measure === 'speed') return first;
  if (measure === 'age') return (index) => time - first(index);
  return (index) => (time - first(index)) / lifeSpan(index);
}

/** Fills `into`, and gives the least and the greatest of the finite values. */
export function readMeasure(read: Reader, count: number, into: Float32Array): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let index = 0; index < count; index++) {
    const value = read(index);
    into[index] = Number.isNaN(value) ? 0 : value;
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return least <= greatest ? [least, greatest] : [0, 0];
}
