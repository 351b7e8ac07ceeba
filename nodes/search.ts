// The neighbour grid for the nodes that search: when it is built, and what is refused.
import { formatCount } from '../engine/count.ts';
import type { NodeContext } from '../engine/graph/declare/context.ts';
import { input, type Defaulted } from '../engine/graph/declare/ports.ts';
import type { Exit } from '../engine/kernel/builder.ts';
import type { Vector } from '../engine/kernel/library/vector.ts';
import type { Value } from '../engine/kernel/value.ts';
import { LIMITS } from '../engine/limits.ts';
import {
  buildNeighborGrid,
  forEachNeighbor,
  sortByCell,
  type Neighbor,
} from '../engine/particles/neighbors.ts';
import type { Particle } from '../engine/particles/particle.ts';
import { SpindriftError } from '../engine/problem.ts';
import type { NodeStep } from '../engine/simulation/step.ts';
import { LENGTH } from './shared.ts';

/** With a limit on what it finds, a search looks at no more than this many entries for each. */
const PATIENCE = 16;

export function radiusInput(value: number, help: string): Defaulted<'scalar'> {
  return input.scalar(value, help, { ...LENGTH, unwired: true });
}

export function countOf(step: NodeStep, group: string): number {
  return step.groups(group).reduce((sum, member) => sum + member.count, 0);
}

export function refuseTooManyPairs(pairs: number, advice: string): void {
  if (pairs <= LIMITS.pairs) return;
  throw new SpindriftError(
    `This would look at about ${formatCount(pairs)} pairs of particles in one step, and the limit is ` +
      `${formatCount(LIMITS.pairs)}. ${advice}`,
  );
}

export interface Neighborhood {
  group: string;
  /** The farthest that any search reaches in this step. */
  reach(step: NodeStep): number;
  /** The name of an `unwired` input that limits how many each search finds, where 0 is no limit. */
  limit: string;
}

type Visit = (other: Particle, neighbor: Neighbor) => void;

/** Gives a function that lowers a search. It passes over `self`, and over those for which `accept` is off. */
export function neighborhood(
  context: NodeContext,
  { group, reach, limit }: Neighborhood,
): (
  from: Vector,
  self: Particle | undefined,
  visit: Visit,
  accept?: (other: Particle, neighbor: Neighbor) => Value,
) => void {
  const { kernel } = context;
  context.reorder((searchers, step) => sortByCell(searchers, countOf(step, group), reach(step)));
  const radius = context.uniform('scalar', reach);
  const most = context.uniform('int', (step) => step.value(limit) || LIMITS.particles);
  const grid = context.uniform('int', (step) => {
    const { address, costOf } = buildNeighborGrid(step.groups(group), reach(step), step.arena);
    if (step.value(limit) === 0) {
      const searchers = context.groups.map((id) => step.particles.group(id));
      refuseTooManyPairs(costOf(searchers), 'Search a shorter distance, or set a limit for each particle.');
    }
    return address;
  });

  return (from, self, visit, accept) => {
    const left = kernel.cell(most);
    const selfId = self?.get('id') ?? kernel.int(-1);
    const consider = (neighbor: Neighbor, stop: Exit): void => {
      const other = context.particleAt(group, neighbor.group, neighbor.index);
      kernel.when(neighbor.id.notEqual(selfId).and(accept?.(other, neighbor) ?? true), () => {
        visit(other, neighbor);
        left.set(left.get().subtract(1));
        kernel.when(left.get().equal(0), stop);
      });
    };
    forEachNeighbor({ grid, from, radius, patience: most.add(1).multiply(PATIENCE) }, consider);
  };
}

export function limitInput(value: number, help: string): Defaulted<'int'> {
  return input.int(value, `${help} 0 is no limit.`, {
    min: 0,
    max: LIMITS.particles,
    softMax: 100,
    unwired: true,
  });
}
