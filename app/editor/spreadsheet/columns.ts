import { builtInChannel, CHANNELS, COMPONENTS, isHiddenChannel } from '../../../engine/particles/channels.ts';
import type { GroupFrame } from '../../../engine/simulation/frame.ts';

/** One component of one channel. */
export interface Column {
  /** Such as `size` or `position.x`. */
  name: string;
  help?: string;
  values: Float32Array | Int32Array;
  /** What the values of a text channel stand for. They sort as the values do. */
  texts?: string[];
  offset: number;
  stride: number;
  /** Whether it is the first of its channel. */
  leads: boolean;
}

const ORDER = ['id', ...Object.keys(CHANNELS)];

/** The id, the other built-in channels, and then the graph's own. */
export function columnsOf(group: GroupFrame): Column[] {
  const names = new Set([...ORDER, ...Object.keys(group.channels)]);
  return [...names]
    .filter((name) => Object.hasOwn(group.channels, name) && !isHiddenChannel(name))
    .flatMap((name) => {
      const { type, values, texts } = group.channels[name];
      return COMPONENTS[type].map((part, offset, parts) => ({
        name: part ? `${name}.${part}` : name,
        help: builtInChannel(name)?.help,
        values,
        texts,
        offset,
        stride: parts.length,
        leads: offset === 0,
      }));
    });
}

const CHARACTER_WIDTH = 6.5;
const MOST_CHARACTERS = 40;

/** In pixels: enough for its name, and for its longest text up to a point. */
export function widthOf({ name, texts = [] }: Column): number {
  const longest = texts.reduce((most, { length }) => Math.max(most, length), 0);
  return Math.max(80, Math.max(name.length, Math.min(longest, MOST_CHARACTERS)) * CHARACTER_WIDTH + 32);
}

/** Fractions get four decimals, so that their points line up, unless that would hide or bloat them. */
export function cellText({ values, texts, offset, stride }: Column, particle: number): string {
  const value = values[particle * stride + offset];
  if (texts) return texts[value];
  if (values instanceof Int32Array) return String(value);
  if (!Number.isFinite(value)) return String(value).replace('Infinity', '∞');
  const size = Math.abs(value);
  return size >= 1e5 || (size < 1e-3 && size > 0) ? value.toExponential(2) : value.toFixed(4);
}
