import { LIMITS } from '../limits.ts';
import type { Place, Problem } from '../problem.ts';
import { suggest } from '../suggest.ts';
import { own, type InputPort, type InputPorts } from './declare/ports.ts';
import { hasMistake, type Registry } from './declare/registry.ts';
import { Declarations } from './declare/resolve.ts';
import { NODE_KEYS, OBJECT_KEYS } from './document/schema.ts';
import { allGroupIds, allSets, splitEndpoint } from './document/tree.ts';
import {
  BLACK_BOX,
  isParameterLink,
  ROOT_GROUP,
  type BlackBox,
  type Graph,
  type GraphNode,
  type Network,
  type Params,
} from './document/types.ts';
import { pathFault } from './paths.ts';
import { portOfParameter, resolveValue, valueFault } from './values.ts';
import { describeCycle, Wiring } from './wiring.ts';

/** Past this many, further problems tell a user nothing, and finding the nearest name for each is slow. */
const MOST_PROBLEMS = 1000;

class TooManyProblems extends Error {}

class Validator {
  readonly problems: Problem[] = [];
  private readonly declarations: Declarations;
  private readonly groupIds: Set<string>;
  private readonly objectTypes: Map<string, string>;
  private nodeCount = 0;

  constructor(
    private readonly graph: Graph,
    private readonly registry: Registry,
  ) {
    this.declarations = new Declarations(graph, registry);
    this.groupIds = new Set(allGroupIds(graph));
    this.objectTypes = new Map(graph.objects?.map(({ id, type }) => [id, type]));
  }

  run(): void {
    const { parameters, groups, objects = [], blackBoxes = [], sets } = this.graph;
    for (const [name, parameter] of Object.entries(parameters)) {
      const fault = valueFault(portOfParameter(parameter), parameter.value);
      if (fault) this.error({}, `The parameter "${name}" ${fault}`);
    }
    if (groups.some(({ id }) => id === ROOT_GROUP))
      this.error({}, `The group "${ROOT_GROUP}" is the root, and is always there. Take it out of "groups".`);
    this.checkTree('group', [{ id: ROOT_GROUP }, ...groups.filter(({ id }) => id !== ROOT_GROUP)]);
    this.checkTree('object', objects);
    for (const object of objects) {
      const place = { object: object.id };
      const declaration = this.registry.objects.get(object.type);
      if (declaration) {
        this.checkKeys(place, object, OBJECT_KEYS, declaration.inputs);
        this.checkParams(place, object.type, declaration.inputs, object.params);
      } else {
        const advice = suggest(object.type, this.registry.objects.keys());
        this.error(place, `This release has no object type "${object.type}". ${advice}`);
      }
    }
    this.checkUnique({}, 'black boxes', blackBoxes);
    this.checkUnique({}, 'sets', sets);
    for (const { set, path, depth } of allSets(this.graph)) {
      if (depth === LIMITS.nesting) this.error({}, `Sets may be nested at most ${LIMITS.nesting} deep.`);
      this.checkUnique({}, `sets inside "${path}"`, set.sets ?? []);
      this.checkNetwork(set, path, '', []);
    }
  }

  private error(place: Place, message: string): void {
    this.problems.push({ severity: 'error', ...place, message });
    if (this.problems.length >= MOST_PROBLEMS) this.giveUp('There are too many problems to list them all.');
  }

  private giveUp(message: string): never {
    this.problems.push({ severity: 'error', message });
    throw new TooManyProblems();
  }

  private checkUnique(place: Place, what: string, members: readonly { id: string }[]): void {
    const seen = new Set<string>();
    for (const { id } of members) {
      if (seen.has(id)) this.error(place, `Two ${what} have the id "${id}". Rename one of them.`);
      seen.add(id);
    }
  }

  private checkTree(what: string, members: readonly { id: string; parent?: string }[]): void {
    this.checkUnique({}, `${what}s`, members);
    const parents = new Map(members.map(({ id, parent }) => [id, parent]));
    for (const { id, parent } of members) {
      if (parent !== undefined && !parents.has(parent)) {
        const advice = suggest(parent, parents.keys());
        this.error({}, `The ${what} "${id}" has the parent "${parent}", which does not exist. ${advice}`);
      }
      let ancestor = parent;
      for (let depth = 0; ancestor !== undefined && ancestor !== id && depth < LIMITS.nesting; depth++) {
        ancestor = parents.get(ancestor);
      }
      if (ancestor === id) this.error({}, `The ${what} "${id}" is inside itself: its parents form a cycle.`);
      else if (ancestor !== undefined) {
        this.error({}, `The ${what} "${id}" is nested more than ${LIMITS.nesting} deep.`);
      }
    }
  }

  private checkKeys(place: Place, holder: object, known: readonly string[], inputs: InputPorts): void {
    for (const key of Object.keys(holder).filter((key) => !known.includes(key))) {
      const advice = own(inputs, key) ? 'Put it inside "params".' : suggest(key, known);
      this.error(place, `The key "${key}" does not belong here. ${advice}`);
    }
  }

  private checkParams(place: Place, type: string, inputs: InputPorts, params: Params = {}): void {
    for (const [name, given] of Object.entries(params)) {
      if (given === undefined) continue;
      const port = own(inputs, name);
      const at = { ...place, port: name };
      if (!port) {
        this.error(at, `${type} has no parameter "${name}". ${suggest(name, Object.keys(inputs))}`);
      } else if (isParameterLink(given) && port.decides) {
        this.error(at, `"${name}" decides the node's ports, so it cannot come from a parameter.`);
      } else if (isParameterLink(given) && !own(this.graph.parameters, given.parameter)) {
        const wanted =
          typeof given.parameter === 'string' ? given.parameter : JSON.stringify(given.parameter);
        const advice = suggest(wanted, Object.keys(this.graph.parameters));
        this.error(at, `"${name}" uses the parameter "${wanted}", which the graph does not have. ${advice}`);
      } else {
        const value = given === null ? null : resolveValue(this.graph, port, given);
        const fault = valueFault(port, value) ?? this.nameFault(port, value);
        const origin = isParameterLink(given) ? ` (from the parameter "${given.parameter}")` : '';
        if (fault) this.error(at, `"${name}"${origin} ${fault}`);
      }
    }
  }

  private nameFault(port: InputPort, value: unknown): string | undefined {
    if (port.type === 'path') return pathFault(port, value as string);
    if (port.type === 'group' && !this.groupIds.has(value as string)) {
      return `names the group "${value}", which does not exist. ${suggest(value as string, this.groupIds)}`;
    }
    if (port.type !== 'object' && port.type !== 'objects') return undefined;
    for (const id of [value].flat() as string[]) {
      const type = this.objectTypes.get(id);
      if (type === undefined) {
        return `names the object "${id}", which does not exist. ${suggest(id, this.objectTypes.keys())}`;
      }
      if (port.objectTypes && !port.objectTypes.includes(type)) {
        return `names "${id}", a ${type}, but it needs one of these types: ${port.objectTypes.join(', ')}.`;
      }
    }
    return undefined;
  }

  /** A black box is checked at each instance, so that its problems have a place on the canvas. */
  private checkNetwork(network: Network, set: string, prefix: string, around: readonly BlackBox[]): Wiring {
    this.nodeCount += network.nodes.length + 1;
    if (this.nodeCount > LIMITS.nodes) this.giveUp(`A graph may have at most ${LIMITS.nodes} nodes.`);
    const whole: Place = prefix === '' ? { set } : { set, node: prefix.slice(0, -1) };
    this.checkUnique(whole, 'nodes', network.nodes);
    for (const node of network.nodes) this.checkNode(node, { set, node: prefix + node.id }, around);

    const wiring = new Wiring(network, this.declarations);
    const wired = new Set<string>();
    for (const wire of network.wires) {
      const to = splitEndpoint(wire[1]);
      const place = wiring.nodes.has(to.node) ? { set, node: prefix + to.node, port: to.port } : whole;
      const fault = this.strayFault(wire, wiring) ?? wiring.fault(wire);
      if (fault) this.error(place, fault);
      else if (wired.has(wire[1])) this.error(place, `Two wires lead into "${wire[1]}". An input takes one.`);
      wired.add(wire[1]);
    }
    const cycle = wiring.cycle();
    if (cycle) this.error({ set, node: prefix + cycle[0] }, describeCycle(cycle));
    return wiring;
  }

  private strayFault(wire: readonly string[], wiring: Wiring): string | undefined {
    const id = wire.map((end) => splitEndpoint(end).node).find((node) => !wiring.nodes.has(node));
    const home = id && allSets(this.graph).find(({ set }) => set.nodes.some((node) => node.id === id));
    if (!home) return undefined;
    return `There is no node "${id}" here. There is one in the set "${home.path}", but a wire stays in its own set.`;
  }

  private checkNode(
    node: GraphNode,
    place: { set: string; node: string },
    around: readonly BlackBox[],
  ): void {
    const box = this.declarations.boxOf(node);
    if (box && around.includes(box)) return this.error(place, `The black box "${box.id}" contains itself.`);
    if (box && around.length >= LIMITS.nesting) {
      return this.error(place, `Black boxes may be nested at most ${LIMITS.nesting} deep.`);
    }
    const declaration = this.declarations.of(node);
    if (!declaration) return this.error(place, this.describeMissing(node));
    this.checkKeys(place, node, NODE_KEYS, declaration.inputs);
    this.problems.push(
      ...(declaration.problems ?? []).map((problem) => ({ ...place, port: 'script', ...problem })),
    );
    // A script's mistake may hide some of its ports, whose values are then no further mistake.
    const given = Object.entries(node.params ?? {}).filter(
      ([name]) => !hasMistake(declaration) || own(declaration.inputs, name),
    );
    this.checkParams(place, box?.id ?? node.type, declaration.inputs, Object.fromEntries(given));
    if (!box) return;

    const wiring = this.checkNetwork(box, place.set, `${place.node}/`, [...around, box]);
    this.checkUnique(place, 'inputs of the black box', box.inputs);
    this.checkUnique(place, 'outputs of the black box', box.outputs);
    const faults = [
      ...box.inputs.flatMap(({ to }) => to.map((end) => wiring.endFault(end, 'inputs'))),
      ...box.outputs.map(({ from }) => wiring.endFault(from, 'outputs')),
    ];
    for (const fault of faults) if (fault) this.error(place, `An exposed port leads nowhere. ${fault}`);
    for (const [name, { decides }] of Object.entries(declaration.inputs)) {
      if (decides) this.error(place, `"${name}" decides an inner node's ports, so it cannot be exposed.`);
    }
  }

  private describeMissing({ type, box = '' }: GraphNode): string {
    if (type !== BLACK_BOX) {
      const { nodes } = this.registry;
      const isMeant = (keyword: string): boolean => keyword.toLowerCase() === type.toLowerCase();
      const meant = [...nodes.values()].filter(({ keywords }) => keywords?.some(isMeant));
      const advice =
        meant.length > 0
          ? `Did you mean ${meant.map((node) => `"${node.type}"`).join(' or ')}?`
          : suggest(type, nodes.keys());
      return `This release has no node type "${type}". ${advice}`;
    }
    const known = this.graph.blackBoxes?.map(({ id }) => id) ?? [];
    return `The graph has no black box "${box}". ${suggest(box, known)}`;
  }
}

/** Checks the names, values and wires of a graph against the declarations of its nodes. */
export function validateGraph(graph: Graph, registry: Registry): Problem[] {
  const validator = new Validator(graph, registry);
  try {
    validator.run();
  } catch (error) {
    if (!(error instanceof TooManyProblems)) throw error;
  }
  return validator.problems;
}
