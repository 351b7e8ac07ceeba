// The order in which a sheet's nodes run, as the compiler finds it.
import type { FlatNode } from '../../../../engine/graph/compile/flatten.ts';
import { findRules, type Home, type Rules } from '../../../../engine/graph/compile/rules.ts';
import { own } from '../../../../engine/graph/declare/ports.ts';
import { REROUTE, type GraphNode } from '../../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { nodeOf, portOf, type Sheet } from './sheet.ts';

/** The sheet's rules, with each black box as one node, and with the nodes that are bypassed or lack a wire. */
function rulesOf(sheet: Sheet, nodes: readonly GraphNode[]): Rules {
  const declarations = sheet.declarations();
  const wiring = sheet.wiring();
  const flat = new Map<string, FlatNode>();
  for (const node of nodes) {
    const definition = node.type === REROUTE ? undefined : declarations.of(node);
    const names = { key: node.id, place: { set: '', node: node.id }, seedName: '' };
    if (definition) flat.set(node.id, { ...names, definition, values: new Map(), sources: new Map() });
  }
  for (const [from, to] of wiring.cycle() ? [] : sheet.network.wires) {
    const origin = wiring.origin(from) ?? from;
    const [source, target] = [flat.get(nodeOf(origin)), flat.get(nodeOf(to))];
    if (own(source?.definition.outputs, portOf(origin)) && own(target?.definition.inputs, portOf(to))) {
      target!.sources.set(portOf(to), { node: source!, port: portOf(origin) });
    }
  }
  return findRules([...flat.values()]);
}

function inOrder(rules: Rules, home?: Home): FlatNode[] {
  return rules.membersOf(home).flatMap((node) => [node, ...inOrder(rules, node)]);
}

const acts = ({ definition }: FlatNode): boolean => definition.role !== 'helper';

/** The nodes that act, leaving out those that only compute values. */
export function runOrder(sheet: Sheet): string[] {
  return inOrder(rulesOf(sheet, sheet.network.nodes))
    .filter(acts)
    .map(({ key }) => key);
}

/** The nodes that act on particles or read them, and would run at another point if the list were `nodes`. */
export function reorderedBy(sheet: Sheet, nodes: readonly GraphNode[]): string[] {
  const matters = (node: FlatNode): boolean =>
    acts(node) || Object.values(node.definition.inputs).some(({ type }) => type === 'particle');
  const [before, after] = [sheet.network.nodes, nodes].map((list) =>
    inOrder(rulesOf(sheet, list))
      .filter(matters)
      .map(({ key }) => key),
  );
  const places = new Map(after.map((id, index) => [id, index]));
  let furthest = -1;
  return before.filter((id, index) => {
    furthest = Math.max(furthest, places.get(id)!);
    return places.get(id) !== index || furthest !== index;
  });
}

/** Swaps a node with the one that runs just before it (-1) or just after it (1) in the same rule or set. */
export function shiftInOrder(sheet: Sheet, id: string, step: -1 | 1): void {
  const { nodes } = sheet.network;
  const rules = rulesOf(sheet, nodes);
  const all = inOrder(rules);
  const node = all.find(({ key }) => key === id);
  if (!node || !acts(node))
    throw new SpindriftError(`"${id}" does not act, so it has no place in the order.`);
  const siblings = rules.membersOf(rules.homeOf(node)).filter(acts);
  const other = siblings[siblings.indexOf(node) + step];
  if (!other) {
    const place = `${step < 0 ? 'first' : 'last'} in its ${rules.homeOf(node) ? 'rule' : 'set'}`;
    throw new SpindriftError(`"${id}" already runs ${place}.`);
  }

  // The list is first put in running order, since a node may run early only because another needs it.
  const [early, late] = step < 0 ? [other, node] : [node, other];
  const ids = all.flatMap((member) =>
    member === late ? [] : member === early ? [late.key, early.key] : member.key,
  );
  const places = new Map(ids.map((key, index) => [key, index]));
  const sorted = nodes.toSorted(
    (a, b) => (places.get(a.id) ?? ids.length) - (places.get(b.id) ?? ids.length),
  );
  if (!reorderedBy(sheet, sorted).includes(id)) {
    throw new SpindriftError(`"${late.key}" is wired from "${early.key}", so it has to run after it.`);
  }
  sheet.network.nodes = sorted;
}
