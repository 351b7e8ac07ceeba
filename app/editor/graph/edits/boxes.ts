// Making black boxes, taking them apart, and naming them and their ports.
import { own } from '../../../../engine/graph/declare/ports.ts';
import { idFault } from '../../../../engine/graph/document/schema.ts';
import { allSets } from '../../../../engine/graph/document/tree.ts';
import {
  BLACK_BOX,
  REROUTE,
  type BlackBox,
  type Graph,
  type Point,
  type Wire,
} from '../../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { contentsOf, copyOf, layDown } from './contents.ts';
import { claimId, idsOf } from './ids.ts';
import { cornerOf, placeNode } from './layout.ts';
import { boxesWithin, removeItems } from './nodes.ts';
import { reorderedBy } from './order.ts';
import { allSheets, BOX_INPUTS, BOX_OUTPUTS, nodeOf, portOf, Sheet, type Items } from './sheet.ts';

/** A dot's type comes from its source, so it goes into a box only with that. */
function membersOf(sheet: Sheet, ids: readonly string[]): Set<string> {
  const wiring = sheet.wiring();
  const chosen = new Set(ids.filter((id) => wiring.nodes.has(id)));
  const goesIn = (id: string): boolean => {
    if (wiring.nodes.get(id)!.type !== REROUTE) return true;
    const origin = wiring.origin(`${id}.out`);
    return origin !== undefined && chosen.has(nodeOf(origin));
  };
  return new Set([...chosen].filter(goesIn));
}

/** Refuses a selection that a path of wires leaves and enters again, since its box would feed itself. */
function checkClosed(wires: readonly Wire[], members: Set<string>): void {
  const targets = new Map<string, string[]>(wires.map(([from]) => [nodeOf(from), []]));
  for (const [from, to] of wires) targets.get(nodeOf(from))!.push(nodeOf(to));
  const reached = new Set(members);
  for (const id of reached) {
    for (const target of targets.get(id) ?? []) {
      if (members.has(target) && !members.has(id)) {
        throw new SpindriftError(
          `The wires leave the selection and come back through "${id}". Select it too.`,
        );
      }
      reached.add(target);
    }
  }
}

export interface Collapsed {
  id: string;
  /** The nodes whose running order has changed, since a box's nodes stand together in the list. */
  reordered: string[];
}

/** Moves items into a new black box, and leaves an instance of it, with the same id, in their place. */
export function collapse(sheet: Sheet, items: Items): Collapsed {
  const { graph, network } = sheet;
  const members = membersOf(sheet, items.nodes);
  if (members.size === 0) throw new SpindriftError('Select the nodes that should go into the black box.');
  const wires = sheet.wires();
  checkClosed(wires, members);

  const { layout, ...contents } = contentsOf(sheet, { ...items, nodes: [...members] });
  const id = claimId('box', new Set([...idsOf(graph.blackBoxes), ...idsOf(network.nodes)]));
  const box: BlackBox = { id, inputs: [], outputs: [], ...contents };
  const wiring = sheet.wiring();
  const declarations = sheet.declarations();
  const checkDeclared = (end: string): void => {
    if (declarations.of(wiring.nodes.get(nodeOf(end))!)) return;
    throw new SpindriftError(`"${nodeOf(end)}" is missing, so a black box cannot expose its ports.`);
  };

  const outside: Wire[] = [];
  const inputs = new Map<string, BlackBox['inputs'][number]>();
  for (const [from, to] of wires) {
    const [leaves, enters] = [members.has(nodeOf(from)), members.has(nodeOf(to))];
    if (!leaves && !enters) outside.push([from, to]);
    if (leaves && !enters) {
      const origin = wiring.origin(from)!;
      checkDeclared(origin);
      let output = box.outputs.find((other) => other.from === origin);
      if (!output)
        box.outputs.push((output = { id: claimId(portOf(origin), idsOf(box.outputs)), from: origin }));
      outside.push([`${id}.${output.id}`, to]);
    }
    if (enters && !leaves) {
      checkDeclared(to);
      // Inputs share an exposed port only if they are alike, since it takes its type from the first.
      const port = own(declarations.of(wiring.nodes.get(nodeOf(to))!)?.inputs, portOf(to));
      const key = JSON.stringify([from, port?.type, port?.options]);
      if (!inputs.has(key)) {
        inputs.set(key, { id: claimId(portOf(to), idsOf([...inputs.values()])), to: [] });
        outside.push([from, `${id}.${inputs.get(key)!.id}`]);
      }
      inputs.get(key)!.to.push(to);
    }
  }
  box.inputs = [...inputs.values()];

  const index = network.nodes.findIndex((node) => members.has(node.id));
  const others = network.nodes.filter((node) => !members.has(node.id));
  const reordered = reorderedBy(sheet, others.toSpliced(index, 0, ...box.nodes));

  (graph.blackBoxes ??= []).push(box);
  Object.assign(new Sheet(graph, { box: id }, sheet.registry).writableLayout(), layout);
  network.nodes.splice(index, 0, { id, type: BLACK_BOX, box: id });
  placeNode(sheet, id, cornerOf({ nodes: layout.nodes }));
  sheet.setWires(outside);
  removeItems(sheet, { ...items, nodes: [...members] });
  return { id, reordered };
}

/** Puts a copy of a box's contents in place of an instance. The box goes too, if that was its last one. */
export function expand(sheet: Sheet, id: string): Required<Items> {
  const { graph, network, registry } = sheet;
  const index = network.nodes.findIndex((node) => node.id === id);
  const instance = copyOf(network.nodes[index]);
  const box = instance && copyOf(sheet.declarations().boxOf(instance));
  if (!box) throw new SpindriftError(`"${id}" is not a black box of this graph.`);

  const inner = new Sheet(graph, { box: box.id }, registry);
  const frames = [...idsOf(inner.layout()?.frames)];
  const contents = contentsOf(inner, { nodes: [...idsOf(box.nodes)], notes: [...idsOf(box.notes)], frames });
  const nodes = new Map(contents.nodes.map((node) => [node.id, node]));
  const wires = sheet.wires();
  const fed = new Set(wires.filter(([, to]) => nodeOf(to) === id).map(([, to]) => portOf(to)));
  for (const { id: name, to } of box.inputs) {
    const value = own(instance.params, name);
    for (const end of value === undefined || fed.has(name) ? [] : to) {
      const node = nodes.get(nodeOf(end));
      if (node) node.params = { ...node.params, [portOf(end)]: copyOf(value!) };
    }
  }
  if (instance.bypass) for (const node of contents.nodes) node.bypass = node.type !== REROUTE || undefined;

  const at: Point = copyOf(own(sheet.layout()?.nodes, id)) ?? [0, 0];
  const { renamed, ...items } = layDown(sheet, contents, at, index);
  const isThere = (end: string): boolean => nodes.has(nodeOf(end));
  const inside = (end: string, exposed: string[] | undefined): string[] =>
    nodeOf(end) === id ? (exposed ?? []).filter(isThere).map(renamed) : [end];
  const rewired = sheet.wires().flatMap(([from, to]) => {
    const outputs = box.outputs.filter((output) => output.id === portOf(from)).map((output) => output.from);
    const targets = inside(to, box.inputs.find((input) => input.id === portOf(to))?.to);
    return inside(from, outputs).flatMap((source) => targets.map((target): Wire => [source, target]));
  });
  sheet.setWires(rewired);
  removeItems(sheet, { nodes: [id] });
  const isUsed = allSheets(graph, registry).some((other) =>
    other.network.nodes.some((node) => node.box === box.id),
  );
  if (!isUsed) removeBoxes(graph, [box.id]);
  return items;
}

/** The boxes that no set uses, even through another box. */
export function unusedBoxes(graph: Graph): string[] {
  const used = boxesWithin(
    graph,
    allSets(graph).flatMap(({ set }) => set.nodes),
  );
  return [...idsOf(graph.blackBoxes)].filter((id) => !used.includes(id));
}

export function removeBoxes(graph: Graph, ids: readonly string[]): void {
  graph.blackBoxes = graph.blackBoxes?.filter((box) => !ids.includes(box.id));
  if (!graph.blackBoxes?.length) delete graph.blackBoxes;
  const layouts = graph.layout?.blackBoxes;
  for (const id of ids) delete layouts?.[id];
  if (layouts && Object.keys(layouts).length === 0) delete graph.layout!.blackBoxes;
}

/** Changes what a box is called in menus, and on each instance that has no name of its own. */
export function renameBox({ graph }: Sheet, id: string, name: string): void {
  const box = graph.blackBoxes?.find((other) => other.id === id);
  if (box && name.trim() === '') delete box.label;
  else if (box) box.label = name.trim();
}

export function setBoxHelp({ box }: Sheet, help: string): void {
  if (box && help.trim() === '') delete box.help;
  else if (box) box.help = help.trim();
}

export function renameExposed(sheet: Sheet, side: 'inputs' | 'outputs', name: string, wanted: string): void {
  const ports = sheet.box?.[side] ?? [];
  const port = ports.find(({ id }) => id === name);
  const newName = wanted.trim();
  if (!port || newName === name) return;
  const fault = idFault(newName) ?? (idsOf(ports).has(newName) && 'Another port has that name.');
  if (fault) throw new SpindriftError(`The port cannot be called "${newName}". ${fault}`);
  port.id = newName;
  sheet.renameOnInstances(side, name, newName);
}

export function removeExposed(sheet: Sheet, side: 'inputs' | 'outputs', name: string): void {
  const end = `${side === 'inputs' ? BOX_INPUTS : BOX_OUTPUTS}.${name}`;
  sheet.setWires(sheet.wires().filter((wire) => !wire.includes(end)));
}
