// One set or black box of a graph, with all that an edit of it needs.
import type { Registry } from '../../../../engine/graph/declare/registry.ts';
import { Declarations } from '../../../../engine/graph/declare/resolve.ts';
import { own } from '../../../../engine/graph/declare/ports.ts';
import { allSets, findSet, splitEndpoint } from '../../../../engine/graph/document/tree.ts';
import type {
  BlackBox,
  Graph,
  Network,
  NetworkLayout,
  Wire,
} from '../../../../engine/graph/document/types.ts';
import { Wiring } from '../../../../engine/graph/wiring.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { blackBoxAt, type NetworkAddress } from '../../edits/network.ts';

/** A set by its path, or a black box by its id. */
export type SheetId = { set: string } | { box: string };

/**
 * Inside a black box, its exposed ports are the ports of these two stand-in nodes, so that exposing a port
 * is wiring it. No real node has such an id, since ids hold no "/".
 */
export const BOX_INPUTS = '/inputs';
export const BOX_OUTPUTS = '/outputs';
/** The stand-ins' spare port. Wiring it exposes a new one. */
export const NEW_PORT = '/new';

export const nodeOf = (end: string): string => splitEndpoint(end).node;
export const portOf = (end: string): string => splitEndpoint(end).port;
export const isTerminal = (id: string): boolean => id === BOX_INPUTS || id === BOX_OUTPUTS;

/** Some of the things on a sheet, by id. */
export interface Items {
  nodes: readonly string[];
  notes?: readonly string[];
  frames?: readonly string[];
}

export class Sheet {
  readonly network: Network;
  /** The network again, if it is a black box. */
  readonly box: BlackBox | undefined;

  constructor(
    readonly graph: Graph,
    readonly id: SheetId,
    readonly registry: Registry,
  ) {
    this.box = 'box' in id ? graph.blackBoxes?.find((box) => box.id === id.box) : undefined;
    const network = 'set' in id ? findSet(graph, id.set) : this.box;
    if (!network) throw new SpindriftError('The set or black box that was open is no longer in the graph.');
    this.network = network;
  }

  /** Made afresh, since an edit may have changed a black box. */
  declarations(): Declarations {
    return new Declarations(this.graph, this.registry);
  }

  wiring(): Wiring {
    return new Wiring(this.network, this.declarations());
  }

  /** The layout as it is stored, which may leave out any node. */
  layout(): NetworkLayout | undefined {
    const { id, graph } = this;
    return 'set' in id ? own(graph.layout?.sets, id.set) : own(graph.layout?.blackBoxes, id.box);
  }

  /** The layout, made if need be. */
  writableLayout(): NetworkLayout {
    if (!this.layout()) {
      const layout = (this.graph.layout ??= {});
      if ('set' in this.id) layout.sets = { ...layout.sets, [this.id.set]: {} };
      else layout.blackBoxes = { ...layout.blackBoxes, [this.id.box]: {} };
    }
    return this.layout()!;
  }

  /** The network's own wires, and then those of a black box's exposed ports. */
  wires(): Wire[] {
    const { inputs = [], outputs = [] } = this.box ?? {};
    return [
      ...this.network.wires.map(([from, to]): Wire => [from, to]),
      ...inputs.flatMap(({ id, to }) => to.map((end): Wire => [`${BOX_INPUTS}.${id}`, end])),
      ...outputs.map(({ id, from }): Wire => [from, `${BOX_OUTPUTS}.${id}`]),
    ];
  }

  /** An exposed port that is left with no wire is removed, from the box and from its instances. */
  setWires(wires: readonly Wire[]): void {
    const { box } = this;
    this.network.wires = wires.filter(([from, to]) => !isTerminal(nodeOf(from)) && !isTerminal(nodeOf(to)));
    if (!box) return;

    const inputs = new Map<string, string[]>(box.inputs.map(({ id }) => [id, []]));
    const outputs = new Map<string, string | undefined>(box.outputs.map(({ id }) => [id, undefined]));
    for (const [from, to] of wires) {
      const isInput = nodeOf(from) === BOX_INPUTS;
      const isOutput = nodeOf(to) === BOX_OUTPUTS;
      if (isInput && !isOutput) inputs.set(portOf(from), [...(inputs.get(portOf(from)) ?? []), to]);
      if (isOutput && !isInput) outputs.set(portOf(to), from);
    }
    box.inputs = [...inputs].flatMap(([id, to]) => (to.length > 0 ? [{ id, to }] : []));
    box.outputs = [...outputs].flatMap(([id, from]) => (from === undefined ? [] : [{ id, from }]));
    for (const [id, to] of inputs) if (to.length === 0) this.renameOnInstances('inputs', id, undefined);
    for (const [id, from] of outputs) if (!from) this.renameOnInstances('outputs', id, undefined);
  }

  /** Follows an exposed port's new name, or its removal, wherever this box is used. */
  renameOnInstances(side: 'inputs' | 'outputs', name: string, newName: string | undefined): void {
    for (const sheet of allSheets(this.graph, this.registry)) {
      const instances = sheet.network.nodes.filter((node) => node.box === this.network.id);
      if (instances.length === 0) continue;
      const ends = new Set(instances.map(({ id }) => `${id}.${name}`));
      const index = side === 'inputs' ? 1 : 0;
      const wires = sheet.wires().filter((wire) => newName !== undefined || !ends.has(wire[index]));
      for (const wire of wires) if (ends.has(wire[index])) wire[index] = `${nodeOf(wire[index])}.${newName}`;
      sheet.setWires(wires);

      for (const node of side === 'inputs' ? instances : []) {
        const value = own(node.params, name);
        if (!node.params || value === undefined) continue;
        delete node.params[name];
        if (newName !== undefined) node.params[newName] = value;
        if (Object.keys(node.params).length === 0) delete node.params;
      }
    }
  }
}

export function sheetAt(graph: Graph, address: NetworkAddress, registry: Registry): Sheet {
  const box = blackBoxAt(graph, address);
  return new Sheet(graph, box ? { box: box.id } : { set: address.set }, registry);
}

/** Every set in running order, and then every black box. */
export function allSheets(graph: Graph, registry: Registry): Sheet[] {
  const ids: SheetId[] = [
    ...allSets(graph).map(({ path }) => ({ set: path })),
    ...(graph.blackBoxes ?? []).map(({ id }) => ({ box: id })),
  ];
  return ids.map((id) => new Sheet(graph, id, registry));
}
