// Groups and objects: flat lists whose members name their parents.
import type { Registry } from '../../../engine/graph/declare/registry.ts';
import { allGroupIds } from '../../../engine/graph/document/tree.ts';
import { ROOT_GROUP, type Graph } from '../../../engine/graph/document/types.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { checkName, setOptional } from './names.ts';
import { freeId } from './network.ts';
import { GROUP_PORTS, OBJECT_PORTS, rewriteNames } from './references.ts';

export interface Member {
  id: string;
  parent?: string;
}

/** Where something goes in a tree. With no `parent` it is at the top, and with no `before` it is last. */
export interface Position {
  parent?: string;
  before?: string;
}

const GROUP_COLORS = ['#4aa3ff', '#ffa24a', '#6fd66f', '#ff6b8b', '#b68cff', '#f2d94e', '#4fd6d0'];

/** Each member before its children. Those that a bad file leaves with no way to the top are put there. */
export function inTreeOrder<Kind extends Member>(
  members: readonly Kind[],
): (Position & { member: Kind; depth: number })[] {
  const children = new Map<string | undefined, Kind[]>(members.map(({ id }) => [id, []]));
  for (const member of members) children.get(member.parent)?.push(member);
  const ordered = new Map<Kind, Position & { member: Kind; depth: number }>();
  const visit = (member: Kind, depth: number, parent?: string): void => {
    if (ordered.has(member) || depth > 2 * LIMITS.nesting) return;
    ordered.set(member, { member, depth, parent });
    for (const child of children.get(member.id)!) visit(child, depth + 1, member.id);
  };
  for (const member of members) if (!children.has(member.parent)) visit(member, 0);
  for (const member of members) visit(member, 0);
  return [...ordered.values()];
}

export function checkDepth(entries: readonly { depth: number }[]): void {
  if (entries.some(({ depth }) => depth >= LIMITS.nesting)) {
    throw new SpindriftError(`Things may be nested at most ${LIMITS.nesting} deep.`);
  }
}

export function moveMember(members: Member[], id: string, { parent, before }: Position): void {
  const parents = new Map(members.map((member) => [member.id, member.parent]));
  for (let above = parent, steps = 0; above !== undefined && steps <= parents.size; steps++) {
    if (above === id) throw new SpindriftError(`"${id}" cannot go inside itself.`);
    above = parents.get(above);
  }
  const from = members.findIndex((member) => member.id === id);
  const [moved] = members.splice(from, 1);
  setOptional(moved, 'parent', parent);
  const to = before === id ? from : members.findIndex((member) => member.id === before);
  members.splice(to < 0 ? members.length : to, 0, moved);
  checkDepth(inTreeOrder(members));
}

/** Its children move up. Nodes that name it show an error, which is safer than guessing what they should use. */
export function removeMember(members: Member[], id: string): void {
  const at = members.findIndex((member) => member.id === id);
  const [removed] = members.splice(at, 1);
  for (const member of members) if (member.parent === id) setOptional(member, 'parent', removed.parent);
}

function renameMember(members: Member[], from: string, to: string): (name: string) => string {
  for (const member of members) if (member.parent === from) member.parent = to;
  members.find(({ id }) => id === from)!.id = to;
  return (name) => (name === from ? to : name);
}

export function addGroup(graph: Graph, parent?: string): string {
  if (graph.groups.length >= LIMITS.groups) {
    throw new SpindriftError(`A graph may have at most ${LIMITS.groups} groups.`);
  }
  const id = freeId('group', allGroupIds(graph));
  const unused = GROUP_COLORS.find((color) => graph.groups.every((group) => group.color !== color));
  graph.groups.push({ id, color: unused ?? GROUP_COLORS[graph.groups.length % GROUP_COLORS.length] });
  if (parent === undefined || parent === ROOT_GROUP) return id;
  graph.groups.at(-1)!.display = { inherit: true };
  moveMember(graph.groups, id, { parent });
  return id;
}

export function renameGroup(graph: Graph, registry: Registry, from: string, to: string): void {
  checkName(to, allGroupIds(graph));
  rewriteNames(graph, registry, GROUP_PORTS, renameMember(graph.groups, from, to));
}

export function setGroupVisible(graph: Graph, id: string, visible: boolean): void {
  const group = graph.groups.find((candidate) => candidate.id === id)!;
  group.display ??= {};
  if (visible) delete group.display.visible;
  else group.display.visible = false;
  if (Object.keys(group.display).length === 0) delete group.display;
}

export function objectIds(graph: Graph): string[] {
  return graph.objects?.map(({ id }) => id) ?? [];
}

export function addObject(graph: Graph, type: string): string {
  const id = freeId(type.charAt(0).toLowerCase() + type.slice(1), objectIds(graph));
  graph.objects ??= [];
  graph.objects.push({ id, type });
  return id;
}

export function renameObject(graph: Graph, registry: Registry, from: string, to: string): void {
  checkName(to, objectIds(graph));
  rewriteNames(graph, registry, OBJECT_PORTS, renameMember(graph.objects!, from, to));
  if (graph.view?.lookThrough === from) graph.view.lookThrough = to;
}

export function removeObject(graph: Graph, id: string): void {
  removeMember(graph.objects!, id);
  if (graph.view?.lookThrough === id) delete graph.view.lookThrough;
  if (graph.objects!.length === 0) delete graph.objects;
}
