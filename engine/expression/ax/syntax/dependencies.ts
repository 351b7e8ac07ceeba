// Which attributes each attribute's result may depend on. It is a graph of the script's parts, with an
// edge from each to those that it takes its value from, or that decide whether it runs.
import type { TypeName } from '../types.ts';
import { catalogueAttributeTokens, tokenOf } from './queries.ts';
import { childrenOf, type SyntaxNode } from './tree.ts';

interface Source {
  /** The token of the attribute that is read here. */
  reads?: string;
  from: Source[];
}

class Flow {
  /** What each variable holds at this point. Whatever it held before may show through. */
  readonly held = new Map<string, Source>();
  readonly assigned = new Set<string>();
  /** What decides whether this point is reached. */
  private control: Source = { from: [] };
  /** What decides the jumps passed so far. */
  private jumps: Source = { from: [] };
  /** For the outermost open loop: what its turns leave in each variable for the next, and its jumps. */
  private loop?: { carried: Map<string, Source>; jumps: Source };

  sourceOf(node: SyntaxNode): Source {
    switch (node.kind) {
      case 'Attribute':
      case 'Local':
        return {
          reads: node.kind === 'Attribute' ? tokenOf(node) : undefined,
          from: this.contents(tokenOf(node)),
        };
      case 'DeclareLocal':
        return this.write(node.local, { from: node.init ? [this.sourceOf(node.init)] : [] });
      case 'AssignExpression': {
        const isPlain = !node.operator && (node.lhs.kind === 'Attribute' || node.lhs.kind === 'Local');
        return this.write(node.lhs, this.joined(isPlain ? [node.rhs] : [node.lhs, node.rhs]));
      }
      case 'Crement':
        return this.write(node.expression, this.sourceOf(node.expression));
      case 'FunctionCall': {
        const result = this.joined(node.args);
        for (const argument of node.args) this.write(argument, result, false);
        return result;
      }
      case 'Keyword':
        this.jumps = { from: [this.jumps, this.control] };
        if (this.loop) this.loop.jumps.from.push(this.control);
        return { from: [] };
      case 'Loop':
        return this.repeated(() => {
          if (node.initial) this.sourceOf(node.initial);
          return this.decided(node.condition, [node.body, node.iteration ?? node.condition]);
        });
      case 'BinaryOperator':
        return node.operator === '&&' || node.operator === '||'
          ? this.decided(node.lhs, [node.rhs])
          : this.joined(childrenOf(node));
      case 'ConditionalStatement':
      case 'TernaryOperator':
        return this.decided(node.condition, childrenOf(node).slice(1));
      default:
        return this.joined(childrenOf(node));
    }
  }

  private joined(nodes: readonly SyntaxNode[]): Source {
    return { from: nodes.map((node) => this.sourceOf(node)) };
  }

  private decided(condition: SyntaxNode, branches: readonly SyntaxNode[]): Source {
    const [outer, decider] = [this.control, this.sourceOf(condition)];
    this.control = { from: [outer, decider] };
    const result = { from: [decider, this.joined(branches)] };
    this.control = outer;
    return result;
  }

  private repeated(follow: () => Source): Source {
    if (this.loop) return follow();
    this.loop = { carried: new Map(), jumps: { from: [] } };
    this.jumps = { from: [this.jumps, this.loop.jumps] };
    const result = follow();
    for (const [token, carried] of this.loop.carried)
      if (this.held.has(token)) carried.from.push(this.held.get(token)!);
    this.loop = undefined;
    return result;
  }

  private contents(token: string): Source[] {
    const carried = this.loop?.carried;
    if (carried && !carried.has(token)) carried.set(token, { from: [] });
    return [this.held.get(token), carried?.get(token)].filter((source) => source !== undefined);
  }

  private write(target: SyntaxNode, value: Source, isCertain = true): Source {
    if (target.kind === 'ArrayUnpack') return this.write(target.array, value, isCertain);
    if (target.kind === 'Crement') return this.write(target.expression, value, isCertain);
    if (target.kind !== 'Attribute' && target.kind !== 'Local') return value;
    const token = tokenOf(target);
    this.held.set(token, { from: [value, this.control, this.jumps, ...this.contents(token)] });
    if (isCertain) this.assigned.add(token);
    return value;
  }
}

function attributesBehind(start: Source | undefined): string[] {
  const reached = new Set(start && [start]);
  for (const source of reached) for (const other of source.from) reached.add(other);
  return [...new Set([...reached].flatMap(({ reads }) => reads ?? []))].sort();
}

export interface RegistryEntry {
  token: string;
  name: string;
  type: TypeName;
  /** It is assigned to, or handed to a function. */
  writes: boolean;
  isAssigned: boolean;
  /** The tokens of the attributes that it depends on. */
  dependencies: string[];
}

function flowOf(root: SyntaxNode): Flow {
  const flow = new Flow();
  flow.sourceOf(root);
  return flow;
}

export function attributeDependencyTokens(
  root: SyntaxNode,
  name: string,
  type: TypeName = 'float',
): string[] {
  return attributesBehind(flowOf(root).held.get(`${type}@${name}`));
}

/** In OpenVDB's order, which is also the order in which grids are run over and created. */
export function attributeRegistry(root: SyntaxNode): RegistryEntry[] {
  const { held, assigned } = flowOf(root);
  const { readOnly, writeOnly, readWrite } = catalogueAttributeTokens(root);
  return [...readOnly, ...[...writeOnly, ...readWrite].sort()].map((token, index) => {
    const [type, name] = token.split('@') as [TypeName, string];
    const dependencies = attributesBehind(held.get(token));
    return {
      token,
      name,
      type,
      writes: index >= readOnly.length,
      isAssigned: assigned.has(token),
      dependencies,
    };
  });
}

/** In the layout of `vdb_ax analyze --reg-print`. */
export function printRegistry(entries: readonly RegistryEntry[]): string {
  const listed = (label: string, others: readonly RegistryEntry[]): string[] => [
    `  ${label} : ${others.length}`,
    ...others.map(({ name, type }) => `    Attribute: ${name} type: ${type}`),
  ];
  const lines = entries.flatMap(({ token, name, type, writes, dependencies }, index) => [
    `Attribute: ${name}, type: ${type}`,
    `  Index        : ${index}`,
    // Every attribute is loaded before a script runs.
    '  Reads From   : true',
    `  Writes To    : ${writes}`,
    ...listed(
      'Dependencies',
      dependencies.map((other) => entries.find((entry) => entry.token === other)!),
    ),
    ...listed(
      'Usage',
      entries.filter((entry) => entry.dependencies.includes(token)),
    ),
    '',
  ]);
  return lines.map((line) => `${line}\n`).join('');
}
