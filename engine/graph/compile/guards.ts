// A collision sees only the motion so far, and only its own surface. Where a later node turns a particle, or
// another collision takes it along, a guard looks at its whole move again before the step ends.
import type { Place } from '../../problem.ts';
import { groupFamily } from '../document/tree.ts';
import type { Graph } from '../document/types.ts';
import type { FlatNode } from './flatten.ts';
import { namesOf } from './parameters.ts';
import type { Rules } from './rules.ts';

/** A node with a `barrier`, in a rule that passes over all the particles of some groups. */
export interface Obstacle {
  node: FlatNode;
  pass: FlatNode;
  rules: Rules;
  groups: readonly string[];
}

/** A node's change of position or velocity, for the particles of some groups. */
export interface Turn {
  place: Place;
  groups: readonly string[];
}

export interface Guard {
  groups: string[];
  obstacles: Obstacle[];
}

export function obstaclesIn(graph: Graph, nodes: readonly FlatNode[], rules: Rules): Obstacle[] {
  return nodes.flatMap((node) => {
    const pass = node.definition.barrier && rules.homeOf(node);
    if (!pass?.definition.standsForNearest) return [];
    return { node, pass, rules, groups: groupFamily(graph, pass.definition.over!(namesOf(pass))) };
  });
}

/** The nodes of those that share a group with another. */
export function rivalsAmong(obstacles: readonly Obstacle[]): Set<FlatNode> {
  const counts = new Map<string, number>();
  for (const id of obstacles.flatMap(({ groups }) => groups)) counts.set(id, (counts.get(id) ?? 0) + 1);
  const rivals = obstacles.filter(({ groups }) => groups.some((id) => counts.get(id)! > 1));
  return new Set(rivals.map(({ node }) => node));
}

/** `turns` are in the order of the step. Groups with the same obstacles share a guard. */
export function guardsFor(obstacles: readonly Obstacle[], turns: readonly Turn[]): Guard[] {
  const guards = new Map<string, Guard>();
  for (const id of new Set(obstacles.flatMap(({ groups }) => groups))) {
    const met = obstacles.filter(({ groups }) => groups.includes(id));
    const lastTurn = turns.findLast(({ groups }) => groups.includes(id));
    if (met.length === 1 && lastTurn?.place === met[0].node.place) continue;
    const key = JSON.stringify(met.map(({ node }) => node.key));
    if (!guards.get(key)?.groups.push(id)) guards.set(key, { groups: [id], obstacles: met });
  }
  return [...guards.values()];
}
