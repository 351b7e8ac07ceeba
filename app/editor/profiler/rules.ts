import { nodeKey } from '../../../engine/graph/compile/flatten.ts';
import type { RuleProfile } from '../../../engine/simulation/frame.ts';
import { nodeKeys } from '../problems/problems.ts';

type Cost = Pick<RuleProfile, 'elements' | 'milliseconds'>;

export function formatMilliseconds(milliseconds: number): string {
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : milliseconds < 100 ? 1 : 0)} ms`;
}

const costsByFrame = new WeakMap<readonly RuleProfile[], Map<string, Cost>>();

function costsOf(rules: readonly RuleProfile[]): Map<string, Cost> {
  const costs = new Map<string, Cost>();
  for (const { set, node, elements, milliseconds } of rules) {
    for (const key of nodeKeys(set, node)) {
      const sum = costs.get(key) ?? { elements: 0, milliseconds: 0 };
      costs.set(key, { elements: sum.elements + elements, milliseconds: sum.milliseconds + milliseconds });
    }
  }
  return costs;
}

/** The count and time of the rule that a node starts, or of all the rules in a black box. */
export function costAt(rules: readonly RuleProfile[], set: string, node: string): Cost | undefined {
  if (!costsByFrame.has(rules)) costsByFrame.set(rules, costsOf(rules));
  return costsByFrame.get(rules)!.get(nodeKey({ set, node }));
}
