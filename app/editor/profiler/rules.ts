import type { RuleProfile } from '../../../engine/simulation/frame.ts';
import { nodeKeys } from '../problems/problems.ts';
import { formatCount } from '../ui/format.ts';

export function formatMilliseconds(milliseconds: number): string {
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : milliseconds < 100 ? 1 : 0)} ms`;
}

const descriptions = new WeakMap<readonly RuleProfile[], Map<string, string>>();

function describeAll(rules: readonly RuleProfile[]): Map<string, string> {
  const totals = new Map<string, { elements: number; milliseconds: number }>();
  for (const { set, node, elements, milliseconds } of rules) {
    for (const key of nodeKeys(set, node)) {
      const total = totals.get(key) ?? { elements: 0, milliseconds: 0 };
      totals.set(key, {
        elements: total.elements + elements,
        milliseconds: total.milliseconds + milliseconds,
      });
    }
  }
  const texts = [...totals].map(([key, { elements, milliseconds }]): [string, string] => [
    key,
    `${formatCount(elements)} · ${formatMilliseconds(milliseconds)}`,
  ]);
  return new Map(texts);
}

/** The count and time of the rule that a node starts, or of all the rules in a black box. */
export function describeRulesAt(
  rules: readonly RuleProfile[],
  set: string,
  node: string,
): string | undefined {
  if (!descriptions.has(rules)) descriptions.set(rules, describeAll(rules));
  return descriptions.get(rules)!.get(`${set}.${node}`);
}
