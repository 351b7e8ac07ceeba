// How a script's attributes lie in particles' channels.
import { HOUDINI } from '../../formats/conventions.ts';
import type { Value } from '../../kernel/value.ts';
import {
  builtInChannel,
  CHANNELS,
  COMPONENTS,
  type Channel,
  type ChannelType,
} from '../../particles/channels.ts';
import type { Particle } from '../../particles/particle.ts';
import type { Script } from '../script.ts';
import { kept } from './compile/strings.ts';
import { convertPart } from './compile/values.ts';
import { Stored } from './run/stored.ts';
import type { Attribute } from './syntax/tree.ts';
import { isReal, TYPES, withArticle, type Precision, type TypeName } from './types.ts';

const TYPE_OF: Record<ChannelType, TypeName> = {
  int: 'int32',
  scalar: 'float',
  vector: 'vec3f',
  color: 'vec3f',
  rotation: 'vec4f',
  text: 'string',
};

const ALIASES = new Map(
  Object.entries(HOUDINI).map(([channel, [name, factor]]) => [
    name,
    { channel: builtInChannel(channel)!, factor },
  ]),
);

/** A built-in channel, by our name or by Houdini's. The script's value times `factor` is the channel's. */
function builtInFor(name: string): { channel: Channel; factor: number } | undefined {
  const channel =
    name === 'age' ? CHANNELS.birthTime : name.startsWith('_') ? undefined : builtInChannel(name);
  return channel ? { channel, factor: 1 } : ALIASES.get(name);
}

export function inferredForParticles(name: string): TypeName | undefined {
  const builtIn = builtInFor(name);
  return builtIn ? TYPE_OF[builtIn.channel.type] : name === 'N' ? 'vec3f' : undefined;
}

export interface Layout {
  /** One holds all the components, or each holds one. */
  channels: Channel[];
  factor: number;
  fixed?: string;
}

/** `own` makes a channel of the graph's own, or throws if the name will not do. */
export function layoutOf(
  attribute: Attribute,
  script: Script,
  own: (name: string, type: ChannelType) => Channel,
): Layout {
  const { name } = attribute;
  const { element, size } = TYPES[attribute.type];
  const builtIn = builtInFor(name);
  if (builtIn) {
    const { channel, factor } = builtIn;
    if (COMPONENTS[channel.type].length !== size || element === 'string')
      script.fail(
        attribute,
        `@${name} is ${withArticle(TYPE_OF[channel.type])}, not ${withArticle({ element, size })}.`,
      );
    return {
      channels: [channel],
      factor,
      fixed: ['id', 'shape', 'age'].includes(name) ? `@${name} cannot be changed.` : undefined,
    };
  }
  const type = element === 'string' ? 'text' : isReal(element) ? 'scalar' : 'int';
  try {
    if (size === 1 || (size === 3 && type === 'scalar'))
      return { channels: [own(name, size === 1 ? type : 'vector')], factor: 1 };
    return { channels: Array.from({ length: size }, (_, part) => own(`${name}_${part}`, type)), factor: 1 };
  } catch (error) {
    return script.fail(attribute, (error as Error).message);
  }
}

/** The attributes of one particle while a script runs. */
export class ParticleAttributes {
  private readonly opened = new Map<string, { stored: Stored; layout: Layout }>();

  constructor(private readonly particle: Particle) {}

  open(name: string, type: TypeName, layout: Layout): Stored {
    const { channels, factor, fixed } = layout;
    const parts =
      name === 'age'
        ? [this.particle.age]
        : channels.flatMap((channel) => this.particle.access.read(channel));
    const scaled = parts.map((part) =>
      convertPart(factor === 1 ? part : part.divide(factor), TYPES[type].element as Precision),
    );
    if (!this.opened.has(name))
      this.opened.set(name, { stored: new Stored(TYPES[type], scaled, fixed), layout });
    return this.opened.get(name)!.stored;
  }

  /** Call it after the script. */
  finish(): void {
    for (const { stored, layout } of this.opened.values()) {
      if (!stored.isAssigned) continue;
      const { type } = layout.channels[0];
      const parts: Value[] = stored.cells.map((cell) =>
        type === 'text'
          ? kept(cell.get())
          : cell
              .get()
              .to(type === 'int' ? 'i32' : 'f32')
              .multiply(layout.factor),
      );
      for (const channel of layout.channels)
        this.particle.access.write(channel, parts.splice(0, channel.initial.length));
    }
  }
}
