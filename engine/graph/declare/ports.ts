// What a node or an object says about each of its inputs and outputs, once, for everything else to use.
import type { Vector3 } from '../../math/vector.ts';
import { ROOT_GROUP, type Key, type PlainValue } from '../document/types.ts';

/** What a wire can carry. */
export type WireType =
  | 'bool'
  | 'int'
  | 'scalar'
  | 'vector'
  | 'color'
  | 'rotation'
  | 'curve'
  | 'gradient'
  | 'particle'
  | 'voxel'
  | 'field'
  | 'mesh';

/** Inputs that name something, and so are fixed for a whole run: they take no wire and no keys. */
export type NameType = 'group' | 'object' | 'objects' | 'channel' | 'text' | 'path' | 'script' | 'ports';

export type PortType = WireType | NameType | 'choice';

export interface Port<Type extends PortType = PortType> {
  type: Type;
  help: string;
  /** Left out, the port's name in words. */
  label?: string;
  unit?: string;
  /** A heading in the inspector. */
  section?: string;
}

export interface InputPort<Type extends PortType = PortType> extends Port<Type> {
  /** With no default, the node gets `undefined` until the input is wired or set. */
  default?: PlainValue;
  /** With no wire and no value the node does nothing, and the port shows yellow. */
  required?: boolean;
  /** Shown on the node even when it is not wired. */
  prominent?: boolean;
  /** Takes no wire and no keys, since it decides what the node compiles to. */
  fixed?: boolean;
  /** Takes keys but no wire, since plain code needs it before the rule runs: see `NodeStep.value`. */
  unwired?: boolean;
  /** The node's other ports depend on it, so only the node itself can set it: see `defineAdaptiveNode`. */
  decides?: boolean;
  /** It changes only how the node's exhibit is drawn: see `looks`. */
  look?: boolean;
  /** A value outside these is an error; a wired or interpolated one is clamped. */
  min?: number;
  max?: number;
  /** The part of the range that a slider covers. */
  softMin?: number;
  softMax?: number;
  /** For a choice. A wire picks one by its index. */
  options?: readonly string[];
  /** Lists the values of other inputs for which this one matters. The inspector hides it otherwise. */
  when?: Record<string, readonly (string | boolean)[]>;
  /** For a place or a direction in the world: the viewport gives it a handle. */
  gizmo?: 'position' | 'direction' | 'rotation' | 'scale';
  /** For a path: whether the node reads or writes it, and the extensions that it knows. */
  access?: 'read' | 'write';
  extensions?: readonly string[];
  /** For objects: the types that fit. */
  objectTypes?: readonly string[];
}

export interface OutputPort<Type extends WireType = WireType> extends Port<Type> {
  /**
   * `element`, the default: a value for the element that the node is working on.
   * `stream`: a value for each element that the node itself starts a rule on.
   * `total`: one value that any rule may read; see a node's `totals`.
   */
  kind?: 'element' | 'stream' | 'total';
  /** A total that may lead back to its own node's inputs, where it has the value from before the node runs. */
  feedsBack?: boolean;
  prominent?: boolean;
}

export type InputPorts = Record<string, InputPort>;
export type OutputPorts = Record<string, OutputPort>;

type Details = Omit<InputPort, 'type' | 'default' | 'help' | 'options'>;

/** An input that always has a value. */
export type Defaulted<Type extends PortType> = InputPort<Type> & { default: PlainValue };
export type Needed<Type extends PortType> = InputPort<Type> & { required: true };
export type Choice<Option extends string> = Defaulted<'choice'> & { options: readonly Option[] };

function defaulted<Type extends PortType, Default extends PlainValue>(type: Type) {
  return (value: Default, help: string, details: Details = {}): Defaulted<Type> => ({
    type,
    default: value,
    help,
    ...details,
  });
}

function choice<const Option extends string>(
  options: readonly Option[],
  value: NoInfer<Option>,
  help: string,
  details: Details = {},
): Choice<Option> {
  return { type: 'choice', options, default: value, help, ...details };
}

/** Makers of input ports. Most take the default, the help, and then any details. */
export const input = {
  bool: defaulted<'bool', boolean>('bool'),
  int: defaulted<'int', number>('int'),
  scalar: defaulted<'scalar', number>('scalar'),
  vector: defaulted<'vector', Vector3>('vector'),
  color: defaulted<'color', string>('color'),
  /** Degrees about X, then Y, then Z of the parent space. */
  rotation: defaulted<'rotation', Vector3>('rotation'),
  curve: defaulted<'curve', Key[]>('curve'),
  gradient: defaulted<'gradient', Key[]>('gradient'),
  text: defaulted<'text', string>('text'),
  channel: defaulted<'channel', string>('channel'),
  path: defaulted<'path', string>('path'),
  choice,

  /** Name it `script`. A graph gives it as text or as a list of lines, and the node gets text. */
  script(value: string, help: string): Defaulted<'script'> {
    return { type: 'script', default: value, help };
  },

  /** A list of ports for the node to have, each written "kind name". */
  ports(kinds: readonly string[], help: string): Defaulted<'ports'> {
    return { type: 'ports', options: kinds, default: [], help };
  },

  /** A choice that decides what the node compiles to, so that it takes no wire and no keys. */
  mode<const Option extends string>(
    options: readonly Option[],
    value: NoInfer<Option>,
    help: string,
    details: Details = {},
  ): Choice<Option> & { fixed: true } {
    return { ...choice(options, value, help, details), fixed: true };
  },

  group(help: string, details: Details = {}): Defaulted<'group'> {
    return { type: 'group', default: ROOT_GROUP, help, ...details };
  },

  required<Type extends PortType>(type: Type, help: string, details: Details = {}): Needed<Type> {
    return { type, help, ...details, required: true };
  },

  optional<Type extends PortType>(type: Type, help: string, details: Details = {}): InputPort<Type> {
    return { type, help, ...details };
  },
};

/**
 * Marks inputs that go, by their names, into the look of what the node shows. They are read when a frame is
 * handed out, so editing one drops no frames. They take no wires, and `run` must not rely on them.
 */
export function looks<Ports extends InputPorts>(ports: Ports): Ports {
  const marked = Object.entries(ports).map(([name, port]) => [name, { ...port, look: true, unwired: true }]);
  return Object.fromEntries(marked) as Ports;
}

export function output<Type extends WireType>(
  type: Type,
  help: string,
  details: Omit<OutputPort, 'type' | 'help'> = {},
): OutputPort<Type> {
  return { type, help, ...details };
}

const NAME_TYPES: readonly PortType[] = [
  'group',
  'object',
  'objects',
  'channel',
  'text',
  'path',
  'script',
  'ports',
];
const WIRE_ONLY_TYPES: readonly PortType[] = ['particle', 'voxel', 'field', 'mesh'];
const KEYABLE_TYPES: readonly PortType[] = ['bool', 'int', 'scalar', 'vector', 'color', 'rotation', 'choice'];

/** What a wire into this input must carry, or `undefined` if it takes no wire. */
export function wireTypeOf(port: InputPort): WireType | undefined {
  return port.fixed || port.unwired ? undefined : signalTypeOf(port);
}

/** What a node's lowering gets for this input, or `undefined` if it gets a name or a mode. */
export function signalTypeOf({ type, fixed }: InputPort): WireType | undefined {
  if (type === 'choice') return fixed ? undefined : 'int';
  return NAME_TYPES.includes(type) ? undefined : (type as WireType);
}

/** Whether a graph can give an input a value, and not only a wire. */
export function takesValue({ type }: Pick<Port, 'type'>): boolean {
  return !WIRE_ONLY_TYPES.includes(type);
}

export function isKeyable(port: InputPort): boolean {
  return !port.fixed && KEYABLE_TYPES.includes(port.type);
}

const CONVERSIONS: Record<WireType, readonly WireType[]> = {
  bool: ['int', 'scalar'],
  int: ['bool', 'scalar', 'vector', 'color'],
  scalar: ['bool', 'int', 'vector', 'color'],
  vector: ['scalar', 'color', 'rotation'],
  color: ['scalar', 'vector'],
  rotation: ['vector'],
  curve: ['gradient'],
  gradient: ['curve'],
  particle: [],
  voxel: [],
  field: [],
  mesh: [],
};

export const WIRE_TYPES = Object.keys(CONVERSIONS) as WireType[];

export function canConvert(from: WireType, to: WireType): boolean {
  return from === to || CONVERSIONS[from].includes(to);
}

/** Turns a name such as `rasterSize` or `FlowEmitter` into a label. */
export function wordsOf(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z0-9])/g, '$1 $2');
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

export function labelOf(name: string, port: Port): string {
  return port.label ?? wordsOf(name);
}

/** Looks up a name that came from a file, without finding what every object inherits. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}
