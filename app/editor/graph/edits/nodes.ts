// Adding, removing and naming nodes.
import { own } from '../../../../engine/graph/declare/ports.ts';
import {
  BLACK_BOX,
  REROUTE,
  type Graph,
  type GraphNode,
  type Point,
  type Wire,
} from '../../../../engine/graph/document/types.ts';
import { LIMITS } from '../../../../engine/limits.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { claimId, idForType, idsOf } from './ids.ts';
import { placeNode, removeFromLayout } from './layout.ts';
import { isTerminal, nodeOf, type Items, type Sheet } from './sheet.ts';
import { insertOnWire } from './wires.ts';

export type NodeKind = Pick<GraphNode, 'type' | 'box'>;

/** The path of the graph's first set, which is made if there is none. */
export function ensureSet(graph: Graph): string {
  if (graph.sets.length === 0) graph.sets.push({ id: 'main', nodes: [], wires: [] });
  return graph.sets[0].id;
}

/** These black boxes and all that they hold, each after the boxes inside it. */
export function boxesWithin(graph: Pick<Graph, 'blackBoxes'>, nodes: readonly NodeKind[]): string[] {
  const seen = new Set<string>();
  const found: string[] = [];
  const visit = (members: readonly NodeKind[], depth: number): void => {
    for (const { type, box: id } of members) {
      const box = type === BLACK_BOX && graph.blackBoxes?.find((other) => other.id === id);
      if (!box || seen.has(box.id) || depth > LIMITS.nesting) continue;
      seen.add(box.id);
      visit(box.nodes, depth + 1);
      found.push(box.id);
    }
  };
  visit(nodes, 0);
  return found;
}

/** Refuses nodes that would put a black box inside itself, or be too many. */
export function checkRoomFor(sheet: Sheet, nodes: readonly NodeKind[]): void {
  if (sheet.box && boxesWithin(sheet.graph, nodes).includes(sheet.box.id)) {
    throw new SpindriftError(`The black box "${sheet.box.label ?? sheet.box.id}" cannot go inside itself.`);
  }
  if (sheet.network.nodes.length + nodes.length > LIMITS.nodes) {
    throw new SpindriftError(`A graph may have at most ${LIMITS.nodes} nodes.`);
  }
}

/** The group that the sheet named last, or else the graph's first: the one that a new node is likeliest to want. */
function likelyGroup(sheet: Sheet): string | undefined {
  const declarations = sheet.declarations();
  const groups = idsOf(sheet.graph.groups);
  for (const node of sheet.network.nodes.toReversed()) {
    const inputs = declarations.of(node)?.inputs;
    const named = Object.entries(node.params ?? {}).find(([name]) => own(inputs, name)?.type === 'group');
    if (groups.has(named?.[1] as string)) return named![1] as string;
  }
  return sheet.graph.groups[0]?.id;
}

/** Gives the new node's id. */
export function addNode(sheet: Sheet, kind: NodeKind, at: Point): string {
  checkRoomFor(sheet, [kind]);
  const id = claimId(kind.box ?? idForType(kind.type), idsOf(sheet.network.nodes));
  const takesGroup = sheet.registry.nodes.get(kind.type)?.inputs.group?.type === 'group';
  const group = takesGroup ? likelyGroup(sheet) : undefined;
  sheet.network.nodes.push({ id, ...kind, ...(group !== undefined && { params: { group } }) });
  placeNode(sheet, id, at);
  return id;
}

export function addReroute(sheet: Sheet, wire: Wire, at: Point): string {
  if (wire.map(nodeOf).some(isTerminal)) {
    throw new SpindriftError('An exposed port must be wired straight to a node, with no dot between.');
  }
  const id = addNode(sheet, { type: REROUTE }, at);
  insertOnWire(sheet, id, wire);
  return id;
}

/** Removes nodes with their wires, and notes and frames. A wire through a removed dot is kept. */
export function removeItems(sheet: Sheet, items: Items): void {
  const { network } = sheet;
  const gone = new Set(items.nodes.filter((id) => !isTerminal(id)));
  if (gone.size > 0) {
    const dots = idsOf(network.nodes.filter(({ id, type }) => type === REROUTE && gone.has(id)));
    const sources = new Map(network.wires.map(([from, to]) => [to, from]));
    const pastDots = (from: string): string => {
      for (let hops = 0; hops < dots.size && dots.has(nodeOf(from)); hops++) {
        from = sources.get(`${nodeOf(from)}.in`) ?? from;
      }
      return from;
    };
    const wires = sheet.wires().map(([from, to]): Wire => [pastDots(from), to]);
    network.nodes = network.nodes.filter(({ id }) => !gone.has(id));
    sheet.setWires(wires.filter((wire) => !wire.some((end) => gone.has(nodeOf(end)))));
  }
  if (network.notes && items.notes?.length) {
    network.notes = network.notes.filter(({ id }) => !items.notes!.includes(id));
    if (network.notes.length === 0) delete network.notes;
  }
  removeFromLayout(sheet, { ...items, nodes: [...gone] });
}

/** Changes what a node is called. Its id stays, since its random numbers and scripts depend on that. */
export function renameNode(sheet: Sheet, id: string, name: string): void {
  const node = sheet.network.nodes.find((other) => other.id === id);
  if (!node) return;
  const label = name.trim();
  if (label === '' || label === id) delete node.label;
  else node.label = label;
}

/** Bypasses the nodes, or brings them back if all of them are bypassed. */
export function toggleBypass(sheet: Sheet, ids: readonly string[]): void {
  const chosen = new Set(ids);
  const nodes = sheet.network.nodes.filter(({ id, type }) => chosen.has(id) && type !== REROUTE);
  const bypass = nodes.some((node) => !node.bypass);
  for (const node of nodes) {
    if (bypass) node.bypass = true;
    else delete node.bypass;
  }
}

/** Shows or hides unwired ports. An output's name is given as `outputKey` makes it. */
export function showPorts(sheet: Sheet, id: string, names: readonly string[], show: boolean): void {
  const others = (own(sheet.layout()?.shown, id) ?? []).filter((name) => !names.includes(name));
  const layout = sheet.writableLayout();
  const shown = (layout.shown ??= {});
  shown[id] = show ? [...others, ...names] : others;
  if (shown[id].length === 0) delete shown[id];
  if (Object.keys(shown).length === 0) delete layout.shown;
}

/** An input and an output may share a name, so a layout lists a shown output under this one. */
export function outputKey(name: string): string {
  return `out.${name}`;
}
