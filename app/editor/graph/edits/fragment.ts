// Part of a graph on its way to another. A fragment is itself a graph, with one set, so that the clipboard
// and black-box files have the graph file's parser, limits and migrations.
import { own, type InputPorts } from '../../../../engine/graph/declare/ports.ts';
import type { Registry } from '../../../../engine/graph/declare/registry.ts';
import { Declarations } from '../../../../engine/graph/declare/resolve.ts';
import { serializeGraph } from '../../../../engine/graph/document/serialize.ts';
import {
  emptyGraph,
  isParameterLink,
  type BlackBox,
  type Graph,
  type GraphNode,
  type Params,
  type Point,
  type SceneObject,
} from '../../../../engine/graph/document/types.ts';
import { LIMITS } from '../../../../engine/limits.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { contentsOf, copyOf, layDown } from './contents.ts';
import { claimId, idsOf } from './ids.ts';
import { boxesWithin } from './nodes.ts';
import { Sheet, type Items } from './sheet.ts';

const FRAGMENT_SET = 'fragment';

type Kind = 'group' | 'object' | 'parameter';
type Rename = (kind: Kind, name: string) => string;

/** Passes each name in some values through `rename`. For a missing type, any text may be a name. */
function renameIn(graph: Graph, params: Params = {}, inputs: InputPorts | undefined, rename: Rename): void {
  for (const [name, given] of Object.entries(params)) {
    const type = own(inputs, name)?.type;
    const follow = (text: unknown): unknown => {
      if (typeof text !== 'string') return text;
      if (type === 'group' || !inputs) rename('group', text);
      return type === 'object' || type === 'objects' || !inputs ? rename('object', text) : text;
    };
    if (isParameterLink(given)) {
      follow(own(graph.parameters, given.parameter)?.value);
      params[name] = { ...given, parameter: rename('parameter', given.parameter) };
    } else {
      params[name] = (Array.isArray(given) ? given.map(follow) : follow(given)) as Params[string];
    }
  }
}

function renameInNodes(fragment: Graph, registry: Registry, rename: Rename): void {
  const declarations = new Declarations(fragment, registry);
  for (const { nodes } of [fragment.sets[0], ...(fragment.blackBoxes ?? [])]) {
    for (const node of nodes) renameIn(fragment, node.params, declarations.of(node)?.inputs, rename);
  }
}

function renameInObject(fragment: Graph, registry: Registry, object: SceneObject, rename: Rename): void {
  renameIn(fragment, object.params, registry.objects.get(object.type)?.inputs, rename);
  if (object.parent !== undefined) object.parent = rename('object', object.parent);
}

/** The items, with the black boxes, groups, objects and parameters that they need. */
export function extractFragment(sheet: Sheet, items: Items): Graph {
  const { registry } = sheet;
  const graph = copyOf(sheet.graph);
  const { layout, ...contents } = contentsOf(sheet, items);
  const boxIds = boxesWithin(graph, contents.nodes);
  const fragment: Graph = {
    ...emptyGraph(),
    parameters: graph.parameters,
    sets: [{ id: FRAGMENT_SET, ...contents }],
    layout: { sets: { [FRAGMENT_SET]: layout } },
  };
  if (boxIds.length > 0) {
    const layouts = Object.entries(graph.layout?.blackBoxes ?? {}).filter(([id]) => boxIds.includes(id));
    fragment.blackBoxes = graph.blackBoxes!.filter(({ id }) => boxIds.includes(id));
    fragment.layout!.blackBoxes = Object.fromEntries(layouts);
  }

  const needed = { group: new Set<string>(), object: new Set<string>(), parameter: new Set<string>() };
  const need: Rename = (kind, name) => {
    needed[kind].add(name);
    return name;
  };
  renameInNodes(fragment, registry, need);
  // A set's iterator also visits what is added on the way, which brings in the parents.
  const objectsById = new Map(graph.objects?.map((object) => [object.id, object]));
  for (const id of needed.object) {
    if (objectsById.has(id)) renameInObject(fragment, registry, objectsById.get(id)!, need);
  }
  for (const id of needed.group) need('group', graph.groups.find((group) => group.id === id)?.parent ?? id);

  const objects = graph.objects?.filter(({ id }) => needed.object.has(id)) ?? [];
  const parameters = Object.entries(graph.parameters).filter(([name]) => needed.parameter.has(name));
  return {
    ...fragment,
    parameters: Object.fromEntries(parameters),
    groups: graph.groups.filter(({ id }) => needed.group.has(id)),
    ...(objects.length > 0 && { objects }),
  };
}

/** A name that the graph already has means the same thing, unless the types differ. */
function mergeNames(graph: Graph, fragment: Graph, registry: Registry): void {
  const renamed = { group: new Map<string, string>(), object: new Map(), parameter: new Map() };
  const rename: Rename = (kind, name) => renamed[kind].get(name) ?? name;

  const groupIds = idsOf(graph.groups);
  graph.groups.push(...fragment.groups.filter(({ id }) => !groupIds.has(id)));
  if (graph.groups.length > LIMITS.groups) {
    throw new SpindriftError(`A graph may have at most ${LIMITS.groups} groups.`);
  }

  const names = new Set([...Object.keys(graph.parameters), ...Object.keys(fragment.parameters)]);
  for (const [name, parameter] of Object.entries(fragment.parameters)) {
    const present = own(graph.parameters, name);
    if (present?.type === parameter.type) continue;
    if (present) renamed.parameter.set(name, claimId(name, names));
    graph.parameters[rename('parameter', name)] = parameter;
  }

  const types = new Map(graph.objects?.map(({ id, type }) => [id, type]));
  const objectIds = new Set([...types.keys(), ...idsOf(fragment.objects)]);
  const objects = fragment.objects?.filter(({ id, type }) => types.get(id) !== type) ?? [];
  for (const { id } of objects) if (types.has(id)) renamed.object.set(id, claimId(id, objectIds));
  for (const object of objects) {
    renameInObject(fragment, registry, object, rename);
    (graph.objects ??= []).push({ ...object, id: rename('object', object.id) });
  }
  renameInNodes(fragment, registry, rename);
}

function textOf(box: BlackBox): string {
  return serializeGraph({ ...emptyGraph(), blackBoxes: [{ ...box, id: 'box' }] });
}

/** A box that the graph already has is shared. One that only has the same id gets another. */
function mergeBoxes(graph: Graph, fragment: Graph): void {
  const renamed = new Map<string, string>();
  const follow = (nodes: GraphNode[]): void => {
    for (const node of nodes) if (node.box !== undefined) node.box = renamed.get(node.box) ?? node.box;
  };
  const taken = idsOf(graph.blackBoxes);
  for (const oldId of boxesWithin(fragment, fragment.sets[0].nodes)) {
    const box = fragment.blackBoxes!.find(({ id }) => id === oldId)!;
    follow(box.nodes);
    const text = textOf(box);
    const twins = graph.blackBoxes?.filter((other) => textOf(other) === text) ?? [];
    const twin = twins.find(({ id }) => id === oldId) ?? twins[0];
    const id = twin?.id ?? claimId(oldId, taken);
    renamed.set(oldId, id);
    if (twin) continue;
    (graph.blackBoxes ??= []).push({ ...box, id });
    const layout = own(fragment.layout?.blackBoxes, oldId);
    if (layout) (graph.layout ??= {}).blackBoxes = { ...graph.layout.blackBoxes, [id]: layout };
  }
  follow(fragment.sets[0].nodes);
}

/** Adds a fragment's first set with its top left corner at a point, and whatever the graph lacks for it. */
export function pasteFragment(sheet: Sheet, source: Graph, at: Point): Required<Items> {
  if (source.sets.length === 0) throw new SpindriftError('There are no nodes to paste.');
  const fragment = copyOf(source);
  mergeNames(sheet.graph, fragment, sheet.registry);
  mergeBoxes(sheet.graph, fragment);
  const from = new Sheet(fragment, { set: fragment.sets[0].id }, sheet.registry);
  const { renamed, ...items } = layDown(sheet, { ...from.network, layout: from.layout() ?? {} }, at);
  return items;
}
