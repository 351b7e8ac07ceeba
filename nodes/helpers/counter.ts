import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { turnsOn } from '../memory.ts';

export const Counter = defineNode({
  type: 'Counter',
  category: 'Helpers',
  role: 'operator',
  help: 'Counts how often a condition holds.',
  details:
    'With a particle wired in, each particle has its own count; with none, there is one that any rule can read.',
  keywords: ['count', 'tally', 'bounces', 'increment'],
  inputs: {
    particle: input.optional('particle', 'The particle whose count this is.', { prominent: true }),
    trigger: input.bool(true, 'What is counted.', { prominent: true }),
    mode: input.mode(
      ['steps', 'changes'],
      'steps',
      'Each step on which it is on, or each time that it turns on.',
    ),
    reset: input.bool(false, 'Sets the count back to 0.'),
  },
  outputs: { count: output('int', 'The count, with this step.', { prominent: true }) },
  lower({ trigger, mode, reset }, context) {
    const kept = context.remember('count', 'int');
    const counts = mode === 'steps' ? trigger : turnsOn(context, 'trigger', trigger);
    const count = reset.select(0, kept.latest().add(counts.to('i32')));
    kept.set(count);
    return { count };
  },
});
