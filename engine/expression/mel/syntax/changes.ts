// Finds the variables that a script changes. A string that it leaves alone stays a constant, and can name a channel.
import type { Syntax } from './tree.ts';

/** The parts of anything in a tree. Cases and links are walked like the rest. */
function childrenOf(node: object): object[] {
  return Object.values(node).filter((value): value is object => typeof value === 'object' && value !== null);
}

function rootOf(target: Syntax): Syntax {
  return target.kind === 'index' || target.kind === 'range' ? rootOf(target.target) : target;
}

function targetsOf(syntax: Syntax): Syntax[] {
  if (syntax.kind === 'assign') return [syntax.target];
  if (syntax.kind !== 'call') return [];
  const { callee, args } = syntax;
  if (callee.name.endsWith('_in_get')) return args.slice(args[0]?.kind === 'string' ? 1 : 2);
  return callee.name === 'swap' ? args : [];
}

/** Gives their declarations. */
export function changedIn(statements: readonly Syntax[]): Set<Syntax> {
  const changed = new Set<Syntax>();
  const scopes = [new Map<string, Syntax>()];
  const walk = (node: object): void => {
    const syntax = node as Syntax;
    const isScope = syntax.kind === 'block' || syntax.kind === 'loop';
    if (isScope) scopes.push(new Map());
    childrenOf(node).forEach(walk);
    if (isScope) scopes.pop();
    if (syntax.kind === 'declare') scopes[scopes.length - 1].set(syntax.name.name, syntax);
    for (const root of targetsOf(syntax).map(rootOf)) {
      if (root.kind !== 'name') continue;
      const declaration = scopes.findLast((scope) => scope.has(root.name))?.get(root.name);
      if (declaration) changed.add(declaration);
    }
  };
  walk(statements);
  return changed;
}
