// First pass: opens out black boxes, sees through reroutes and bypasses, and leaves out what cannot run.
import type { Problem } from '../../problem.ts';
import type { NodeDefinition } from '../declare/node.ts';
import { canConvert, labelOf, own, wireTypeOf } from '../declare/ports.ts';
import type { Registry } from '../declare/registry.ts';
import { Declarations } from '../declare/resolve.ts';
import { isPayloadType } from '../declare/signals.ts';
import { splitEndpoint, type SetEntry } from '../document/tree.ts';
import {
  REROUTE,
  type Graph,
  type GraphNode,
  type Keyed,
  type Network,
  type ParamValue,
  type PlainValue,
} from '../document/types.ts';
import { resolveValue } from '../values.ts';
import { dependencyOrder } from '../wiring.ts';
import { earlierValue } from './feedback.ts';
import { idleInputs } from './oversights.ts';

export interface Source {
  node: FlatNode;
  port: string;
}

export interface FlatNode {
  /** Unique in the graph. */
  key: string;
  place: { set: string; node: string };
  /** What its random numbers are drawn from. Collapsing nodes into a black box leaves this as it was. */
  seedName: string;
  definition: NodeDefinition;
  /** For each unwired input that has one, its value or keys. */
  values: Map<string, PlainValue | Keyed>;
  sources: Map<string, Source>;
}

export function nodeKey({ set, node }: { set: string; node: string }): string {
  return `${set}.${node}`;
}

interface Wired {
  end: string;
  /** It closes a loop: see `feedback.ts`. */
  isLate?: boolean;
}

/** Where a wire's end leads once it is followed. */
type Lead = Wired | 'nothing' | 'broken';

class Flattener {
  /** By their paths through black boxes. */
  private readonly nodes = new Map<string, { node: GraphNode; seedName: string }>();
  /** For an input, the output wired to it. For an output that only routes, the end that it stands for. */
  private readonly inputs = new Map<string, string>();
  private readonly routes = new Map<string, string | undefined>();
  private readonly overrides = new Map<string, ParamValue>();
  private readonly earlier = new Map<string, Source>();
  private readonly declarations: Declarations;

  constructor(
    private readonly graph: Graph,
    private readonly registry: Registry<NodeDefinition>,
    private readonly set: string,
    /** The paths of the nodes with errors. */
    private readonly faulty: ReadonlySet<string>,
    private readonly problems: Problem[],
  ) {
    this.declarations = new Declarations(graph, registry);
  }

  open(network: Network, prefix: string, seedPrefix: string): void {
    for (const [from, to] of network.wires) {
      if (!this.inputs.has(prefix + to)) this.inputs.set(prefix + to, prefix + from);
    }
    for (const node of network.nodes) {
      const path = prefix + node.id;
      const box = this.declarations.boxOf(node);
      if (this.faulty.has(path)) continue;
      if (node.type === REROUTE) this.routes.set(`${path}.out`, this.inputs.get(`${path}.in`));
      else if (node.bypass) this.bypass(node, path);
      else if (!box) this.nodes.set(path, { node, seedName: seedPrefix + node.id });
      else {
        for (const { id, from } of box.outputs) this.routes.set(`${path}.${id}`, `${path}/${from}`);
        for (const { id, to } of box.inputs) {
          const source = this.inputs.get(`${path}.${id}`);
          const value = this.overrides.get(`${path}.${id}`) ?? own(node.params, id);
          for (const end of to) {
            if (source !== undefined) this.inputs.set(`${path}/${end}`, source);
            if (value !== undefined) this.overrides.set(`${path}/${end}`, value);
          }
        }
        this.open(box, `${path}/`, node.id === box.id ? seedPrefix : `${seedPrefix}${node.id}/`);
      }
    }
  }

  /** An output stands for the first wired input of its own type. What the node itself would start, stops. */
  private bypass(node: GraphNode, path: string): void {
    const { inputs, outputs, role } = this.declarations.of(node)!;
    for (const [name, { type, kind = 'element' }] of Object.entries(outputs)) {
      const isElement = type === 'particle' || type === 'voxel';
      const passes =
        isPayloadType(type) || (kind === 'element' && (isElement ? name === type : role !== 'operator'));
      const isBox = this.declarations.boxOf(node) !== undefined && kind === 'element';
      const source = Object.entries(inputs)
        .filter(
          ([id, port]) => (passes || isBox) && id !== 'time' && id !== 'on' && wireTypeOf(port) === type,
        )
        .map(([id]) => this.inputs.get(`${path}.${id}`))
        .find((end) => end !== undefined);
      this.routes.set(`${path}.${name}`, source);
    }
  }

  private definitionOf({ type, params }: GraphNode): NodeDefinition {
    const definition = this.registry.nodes.get(type)!;
    return definition.adapt?.(params) ?? definition;
  }

  private follow(from: string | undefined): Lead {
    const passed = new Set<string>();
    let end = from;
    while (end !== undefined && this.routes.has(end)) {
      if (passed.has(end)) return 'broken';
      passed.add(end);
      end = this.routes.get(end);
    }
    for (const route of passed) this.routes.set(route, end);
    if (end === undefined) return 'nothing';
    return this.nodes.has(splitEndpoint(end).node) ? { end } : 'broken';
  }

  /** A node that depends on one that cannot run, cannot run either. */
  finish(): FlatNode[] {
    const leads = new Map([...this.nodes.keys()].map((path) => [path, this.leadsOf(path)]));
    const sourcesOf = (path: string): string[] =>
      leads
        .get(path)!
        .flatMap(([, lead]) =>
          typeof lead === 'object' && !lead.isLate ? splitEndpoint(lead.end).node : [],
        );
    this.markFeedback(leads, sourcesOf);
    const flat = new Map<string, FlatNode>();
    for (const path of dependencyOrder([...leads.keys()], sourcesOf).order) {
      const node = this.resolve(path, leads.get(path)!, flat);
      if (node) flat.set(path, node);
    }
    const earlier = [...this.earlier.values()].map(({ node }) => node);
    return [...earlier, ...[...leads.keys()].flatMap((path) => flat.get(path) ?? [])];
  }

  private leadsOf(path: string): [string, Lead][] {
    return Object.keys(this.definitionOf(this.nodes.get(path)!.node).inputs).map((name) => [
      name,
      this.follow(this.inputs.get(`${path}.${name}`)),
    ]);
  }

  /** A wire from an output that `feedsBack` is late if that output's node depends on the wire's end. */
  private markFeedback(leads: Map<string, [string, Lead][]>, sourcesOf: (path: string) => string[]): void {
    const upstream = new Map<string, Set<string>>();
    const late = [...leads].flatMap(([path, ofNode]) =>
      ofNode.flatMap(([, lead]) => {
        if (typeof lead !== 'object') return [];
        const { node, port } = splitEndpoint(lead.end);
        if (!own(this.definitionOf(this.nodes.get(node)!.node).outputs, port)?.feedsBack) return [];
        if (!upstream.has(node)) {
          const found = new Set([node]);
          for (const member of found) for (const source of sourcesOf(member)) found.add(source);
          upstream.set(node, found);
        }
        return upstream.get(node)!.has(path) ? lead : [];
      }),
    );
    for (const lead of late) lead.isLate = true;
  }

  private identityOf(path: string): Omit<FlatNode, 'values' | 'sources'> {
    const { node, seedName } = this.nodes.get(path)!;
    const place = { set: this.set, node: path };
    return {
      key: nodeKey(place),
      place,
      seedName: `${this.set}.${seedName}`,
      definition: this.definitionOf(node),
    };
  }

  private sourceOf({ end, isLate }: Wired, flat: Map<string, FlatNode>): Source | undefined {
    const { node, port } = splitEndpoint(end);
    if (!isLate) return flat.has(node) ? { node: flat.get(node)!, port } : undefined;
    if (!this.earlier.has(end)) this.earlier.set(end, earlierValue(this.identityOf(node), port));
    return this.earlier.get(end);
  }

  private resolve(path: string, leads: [string, Lead][], flat: Map<string, FlatNode>): FlatNode | undefined {
    const { node } = this.nodes.get(path)!;
    const identity = this.identityOf(path);
    const { definition, place } = identity;
    const values: FlatNode['values'] = new Map();
    const sources: FlatNode['sources'] = new Map();
    for (const [name, lead] of leads) {
      const port = definition.inputs[name];
      if (lead === 'broken') return undefined;
      if (lead !== 'nothing') {
        const source = this.sourceOf(lead, flat);
        const carried = source && own(source.node.definition.outputs, source.port)?.type;
        const needed = wireTypeOf(port);
        if (!source || !carried) return undefined;
        if (!needed || !canConvert(carried, needed)) {
          const message = `Type mismatch: "${name}" cannot take the ${carried} that reaches it from "${lead.end}".`;
          this.problems.push({ severity: 'error', ...place, port: name, message });
          return undefined;
        }
        sources.set(name, source);
        continue;
      }
      const value = resolveValue(
        this.graph,
        port,
        this.overrides.get(`${path}.${name}`) ?? own(node.params, name),
      );
      if (value !== undefined) values.set(name, value);
      else if (port.required) {
        // A wire that a bypass has cut is not the artist's oversight.
        if (this.inputs.has(`${path}.${name}`)) return undefined;
        const need = wireTypeOf(port) ? 'a wire' : 'a value';
        const message = `${labelOf(name, port)} needs ${need}. Until it has one, the node does nothing.`;
        this.problems.push({ severity: 'warning', ...place, port: name, message });
        return undefined;
      }
    }
    const resolved = { ...identity, values, sources };
    const isGiven = (name: string): boolean =>
      this.inputs.has(`${path}.${name}`) ||
      this.overrides.has(`${path}.${name}`) ||
      own(node.params, name) !== undefined;
    this.problems.push(...idleInputs(resolved, isGiven));
    return resolved;
  }
}

/** The nodes of a set that can run, in list order. `problems` has the validator's, and gets more. */
export function flattenSet(
  graph: Graph,
  registry: Registry<NodeDefinition>,
  { set, path }: SetEntry,
  problems: Problem[],
): FlatNode[] {
  const errors = problems.filter((problem) => problem.severity === 'error' && problem.set === path);
  const flattener = new Flattener(
    graph,
    registry,
    path,
    new Set(errors.flatMap(({ node }) => node ?? [])),
    problems,
  );
  flattener.open(set, '', '');
  return flattener.finish();
}
