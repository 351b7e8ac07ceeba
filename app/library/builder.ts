// Building a graph in code, with each node's inputs and outputs checked by the type checker.
import type { AdaptiveNode } from '../../engine/graph/declare/adaptive.ts';
import type { NodeDefinition, TypedNode } from '../../engine/graph/declare/node.ts';
import {
  own,
  type InputPort,
  type InputPorts,
  type OutputPorts,
  type WireType,
} from '../../engine/graph/declare/ports.ts';
import { graphFromJson } from '../../engine/graph/document/parse.ts';
import {
  emptyGraph,
  type DynamicSet,
  type Graph,
  type Group,
  type Interpolation,
  type Parameter,
  type ParameterLink,
  type Params,
  type ParamValue,
  type Settings,
} from '../../engine/graph/document/types.ts';
import type { Vector3 } from '../../engine/math/vector.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { suggest } from '../../engine/suggest.ts';
import { builtInNodes } from '../../nodes/index.ts';

/** An output of a node. Give it as another node's input to wire the two. */
export class Output<Type extends WireType = WireType> {
  constructor(
    readonly set: DynamicSet,
    readonly end: string,
    readonly type: Type,
  ) {}
}

type Keys<Value> = [at: number, value: Value, interpolation?: Interpolation][];
type Animatable<Value> = Value | { keys: Keys<Value> };
type Numeric = Output<'bool' | 'int' | 'scalar'>;
type Triple = Output<'int' | 'scalar' | 'vector' | 'color'>;

interface Givens {
  bool: Animatable<boolean> | Numeric;
  int: Animatable<number> | Numeric;
  scalar: Animatable<number> | Numeric | Triple;
  vector: Animatable<Vector3> | Triple | Output<'rotation'>;
  color: Animatable<string | Vector3> | Triple;
  rotation: Animatable<Vector3> | Output<'rotation' | 'vector'>;
  curve: Keys<number> | Output<'curve' | 'gradient'>;
  gradient: Keys<string | Vector3> | Output<'curve' | 'gradient'>;
  objects: string[];
  script: string | string[];
  ports: string[];
}

type WireOnly = 'particle' | 'voxel' | 'field' | 'mesh';

type Given<Port extends InputPort> = Port['type'] extends WireOnly
  ? Output<Port['type']>
  : | ParameterLink
    | (Port extends { type: 'choice'; options: readonly (infer Option)[] }
        ? Port extends { fixed: true }
          ? Option
          : Animatable<Option> | Numeric
        : Port['type'] extends keyof Givens
          ? Givens[Port['type']]
          : string);

export type NodeInputs<I extends InputPorts> = { [Name in keyof I]?: Given<I[Name]> } & {
  on?: Givens['bool'] | ParameterLink;
  time?: Givens['scalar'] | ParameterLink;
};

export type NodeOutputs<I extends InputPorts, O extends OutputPorts> = {
  readonly [Name in keyof O]: Output<O[Name]['type']>;
} & (I extends { particle: unknown } ? { readonly particle: Output<'particle'> } : unknown);

/** A node's script decides its other ports, so those are checked only when the graph is. */
export type AdaptiveInputs<I extends InputPorts> = NodeInputs<I> &
  Record<string, ParamValue | Output | undefined>;
export type AdaptiveOutputs = Readonly<Record<string, Output<never>>>;

type Nodes = typeof builtInNodes;
type Adaptive = { [Type in keyof Nodes as Nodes[Type] extends AdaptiveNode ? Type : never]: Nodes[Type] };
type BuiltIn = Omit<Nodes, keyof Adaptive>;
type DecidingOf<Node> = Node extends AdaptiveNode<infer Deciding> ? Deciding : never;
type PortsOf<Node extends { ports?: unknown }> = NonNullable<Node['ports']>;

export interface NodeOptions {
  /** Left out, the type and a number. Random numbers depend on it. */
  id?: string;
  bypass?: boolean;
}

export class SetBuilder {
  constructor(private readonly data: DynamicSet) {}

  /** Adds a node, and gives its outputs. */
  add<Type extends keyof BuiltIn>(
    type: Type,
    inputs?: NodeInputs<PortsOf<BuiltIn[Type]>['inputs']>,
    options?: NodeOptions,
  ): NodeOutputs<PortsOf<BuiltIn[Type]>['inputs'], PortsOf<BuiltIn[Type]>['outputs']>;
  add<Type extends keyof Adaptive>(
    type: Type,
    inputs?: AdaptiveInputs<DecidingOf<Adaptive[Type]>>,
    options?: NodeOptions,
  ): AdaptiveOutputs;
  add<I extends InputPorts>(
    node: AdaptiveNode<I>,
    inputs?: AdaptiveInputs<I>,
    options?: NodeOptions,
  ): AdaptiveOutputs;
  add<I extends InputPorts, O extends OutputPorts>(
    node: TypedNode<I, O>,
    inputs?: NodeInputs<I>,
    options?: NodeOptions,
  ): NodeOutputs<I, O>;
  add(type: string | NodeDefinition, inputs: object = {}, options: NodeOptions = {}): unknown {
    const { data } = this;
    const definition = typeof type === 'string' ? own<NodeDefinition>(builtInNodes, type) : type;
    if (!definition) {
      throw new SpindriftError(
        `There is no node type "${type}". ${suggest(type as string, Object.keys(builtInNodes))}`,
      );
    }
    const { id = `${definition.type}${data.nodes.length + 1}`, bypass } = options;
    const params: Params = {};
    for (const [name, given] of Object.entries(inputs)) {
      if (given instanceof Output) this.wire(given, `${id}.${name}`);
      else params[name] = given;
    }
    data.nodes.push({ id, type: definition.type, bypass, params });
    const outputs = Object.entries((definition.adapt?.(params) ?? definition).outputs);
    return Object.fromEntries(
      outputs.map(([name, port]) => [name, new Output(data, `${id}.${name}`, port.type)]),
    );
  }

  /** Wires an output to an input that is written "node.port", as of a node that was added earlier. */
  wire({ set, end }: Output, input: string): void {
    if (set !== this.data)
      throw new SpindriftError(`"${end}" is in the set "${set.id}". A wire cannot leave its set.`);
    set.wires.push([end, input]);
  }

  /** Adds a set inside this one. */
  set(id: string): SetBuilder {
    return addSet((this.data.sets ??= []), id);
  }
}

function addSet(sets: DynamicSet[], id: string): SetBuilder {
  sets.push({ id, nodes: [], wires: [] });
  return new SetBuilder(sets[sets.length - 1]);
}

export class GraphBuilder {
  private readonly graph = emptyGraph();

  constructor(settings: Partial<Settings> = {}) {
    Object.assign(this.graph.settings, settings);
  }

  /** Adds a group, and gives its id. */
  group(id: string, details: Omit<Group, 'id'> = {}): string {
    this.graph.groups.push({ id, ...details });
    return id;
  }

  /** Adds a scene object, and gives its id. */
  object(id: string, type: string, params: Params = {}, parent?: string): string {
    (this.graph.objects ??= []).push({ id, type, parent, params });
    return id;
  }

  /** Exposes a value, and gives what to put in the inputs that use it. */
  parameter(name: string, parameter: Parameter): ParameterLink {
    this.graph.parameters[name] = parameter;
    return { parameter: name };
  }

  /** Adds a DynamicSet. Sets run in the order in which they are added. */
  set(id: string): SetBuilder {
    return addSet(this.graph.sets, id);
  }

  /** A copy of the graph so far. */
  build(): Graph {
    return graphFromJson(JSON.parse(JSON.stringify(this.graph)));
  }
}
