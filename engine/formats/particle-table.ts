// Particles as a file holds them.
import { formatCount } from '../count.ts';
import { LIMITS } from '../limits.ts';
import {
  builtInChannel,
  columnTypeOf,
  COMPONENTS,
  type Channel,
  type ChannelType,
} from '../particles/channels.ts';
import type { ParticleSource } from '../particles/group.ts';
import { SpindriftError } from '../problem.ts';

export interface TableChannel {
  name: string;
  type: ChannelType;
  /** One for each component. An `int` channel's is an `Int32Array`. */
  columns: (Float32Array | Int32Array)[];
  /** Of a `text` channel, whose column holds indices into this list. */
  texts?: readonly string[];
  /** If the file has another name for it: that name, and what the file's values were multiplied by. */
  from?: { name: string; factor: number };
}

export interface ParticleTable {
  count: number;
  /** `position` is always among them. */
  channels: TableChannel[];
  /** They are Gaussian splats, and a PLY file of them is written as splat viewers expect. */
  isSplats?: boolean;
}

export function checkTableSize(count: number, columns: number): void {
  if (!Number.isInteger(count) || count < 0) {
    throw new SpindriftError(`The file is unfinished or damaged: its count of particles is ${count}.`);
  }
  if (count > LIMITS.particles) {
    const limit = formatCount(LIMITS.particles);
    throw new SpindriftError(
      `It says that it has ${formatCount(count)} particles, and the limit is ${limit}.`,
    );
  }
  if (columns > LIMITS.columns) {
    throw new SpindriftError(
      `It has more than ${formatCount(LIMITS.columns)} numbers for each particle, which is the limit.`,
    );
  }
}

/** Letters, digits and _, starting with a letter: safe in every header, and in a spreadsheet. */
export function safeName(name: string): string {
  const words = name
    .normalize()
    .split(/[^\p{L}\p{N}_]+/u)
    .filter(Boolean)
    .join('_');
  return /^\p{L}/u.test(words) ? words : `channel${words}`;
}

export function channelOf({ name, type }: TableChannel): Channel {
  const builtIn = builtInChannel(name);
  return builtIn?.type === type
    ? builtIn
    : { name: safeName(name), type, initial: COMPONENTS[type].map(() => 0) };
}

/** A table as the writers take it. It may come from a user's program, so it is checked. */
export function sourceOf({ count, channels }: ParticleTable): ParticleSource {
  if (!channels.some(({ name, type }) => name === 'position' && type === 'vector')) {
    throw new SpindriftError('Particles need a vector channel named "position".');
  }
  const byName = new Map<string, TableChannel['columns']>();
  let texts = [''];
  for (const channel of channels) {
    const { name, type, initial } = channelOf(channel);
    const Type = columnTypeOf(type);
    if (channel.columns.length !== initial.length || channel.columns.some(({ length }) => length !== count)) {
      throw new SpindriftError(`The channel "${name}" needs ${initial.length} columns of ${count} numbers.`);
    }
    if (byName.has(name)) throw new SpindriftError(`Two channels have the name "${name}".`);
    byName.set(
      name,
      channel.columns.map((column) => (column instanceof Type ? column : new Type(column))),
    );
    if (type !== 'text') continue;
    const [first, own = []] = [texts.length, channel.texts];
    byName.set(name, [Int32Array.from(channel.columns[0], (index) => (index in own ? first + index : 0))]);
    texts = texts.concat(own);
  }
  return {
    id: 'particles',
    count,
    color: [1, 1, 1],
    channels: channels.map(channelOf),
    column: (name, component = 0) => byName.get(name)?.[component],
    textOf: (word) => texts[word],
  };
}

/** Gives a radius and the like their names and values from the file back, for a conversion. */
export function asInFile(table: ParticleTable): ParticleTable {
  const restored = table.channels.map((channel): TableChannel => {
    const { type, columns, from } = channel;
    if (type !== 'scalar' || !from) return channel;
    return { name: from.name, type, columns: [columns[0].map((value) => value / from.factor)] };
  });
  return { ...table, channels: restored };
}
