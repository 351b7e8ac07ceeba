import { SpindriftError } from '../problem.ts';

/** Whole numbers are 32-bit integers, and all else 32-bit floats. */
export type NumericChannelType = 'int' | 'scalar' | 'vector' | 'color' | 'rotation';

/** What one particle holds in a channel. A text is a word: see `ParticleSource.textOf`. */
export type ChannelType = NumericChannelType | 'text';

export interface Channel {
  name: string;
  type: ChannelType;
  /** What a particle has until the channel is written: a number for each component. */
  initial: readonly number[];
  help?: string;
}

export const COMPONENTS: Record<ChannelType, readonly string[]> = {
  int: [''],
  scalar: [''],
  vector: ['x', 'y', 'z'],
  color: ['r', 'g', 'b'],
  rotation: ['x', 'y', 'z', 'w'],
  text: [''],
};

export const holdsWords = (type: ChannelType): boolean => type === 'int' || type === 'text';

export function columnTypeOf(type: ChannelType): Int32ArrayConstructor | Float32ArrayConstructor {
  return holdsWords(type) ? Int32Array : Float32Array;
}

function channel<Type extends ChannelType>(type: Type, initial: number[], help: string) {
  return { type, initial, help };
}

const BUILT_IN = {
  position: channel('vector', [0, 0, 0], 'Metres.'),
  velocity: channel('vector', [0, 0, 0], 'Metres a second.'),
  id: channel('int', [0], 'Counts up from 0 in the order of birth, and is never reused.'),
  birthTime: channel('scalar', [0], 'Seconds.'),
  lifeSpan: channel('scalar', [Infinity], 'The age, in seconds, at which the particle dies.'),
  size: channel('scalar', [0.1], 'The diameter, in metres.'),
  scale: channel('vector', [1, 1, 1], "Stretches the size along the particle's own axes."),
  mass: channel('scalar', [1], 'Kilograms.'),
  color: channel('color', [1, 1, 1], "sRGB, from 0 to 1. Until it is written, the group's colour."),
  alignment: channel('rotation', [0, 0, 0, 1], "A quaternion from the particle's axes to the world's."),
  spin: channel('vector', [0, 0, 0], "Degrees a second, about an axis in the world's space."),
  shape: channel('int', [0], "An index into the frame's shapes; 0 is none."),
  opacity: channel('scalar', [1], 'Of its sprite, ribbon or splat, from 0 to 1.'),
  roll: channel('scalar', [0], 'Degrees by which its sprite is turned anticlockwise.'),
  spriteFrame: channel('scalar', [0], "The cell of its sprite's sheet, counting from 0."),
  _travel: channel(
    'scalar',
    [1],
    'The share of this step that the particle has still to travel. It lasts for one step.',
  ),
};

export type BuiltInChannelName = keyof typeof BUILT_IN;
export type BuiltInChannelType<Name extends BuiltInChannelName> = (typeof BUILT_IN)[Name]['type'];

export const CHANNELS = Object.fromEntries(
  Object.entries(BUILT_IN).map(([name, rest]) => [name, { name, ...rest }]),
) as unknown as { readonly [Name in BuiltInChannelName]: Channel & { type: BuiltInChannelType<Name> } };

export function builtInChannel(name: string): Channel | undefined {
  return Object.hasOwn(CHANNELS, name) ? CHANNELS[name as BuiltInChannelName] : undefined;
}

/** The engine's and the nodes' own bookkeeping, which is neither shown nor written to files. */
export function isHiddenChannel(name: string): boolean {
  return name.startsWith('_');
}

/** Names that would collide with a built-in channel's columns in a file. */
const RESERVED = /^(x|y|z|vx|vy|vz|red|green|blue|(scale|spin|alignment)_[xyzw])$/;

/** For a node that does sums with a channel. */
export function requireNumbers({ name, type }: Channel): void {
  if (type === 'text') throw new SpindriftError(`The channel "${name}" holds text, and this needs numbers.`);
}

/** A channel of the graph's own starts as zeros. */
export function channelNamed(name: string, type: ChannelType): Channel {
  if (!/^[A-Za-z]\w{0,63}$/.test(name) || RESERVED.test(name)) {
    throw new SpindriftError(
      `"${name}" cannot name a channel. Use up to 64 letters, digits and _, starting with a letter, ` +
        'and not a name that files use for a built-in channel, such as x, vx or red.',
    );
  }
  const builtIn = builtInChannel(name);
  if (builtIn && builtIn.type !== type) {
    throw new SpindriftError(`The built-in channel "${name}" has type ${builtIn.type}, not ${type}.`);
  }
  return builtIn ?? { name, type, initial: COMPONENTS[type].map(() => 0) };
}
