import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { conditionOutputs, outcome, testedParticle } from './condition.ts';

export const Threshold = defineNode({
  type: 'Threshold',
  category: 'Conditions',
  role: 'helper',
  help: 'Tests whether a value is above, below, inside or outside a range.',
  keywords: ['range', 'limit', 'greater', 'less', 'speed test'],
  inputs: {
    particle: testedParticle,
    value: input.scalar(0, 'The value to test. A vector counts by its length.', { prominent: true }),
    mode: input.mode(['above', 'below', 'inside', 'outside'], 'above', 'inside includes both thresholds.'),
    threshold: input.scalar(1, 'The value to compare with, or one end of the range.'),
    threshold2: input.scalar(2, 'The other end of the range.', { when: { mode: ['inside', 'outside'] } }),
  },
  outputs: conditionOutputs,
  lower({ particle, value, mode, threshold, threshold2 }) {
    const inside = value
      .greaterOrEqual(threshold.min(threshold2))
      .and(value.lessOrEqual(threshold.max(threshold2)));
    const results = {
      above: value.greater(threshold),
      below: value.less(threshold),
      inside,
      outside: inside.not(),
    };
    return outcome(particle, results[mode]);
  },
});
