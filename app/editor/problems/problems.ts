// Every error and warning of the open graph, in a list and by node.
import { create } from 'zustand';

import { nodeKey } from '../../../engine/graph/compile/flatten.ts';
import type { Problem } from '../../../engine/problem.ts';
import { useEngine } from '../store/engine.ts';
import { useViewport } from '../viewport/state.ts';

export interface ProblemsState {
  /** Errors first. */
  all: readonly Problem[];
  byNode: ReadonlyMap<string, readonly Problem[]>;
}

export const useProblems = create<ProblemsState>(() => ({ all: [], byNode: new Map() }));

/** The keys of a node and of each black box around it, which show what happens inside them. */
export function nodeKeys(set: string, node: string): string[] {
  return node.split('/').map((_, depth, ids) => nodeKey({ set, node: ids.slice(0, depth + 1).join('/') }));
}

/** A node's problems, errors first. The list keeps its identity for as long as it says the same. */
export function problemsAt(state: ProblemsState, set: string, node: string): readonly Problem[] | undefined {
  return state.byNode.get(nodeKey({ set, node }));
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function gather(): void {
  const { status, summary } = useEngine.getState();
  const reported = [
    ...(status?.problems ?? []),
    ...(summary?.warnings ?? []),
    ...useViewport.getState().problems,
  ];
  const all = [...new Map(reported.map((problem) => [JSON.stringify(problem), problem])).values()];
  all.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  const before = useProblems.getState();
  if (isSame(all, before.all)) return;

  const byNode = new Map<string, readonly Problem[]>();
  for (const problem of all) {
    const keys =
      problem.set !== undefined && problem.node !== undefined ? nodeKeys(problem.set, problem.node) : [];
    for (const key of keys) byNode.set(key, [...(byNode.get(key) ?? []), problem]);
  }
  for (const [key, problems] of before.byNode)
    if (isSame(problems, byNode.get(key))) byNode.set(key, problems);
  useProblems.setState({ all, byNode });
}

gather();
useEngine.subscribe(({ status, summary }, before) => {
  if (status?.problems !== before.status?.problems || summary !== before.summary) gather();
});
useViewport.subscribe(({ problems }, before) => problems !== before.problems && gather());
