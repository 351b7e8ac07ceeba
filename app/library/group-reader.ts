import { builtInChannel, CHANNELS, isHiddenChannel, type Channel } from '../../engine/particles/channels.ts';
import type { ParticleSource } from '../../engine/particles/group.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { interleave } from '../../engine/simulation/display.ts';
import { suggest } from '../../engine/suggest.ts';

type FloatChannel = Exclude<keyof typeof CHANNELS, 'id' | 'shape' | '_travel'>;

/** The particles of a group, as they are at the simulation's present frame. */
export class GroupReader {
  constructor(
    readonly id: string,
    private readonly members: () => readonly ParticleSource[],
  ) {}

  get count(): number {
    return this.members().reduce((sum, group) => sum + group.count, 0);
  }

  /** The names of the channels that have been written. Any built-in one can be read all the same. */
  get channels(): string[] {
    return [...new Set(this.written().map(({ name }) => name))];
  }

  /** A copy of a channel, with each particle's components side by side. All channels have the same order. */
  read(channel: 'id' | 'shape'): Int32Array;
  read(channel: FloatChannel): Float32Array;
  read(channel: string): Float32Array | Int32Array;
  read(name: string): Float32Array | Int32Array {
    const { values, texts } = interleave(this.members(), this.channel(name));
    if (texts) throw new SpindriftError(`The channel "${name}" holds text. Use readTexts.`);
    return values;
  }

  /** A text for each particle. */
  readTexts(name: string): string[] {
    const { values, texts } = interleave(this.members(), this.channel(name));
    if (!texts) throw new SpindriftError(`The channel "${name}" holds numbers. Use read.`);
    return Array.from(values, (index) => texts[index]);
  }

  private channel(name: string): Channel {
    const channel = builtInChannel(name) ?? this.written().find((candidate) => candidate.name === name);
    if (channel) return channel;
    const known = new Set([...Object.keys(CHANNELS).filter((id) => !isHiddenChannel(id)), ...this.channels]);
    throw new SpindriftError(`The group "${this.id}" has no channel "${name}". ${suggest(name, known)}`);
  }

  private written(): Channel[] {
    return this.members().flatMap((group) => group.channels.filter(({ name }) => !isHiddenChannel(name)));
  }
}
