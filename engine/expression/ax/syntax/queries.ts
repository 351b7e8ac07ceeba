// Questions about a tree. They go by syntax alone, so a function is taken to write to all that it is given.
import { TYPES, type TypeName } from '../types.ts';
import {
  visit,
  type Attribute,
  type Local,
  type NodeOf,
  type SyntaxNode,
  type Variable,
  type Visit,
} from './tree.ts';

/** Children come before their parent. */
export function visitNodeType<Kind extends SyntaxNode['kind']>(
  root: SyntaxNode,
  kind: Kind,
  see: Visit<NodeOf<Kind>>,
): void {
  visit(root, { leave: (node, ancestors) => node.kind !== kind || see(node as NodeOf<Kind>, ancestors) });
}

export function linearize(root: SyntaxNode): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  visit(root, { leave: (node) => nodes.push(node) });
  return nodes;
}

export function collectNodeTypes<Kind extends SyntaxNode['kind']>(
  root: SyntaxNode,
  ...kinds: Kind[]
): NodeOf<Kind>[] {
  return linearize(root).filter((node): node is NodeOf<Kind> => kinds.includes(node.kind as Kind));
}

export function callsFunction(root: SyntaxNode, name: string): boolean {
  return collectNodeTypes(root, 'FunctionCall').some((call) => call.name === name);
}

/** `float@density`, `vec3f$wind`, or a local's name. */
export function tokenOf(variable: Variable): string {
  if (variable.kind === 'Local') return variable.name;
  return `${variable.type}${variable.kind === 'Attribute' ? '@' : '$'}${variable.name}`;
}

function usesOf(root: SyntaxNode, token: string): Variable[] {
  const short: Record<string, string> = {
    '': 'float',
    f: 'float',
    i: 'int32',
    int: 'int32',
    v: 'vec3f',
    s: 'string',
  };
  const full = token.replace(/^\w*(?=[@$])/, (type) => (Object.hasOwn(TYPES, type) ? type : short[type]));
  return collectNodeTypes(root, 'Local', 'Attribute', 'ExternalVariable').filter(
    (use) => tokenOf(use) === full,
  );
}

export function firstUse(root: SyntaxNode, token: string): Variable | undefined {
  return usesOf(root, token).at(0);
}

export function lastUse(root: SyntaxNode, token: string): Variable | undefined {
  return usesOf(root, token).at(-1);
}

export interface Catalogue<T> {
  readOnly: T[];
  writeOnly: T[];
  readWrite: T[];
}

interface Access {
  reads: boolean;
  writes: boolean;
}

/** What is assigned to is read too if the assignment is compound, or if its result is used. */
function accessOf(variable: Variable, ancestors: readonly SyntaxNode[]): Access {
  const access = { reads: false, writes: false };
  let child: SyntaxNode = variable;
  for (const parent of ancestors.toReversed()) {
    if (parent.kind === 'Crement' || parent.kind === 'FunctionCall') return { reads: true, writes: true };
    if (parent.kind === 'AssignExpression' && parent.lhs === child) {
      access.writes = true;
      access.reads ||= parent.operator !== undefined;
    } else if (parent.kind === 'DeclareLocal' && parent.local === child)
      access.writes = parent.init !== undefined;
    else if (parent.kind === 'ArrayUnpack' && parent.array !== child) return { ...access, reads: true };
    else if (['Block', 'StatementList'].includes(parent.kind))
      return { ...access, reads: access.reads || !access.writes };
    else access.reads = true;
    child = parent;
  }
  return access;
}

function sorted<T>(accesses: Iterable<[T, Access]>): Catalogue<T> {
  const catalogue: Catalogue<T> = { readOnly: [], writeOnly: [], readWrite: [] };
  for (const [item, { reads, writes }] of accesses)
    catalogue[writes ? (reads ? 'readWrite' : 'writeOnly') : 'readOnly'].push(item);
  return catalogue;
}

function accessesIn<Kind extends 'Local' | 'Attribute'>(
  root: SyntaxNode,
  kind: Kind,
): [NodeOf<Kind>, Access][] {
  const found: [NodeOf<Kind>, Access][] = [];
  visitNodeType(root, kind, (node, ancestors) => found.push([node, accessOf(node, ancestors)]));
  return found;
}

/** Sorts each use of a variable by what that use does. */
export function catalogueVariables(
  root: SyntaxNode,
  { locals = true, attributes = true } = {},
): Catalogue<Local | Attribute> {
  return sorted<Local | Attribute>([
    ...(locals ? accessesIn(root, 'Local') : []),
    ...(attributes ? accessesIn(root, 'Attribute') : []),
  ]);
}

/** Sorts each attribute by what all its uses do. */
export function catalogueAttributeTokens(root: SyntaxNode): Catalogue<string> {
  const accesses = new Map<string, Access>();
  for (const [attribute, { reads, writes }] of accessesIn(root, 'Attribute')) {
    const known = accesses.get(tokenOf(attribute));
    accesses.set(tokenOf(attribute), { reads: reads || !!known?.reads, writes: writes || !!known?.writes });
  }
  return sorted([...accesses].sort(([a], [b]) => (a < b ? -1 : 1)));
}

const matching = (name: string, type?: TypeName) => (use: Variable) =>
  use.kind === 'Attribute' && use.name === name && (type === undefined || use.type === type);

export function usesAttribute(root: SyntaxNode, name: string, type?: TypeName): boolean {
  return collectNodeTypes(root, 'Attribute').some(matching(name, type));
}

/** Each use that writes to one. */
function attributesWritten(root: SyntaxNode): Attribute[] {
  return accessesIn(root, 'Attribute').flatMap(([attribute, { writes }]) => (writes ? attribute : []));
}

export function writesToAttribute(root: SyntaxNode, name: string, type?: TypeName): boolean {
  return attributesWritten(root).some(matching(name, type));
}
