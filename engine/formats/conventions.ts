// What other programs call our channels.
import type { BuiltInChannelName, Channel } from '../particles/channels.ts';

/** Another name for a channel. Its values times `factor` are ours. */
export type Alias = readonly [name: string, factor: number];
export type Convention = Partial<Record<BuiltInChannelName, Alias>>;

export const HOUDINI: Convention = {
  position: ['P', 1],
  velocity: ['v', 1],
  size: ['pscale', 2],
  color: ['Cd', 1],
  alignment: ['orient', 1],
  spin: ['w', 180 / Math.PI],
  lifeSpan: ['life', 1],
};

export const KRAKATOA: Convention = {
  position: ['Position', 1],
  velocity: ['Velocity', 1],
  id: ['ID', 1],
  size: ['Radius', 2],
  color: ['Color', 1],
  alignment: ['Orientation', 1],
  lifeSpan: ['LifeSpan', 1],
  scale: ['Scale', 1],
  mass: ['Mass', 1],
};

/** Names that are read and never written. */
export const OTHERS: readonly Convention[] = [
  { position: ['pos', 1], velocity: ['vel', 1], size: ['diameter', 1], color: ['colour', 1] },
  { position: ['Points', 1], id: ['particleId', 1], size: ['radiusPP', 2], color: ['rgbPP', 1] },
];

/** A channel keeps its own name if another of the channels has the usual one. */
export function nameIn(convention: Convention, channel: Channel, all: readonly Channel[]): Alias {
  const alias = Object.hasOwn(convention, channel.name)
    ? convention[channel.name as BuiltInChannelName]
    : undefined;
  return alias && !all.some(({ name }) => name === alias[0]) ? alias : [channel.name, 1];
}
