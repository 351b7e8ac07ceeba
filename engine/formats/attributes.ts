// From what a file calls its particles' numbers to channels.
import {
  builtInChannel,
  CHANNELS,
  holdsWords,
  isHiddenChannel,
  type Channel,
  type ChannelType,
} from '../particles/channels.ts';
import { SpindriftError } from '../problem.ts';
import type { Numbers } from './binary.ts';
import { HOUDINI, KRAKATOA, OTHERS, type Alias, type Convention } from './conventions.ts';
import type { Reading } from './format.ts';
import { safeName, type ParticleTable, type TableChannel } from './particle-table.ts';

export interface Attribute {
  name: string;
  columns: Numbers[];
  isWhole: boolean;
  isColor?: boolean;
  /** With these, its one column holds indices into them. */
  texts?: readonly string[];
}

const BUILT_IN: readonly Channel[] = Object.values(CHANNELS).filter(({ name }) => !isHiddenChannel(name));

/** Columns that belong together though they share no stem. Our own files use only the first three. */
const FAMILIES = [
  ['position', 'x y z'],
  ['velocity', 'vx vy vz'],
  ['color', 'red green blue'],
  ['position', 'px py pz'],
  ['position', 'posx posy posz'],
  ['position', 'positionx positiony positionz'],
  ['velocity', 'velx vely velz'],
  ['velocity', 'velocityx velocityy velocityz'],
  ['color', 'r g b'],
  ['color', 'diffuse_red diffuse_green diffuse_blue'],
];

const COMPONENT_NAMES = ['x y z w', 'x y z', 'r g b', '0 1 2 3', '0 1 2'].map((names) => names.split(' '));

/** In a file that we wrote, a channel such as `life` or `r` is the artist's own. */
function isOurs(attributes: readonly Attribute[]): boolean {
  return ['birthTime', 'size'].every((own) => attributes.some(({ name }) => name === own));
}

/** Joins single columns such as `x y z`, `spin_x`, `Cd.r` and `Position[0]` into attributes. */
export function joinColumns(singles: readonly Attribute[]): Attribute[] {
  const keyOf = (name: string): string =>
    name.replace(/[.: ](\w)$|\[(\w)\]$/, '\0$1$2').replace(/_([a-z])$/i, '\0$1');
  const left = new Map(singles.toReversed().map((single) => [keyOf(single.name), single]));
  const joined = new Map<Attribute, Attribute | undefined>();
  const join = (name: string, keys: string[], isColor: boolean): void => {
    const members = keys.flatMap((key) => left.get(key) ?? []);
    if (members.length < keys.length) return;
    for (const key of keys) left.delete(key);
    for (const member of members) joined.set(member, undefined);
    const isWhole = members.every((member) => member.isWhole);
    joined.set(members[0], { name, columns: members.map(({ columns }) => columns[0]), isWhole, isColor });
  };
  for (const [name, members] of FAMILIES.slice(0, isOurs(singles) ? 3 : undefined)) {
    const keys = [...left.keys()];
    const find = (member: string): string =>
      left.has(member) ? member : (keys.find((key) => key.toLowerCase() === member) ?? member);
    join(name, members.split(' ').map(find), name === 'color');
  }
  for (const key of [...left.keys()].filter((candidate) => candidate.includes('\0'))) {
    const [stem, first] = key.split('\0');
    for (const components of COMPONENT_NAMES) {
      const cased = components.map((component) =>
        /[A-Z]/.test(first) ? component.toUpperCase() : component,
      );
      join(
        stem,
        cased.map((component) => `${stem}\0${component}`),
        components[0] === 'r',
      );
    }
  }
  return singles.flatMap((single) => (joined.has(single) ? (joined.get(single) ?? []) : single));
}

const fitsInt = (column: Numbers): boolean =>
  column instanceof Int32Array || column.every((value) => (value | 0) === value);

/** The attributes that stand for built-in channels. `first` is the convention of the file's own format. */
export function findBuiltIn(
  attributes: readonly Attribute[],
  first: Convention = {},
): Map<Attribute, { channel: Channel; factor: number }> {
  const found = new Map<Attribute, { channel: Channel; factor: number }>();
  const isStrict = isOurs(attributes);
  for (const channel of BUILT_IN) {
    const conventions = isStrict ? [first] : [first, HOUDINI, KRAKATOA, ...OTHERS];
    const others = conventions.map((convention) => convention[channel.name as keyof Convention]);
    const aliases = [[channel.name, 1] as Alias, ...others.filter((alias) => alias !== undefined)];
    const fitting = attributes.filter(
      ({ columns, texts }) => !texts && columns.length === channel.initial.length,
    );
    // Houdini's V and W are not its v and w, but case means nothing in a longer name.
    const loosely = (name: string): string => (name.length > 1 && !isStrict ? name.toLowerCase() : name);
    for (const [alias, factor] of aliases) {
      const attribute =
        fitting.find(({ name }) => name === alias) ??
        fitting.find(({ name }) => loosely(name) === loosely(alias));
      if (!attribute) continue;
      found.set(attribute, { channel, factor });
      break;
    }
  }
  return found;
}

function typeOf({ columns, isWhole, isColor, texts }: Attribute): ChannelType {
  if (texts) return 'text';
  if (columns.length === 1) return isWhole && fitsInt(columns[0]) ? 'int' : 'scalar';
  return columns.length === 4 ? 'rotation' : isColor ? 'color' : 'vector';
}

/** Channels have one, three or four components, and a colour has no alpha. */
function splitUp(attribute: Attribute): Attribute[] {
  const { name, columns, isWhole } = attribute;
  if (columns.length === 4 && /^(cd|colou?r)$/i.test(name)) {
    return [
      { ...attribute, columns: columns.slice(0, 3) },
      { name: 'alpha', columns: [columns[3]], isWhole },
    ];
  }
  if ([1, 3, 4].includes(columns.length)) return [attribute];
  return columns.map((column, index) => ({ name: `${name}_${index}`, columns: [column], isWhole }));
}

function converted(column: Numbers, type: ChannelType, factor: number): Float32Array | Int32Array {
  if (holdsWords(type)) return column instanceof Int32Array ? column : new Int32Array(column);
  const floats = column instanceof Float32Array ? column : new Float32Array(column);
  return factor === 1 ? floats : floats.map((value) => value * factor);
}

/** Whole numbers in a colour count up to 255, or to 65,535. */
export function colorFactor({ columns, isWhole }: Attribute): number {
  if (!isWhole) return 1;
  return columns.some((column) => column.some((value) => value > 255)) ? 1 / 65_535 : 1 / 255;
}

export function tableFrom(
  count: number,
  given: readonly Attribute[],
  { warn }: Pick<Reading, 'warn'>,
  convention?: Convention,
): ParticleTable {
  const attributes = given.flatMap(splitUp);
  const builtIn = findBuiltIn(attributes, convention);
  const taken = new Set<string>();
  const channels = attributes.map((attribute): TableChannel => {
    const { channel, factor = 1 } = builtIn.get(attribute) ?? {};
    if (channel && (channel.type !== 'int' || fitsInt(attribute.columns[0]))) {
      const { name, type } = channel;
      const scaling = type === 'color' ? colorFactor(attribute) : factor;
      const columns = attribute.columns.map((column) => converted(column, type, scaling));
      return {
        name,
        type,
        columns,
        ...(name !== attribute.name && { from: { name: attribute.name, factor } }),
      };
    }
    let name = safeName(attribute.name);
    if (builtInChannel(name) || taken.has(name)) {
      name = `${name}_${taken.size}`;
      while (taken.has(name)) name += '_';
      warn(
        `"${attribute.name}" is repeated, or does not fit the built-in channel of that name. It is read as "${name}".`,
      );
    }
    taken.add(name);
    const type = typeOf(attribute);
    if (attribute.isWhole && type === 'scalar')
      warn(`"${name}" has whole numbers past 32 bits, which are rounded.`);
    const { columns, texts } = attribute;
    return {
      name,
      type,
      columns: columns.map((column) => converted(column, type, 1)),
      ...(texts && { texts }),
    };
  });
  if (!channels.some(({ name }) => name === 'position')) {
    throw new SpindriftError('Its particles have no position: there is no x, y and z, P or Position.');
  }
  return { count, channels };
}
