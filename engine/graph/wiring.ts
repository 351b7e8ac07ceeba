// Questions about the wires of one set or black box, for the validator and the editor alike.
import { suggest } from '../suggest.ts';
import { canConvert, own, wireTypeOf, type OutputPort, type WireType } from './declare/ports.ts';
import { hasMistake } from './declare/registry.ts';
import type { Declarations } from './declare/resolve.ts';
import { splitEndpoint } from './document/tree.ts';
import { REROUTE, type GraphNode, type Network, type Wire } from './document/types.ts';

/** Orders ids so that each follows its sources, and otherwise keeps their order. Gives one cycle, if any. */
export function dependencyOrder(
  ids: readonly string[],
  sourcesOf: (id: string) => Iterable<string>,
): { order: string[]; cycle?: string[] } {
  const position = new Map(ids.map((id, index) => [id, index]));
  const sortedSources = (id: string): string[] =>
    [...sourcesOf(id)]
      .filter((source) => position.has(source))
      .sort((a, b) => position.get(b)! - position.get(a)!);
  const done = new Set<string>();
  const open = new Set<string>();
  let cycle: string[] | undefined;
  for (const first of ids) {
    if (done.has(first)) continue;
    // An explicit stack, since a chain of nodes may be longer than the call stack is deep.
    const stack = [{ id: first, waiting: sortedSources(first) }];
    open.add(first);
    while (stack.length > 0) {
      const { id, waiting } = stack[stack.length - 1];
      const source = waiting.pop();
      if (source === undefined) {
        stack.pop();
        open.delete(id);
        done.add(id);
      } else if (open.has(source)) {
        if (cycle) continue;
        const path = stack.map((entry) => entry.id);
        cycle = [source, ...path.slice(path.indexOf(source)).reverse()];
      } else if (!done.has(source)) {
        open.add(source);
        stack.push({ id: source, waiting: sortedSources(source) });
      }
    }
  }
  return { order: [...done], cycle };
}

export function describeCycle(cycle: readonly string[]): string {
  const shown = cycle.length > 12 ? [...cycle.slice(0, 10), '…', cycle[0]] : cycle;
  return `The wires form a cycle: ${shown.join(' → ')}. A node cannot depend on itself.`;
}

export class Wiring {
  readonly nodes: ReadonlyMap<string, GraphNode>;
  /** For each wired input, the output that feeds it. Both are written "node.port". */
  readonly sources: ReadonlyMap<string, string>;
  private readonly routed = new Map<string, string | undefined>();

  constructor(
    private readonly network: Pick<Network, 'nodes' | 'wires'>,
    private readonly declarations: Declarations,
  ) {
    this.nodes = new Map(network.nodes.map((node) => [node.id, node]));
    this.sources = new Map(network.wires.map(([from, to]) => [to, from]));
  }

  /** The real output behind any reroute dots. `undefined` if the dots lead nowhere. */
  origin(from: string): string | undefined {
    const passed: string[] = [];
    let end: string | undefined = from;
    while (end !== undefined && this.nodes.get(splitEndpoint(end).node)?.type === REROUTE) {
      if (this.routed.has(end)) {
        end = this.routed.get(end);
        break;
      }
      passed.push(end);
      this.routed.set(end, undefined);
      end = this.sources.get(`${splitEndpoint(end).node}.in`);
    }
    for (const dot of passed) this.routed.set(dot, end);
    return end;
  }

  /** What a wire from this output carries, if that is known. */
  sourceTypeOf(from: string): WireType | undefined {
    const origin = this.origin(from);
    return origin === undefined ? undefined : this.outputAt(origin)?.type;
  }

  private outputAt(end: string): OutputPort | undefined {
    const { node: id, port } = splitEndpoint(end);
    const node = this.nodes.get(id);
    return node && own(this.declarations.of(node)?.outputs, port);
  }

  /** Why one end of a wire leads nowhere. The ports of a missing type, or of a faulty script, are taken on trust. */
  endFault(end: string, side: 'inputs' | 'outputs'): string | undefined {
    const { node: id, port } = splitEndpoint(end);
    const node = this.nodes.get(id);
    if (!node) return `There is no node "${id}" for the wire at "${end}". ${suggest(id, this.nodes.keys())}`;
    const declaration = this.declarations.of(node);
    const ports = hasMistake(declaration) ? undefined : declaration?.[side];
    if (!ports || Object.hasOwn(ports, port)) return undefined;
    const kind = side === 'inputs' ? 'input' : 'output';
    return `"${id}" (${node.type}) has no ${kind} "${port}". ${suggest(port, Object.keys(ports))}`;
  }

  /** Why a wire's ends do not exist or do not fit each other. */
  fault([from, to]: Wire): string | undefined {
    const endFault = this.endFault(from, 'outputs') ?? this.endFault(to, 'inputs');
    if (endFault) return endFault;
    const { node: id, port: name } = splitEndpoint(to);
    const node = this.nodes.get(id)!;
    const port = own(this.declarations.of(node)?.inputs, name);
    if (!port || node.type === REROUTE) return undefined;
    const needed = wireTypeOf(port);
    if (!needed) return `"${to}" must be known before its rule runs, so it takes no wire. Give it a value.`;
    const carried = this.sourceTypeOf(from);
    if (!carried || canConvert(carried, needed)) return undefined;
    const advice = carried === 'particle' ? ' A ParticleData node gives the values of a particle.' : '';
    return `Type mismatch: "${from}" gives type ${carried}, but "${to}" needs type ${needed}.${advice}`;
  }

  /** The ids around a cycle, with the first again at the end, if the wires have one. */
  cycle(wires: readonly Wire[] = this.network.wires): string[] | undefined {
    const feeders = new Map<string, string[]>([...this.nodes.keys()].map((id) => [id, []]));
    for (const [from, to] of wires) {
      if (!this.outputAt(from)?.feedsBack)
        feeders.get(splitEndpoint(to).node)?.push(splitEndpoint(from).node);
    }
    return dependencyOrder([...feeders.keys()], (id) => feeders.get(id)!).cycle;
  }

  /** Why this wire cannot be added in place of any other into the same input. */
  refusal(wire: Wire): string | undefined {
    const wires = [...this.network.wires.filter(([, to]) => to !== wire[1]), wire];
    const cycle = this.cycle(wires);
    const fault = this.fault(wire) ?? (cycle && describeCycle(cycle));
    if (fault || this.nodes.get(splitEndpoint(wire[1]).node)?.type !== REROUTE) return fault;
    // A dot passes its new type on to everything after it.
    const after = new Wiring({ nodes: this.network.nodes, wires }, this.declarations);
    const broken = wires.find((other) => after.fault(other) && !this.fault(other));
    return broken && after.fault(broken);
  }
}
