// Finding all that a graph gives to its nodes and objects, wherever they are.
import { own, type InputPort, type PortType } from '../../../engine/graph/declare/ports.ts';
import type { Registry } from '../../../engine/graph/declare/registry.ts';
import { Declarations } from '../../../engine/graph/declare/resolve.ts';
import { allSets } from '../../../engine/graph/document/tree.ts';
import { isParameterLink, type Graph, type Params } from '../../../engine/graph/document/types.ts';
import { resolveValue } from '../../../engine/graph/values.ts';

export interface Use {
  params: Params;
  name: string;
  /** `undefined` on a node whose type is missing. */
  port: InputPort | undefined;
}

export function allUses(graph: Graph, registry: Registry): Use[] {
  const declarations = new Declarations(graph, registry);
  const networks = [...allSets(graph).map(({ set }) => set), ...(graph.blackBoxes ?? [])];
  const holders = [
    ...networks.flatMap(({ nodes }) => nodes.map((node) => [node, declarations.of(node)] as const)),
    ...(graph.objects ?? []).map((object) => [object, registry.objects.get(object.type)] as const),
  ];
  return holders.flatMap(([{ params = {} }, declaration]) =>
    Object.keys(params).map((name) => ({ params, name, port: own(declaration?.inputs, name) })),
  );
}

/** By the parameter's name. One that nothing uses has no entry. */
export function parameterUsers(graph: Graph, registry: Registry): Map<string, Use[]> {
  const users = new Map<string, Use[]>();
  for (const use of allUses(graph, registry)) {
    const given = use.params[use.name];
    if (!isParameterLink(given)) continue;
    if (!users.has(given.parameter)) users.set(given.parameter, []);
    users.get(given.parameter)!.push(use);
  }
  return users;
}

/** The ports that name a thing of one kind. */
export type NamePorts = (port: InputPort) => boolean;

const ofType =
  (...types: PortType[]): NamePorts =>
  (port) =>
    types.includes(port.type);

export const GROUP_PORTS = ofType('group');
export const OBJECT_PORTS = ofType('object', 'objects');
export const CHANNEL_PORTS = ofType('channel');
export const ASSET_PORTS: NamePorts = (port) => port.access === 'read';

/** One entry for each time that a name is given, directly or through a parameter. */
export function namesGiven(graph: Graph, registry: Registry, ports: NamePorts): string[] {
  return allUses(graph, registry)
    .flatMap(({ params, name, port }): unknown =>
      port && ports(port) ? resolveValue(graph, port, own(params, name)) : [],
    )
    .filter((value): value is string => typeof value === 'string' && value !== '');
}

export function rewriteNames(
  graph: Graph,
  registry: Registry,
  ports: NamePorts,
  rewrite: (name: string) => string,
): void {
  const rewritten = <Value>(value: Value): Value => {
    if (typeof value === 'string' && value !== '') return rewrite(value) as Value;
    const isChanged = Array.isArray(value) && value.some((item) => rewritten(item) !== item);
    return isChanged ? (value.map(rewritten) as Value) : value;
  };
  const linked = new Set<string>();
  for (const { params, name, port } of allUses(graph, registry)) {
    if (!port || !ports(port)) continue;
    const given = params[name];
    if (isParameterLink(given)) linked.add(given.parameter);
    else params[name] = rewritten(given);
  }
  for (const name of linked) {
    const parameter = own(graph.parameters, name);
    if (parameter) parameter.value = rewritten(parameter.value);
  }
}
