// Channels that a graph names, for the nodes that read and write them.
import { input } from '../engine/graph/declare/ports.ts';
import { builtInChannel, COMPONENTS, type Channel, type ChannelType } from '../engine/particles/channels.ts';
import { SpindriftError } from '../engine/problem.ts';

export const channelInputs = {
  channel: input.channel('custom', 'The name of the channel: letters, digits and _, starting with a letter.'),
  type: input.mode(['scalar', 'int', 'vector', 'color'], 'scalar', 'What the channel holds.'),
};

/** Names that would collide with a built-in channel's columns in a file. */
const RESERVED = /^(x|y|z|vx|vy|vz|red|green|blue|(scale|spin|alignment)_[xyzw])$/;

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
