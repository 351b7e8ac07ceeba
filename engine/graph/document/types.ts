import type { GroupDisplay, View } from './look.ts';

export const FORMAT_VERSION = 1;

/** The root of the group tree. It is always there, and is not listed in a graph's `groups`. */
export const ROOT_GROUP = 'All';

/** Two node types that only route wires. They are gone before a graph is compiled. */
export const BLACK_BOX = 'BlackBox';
export const REROUTE = 'Reroute';

/** How a value travels from a key to the next one. */
export type Interpolation = 'linear' | 'step' | 'smooth';

export type KeyValue = boolean | number | string | number[];

/** A frame and a value. In a curve or a gradient, the first number is the position along it. */
export type Key = [at: number, value: KeyValue, interpolation?: Interpolation];

export type PlainValue = KeyValue | string[] | Key[];

export interface Keyed {
  keys: Key[];
}

export interface ParameterLink {
  parameter: string;
}

/** What a graph may give for a node's input. */
export type ParamValue = PlainValue | Keyed | ParameterLink;

export type Params = Record<string, ParamValue>;

export interface Settings {
  fps: number;
  frames: [first: number, last: number];
  substeps: number;
  seed: number;
}

export const PARAMETER_TYPES = [
  'bool',
  'int',
  'scalar',
  'vector',
  'color',
  'rotation',
  'curve',
  'gradient',
  'text',
  'path',
] as const;

export type ParameterType = (typeof PARAMETER_TYPES)[number];

/** A value that the graph exposes by name: to `--set`, to scripts, and to any number of its nodes. */
export interface Parameter {
  type: ParameterType;
  value: PlainValue | Keyed;
  help?: string;
  min?: number;
  max?: number;
}

export interface Group {
  id: string;
  /** Left out, the root. */
  parent?: string;
  color?: string;
  display?: GroupDisplay;
}

export interface SceneObject {
  id: string;
  type: string;
  parent?: string;
  params?: Params;
}

export interface GraphNode {
  id: string;
  type: string;
  /** Shown in place of the id. */
  label?: string;
  /** For a `BlackBox` node, the id of the box that it is an instance of. */
  box?: string;
  bypass?: boolean;
  params?: Params;
}

/** From an output to an input, each written `"node.port"`. */
export type Wire = [from: string, to: string];

export interface Note {
  id: string;
  text: string;
}

/** What a set and a black box both are: one canvas of wired nodes. */
export interface Network {
  id: string;
  label?: string;
  nodes: GraphNode[];
  wires: Wire[];
  notes?: Note[];
}

export interface DynamicSet extends Network {
  /** Turns off the set and the sets inside it. */
  bypass?: boolean;
  /** These run after this set's own rules. */
  sets?: DynamicSet[];
}

export interface BlackBox extends Network {
  help?: string;
  /** Each feeds one or more inner inputs, and takes its type, range and default from the first. */
  inputs: { id: string; to: string[] }[];
  outputs: { id: string; from: string }[];
}

export type Point = [x: number, y: number];
export type Rectangle = [x: number, y: number, width: number, height: number];

export interface NetworkLayout {
  nodes?: Record<string, Point>;
  notes?: Record<string, Rectangle>;
  frames?: { id: string; label: string; bounds: Rectangle; color?: string }[];
  /** For each node, the unwired optional ports that the artist asked to see. */
  shown?: Record<string, string[]>;
}

export interface Layout {
  /** By the set's path. */
  sets?: Record<string, NetworkLayout>;
  blackBoxes?: Record<string, NetworkLayout>;
}

/** A graph file in memory, in the current format version. */
export interface Graph {
  $schema?: string;
  spindrift: typeof FORMAT_VERSION;
  title?: string;
  description?: string;
  settings: Settings;
  parameters: Record<string, Parameter>;
  /** How the root group's own particles are drawn. */
  display?: GroupDisplay;
  groups: Group[];
  objects?: SceneObject[];
  blackBoxes?: BlackBox[];
  sets: DynamicSet[];
  view?: View;
  layout?: Layout;
}

export const DEFAULT_SETTINGS: Readonly<Settings> = { fps: 30, frames: [1, 120], substeps: 1, seed: 0 };
export const DEFAULT_GROUP_COLOR = '#e6e6e6';

export function emptyGraph(): Graph {
  const settings = structuredClone(DEFAULT_SETTINGS);
  return { spindrift: FORMAT_VERSION, settings, parameters: {}, groups: [], sets: [] };
}

export function isKeyed(value: unknown): value is Keyed {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && 'keys' in value;
}

export function isParameterLink(value: unknown): value is ParameterLink {
  return typeof value === 'object' && value !== null && 'parameter' in value;
}
