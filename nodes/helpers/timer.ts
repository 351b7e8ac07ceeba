import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { SECONDS } from '../shared.ts';

export const Timer = defineNode({
  type: 'Timer',
  category: 'Helpers',
  role: 'operator',
  help: 'Measures the time since a condition first held, or for how long it has held.',
  details:
    'With a particle wired in, each particle has its own timer; with none, there is one that any rule can read.',
  keywords: ['stopwatch', 'delay', 'elapsed', 'wait', 'fuse'],
  inputs: {
    particle: input.optional('particle', 'The particle whose timer this is.', { prominent: true }),
    start: input.bool(true, 'Starts the timer.', { prominent: true }),
    mode: input.mode(
      ['since', 'while'],
      'since',
      'Once started it runs on, or it runs only while Start is on.',
    ),
    reset: input.bool(false, 'Stops it and sets it back to 0.'),
    duration: input.scalar(1, 'The time after which it is done.', SECONDS),
  },
  outputs: {
    seconds: output('scalar', 'The time measured, with this step.', { unit: 's', prominent: true }),
    progress: output('scalar', 'That time over the duration, up to 1.'),
    done: output('bool', 'Whether it has run for the duration.', { prominent: true }),
  },
  lower({ start, mode, reset, duration }, context) {
    // Whole steps, since a sum of their lengths would drift.
    const kept = context.remember('steps', 'int');
    const runs = mode === 'since' ? start.or(kept.value.greater(0)) : start;
    const steps = reset.select(0, kept.value.add(runs.to('i32')));
    kept.set(steps);
    const seconds = steps.to('f32').multiply(context.dt);
    const done = steps.greater(0).and(seconds.add(context.dt.multiply(1 / 256)).greaterOrEqual(duration));
    return { seconds, done, progress: done.select(1, seconds.divideOrZero(duration)) };
  },
});
