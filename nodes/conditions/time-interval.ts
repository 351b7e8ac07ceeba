import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { conditionOutputs, outcome, testedParticle } from './condition.ts';

const FRAMES = { unit: 'frames', softMin: 0, softMax: 250 };

export const TimeInterval = defineNode({
  type: 'TimeInterval',
  category: 'Conditions',
  role: 'helper',
  help: 'Tests whether the frame is within a range.',
  details: 'It holds through every step of the first frame and of the last.',
  keywords: ['frame range', 'when', 'start', 'stop', 'pulse', 'period'],
  inputs: {
    particle: testedParticle,
    start: input.int(1, 'The first frame.', FRAMES),
    end: input.int(30, 'The last frame.', FRAMES),
    period: input.int(0, 'The range comes again after this many frames. 0 is never.', { ...FRAMES, min: 0 }),
  },
  outputs: { ...conditionOutputs, progress: output('scalar', 'From 0 before the range to 1 at its end.') },
  lower({ particle, start, end, period }, context) {
    // A time that came by a wire may be a hair past a whole frame.
    const passed = context.frame
      .subtract(2 ** -11)
      .ceil()
      .to('i32')
      .subtract(start);
    const skipped = period
      .greater(0)
      .and(passed.greater(0))
      .select(passed.subtract(passed.modulo(period)), 0);
    const length = end.subtract(start).add(1);
    const result = passed.greaterOrEqual(0).and(passed.subtract(skipped).less(length));
    const progress = context.frame
      .subtract(start.add(skipped).subtract(1).to('f32'))
      .divide(length.to('f32'))
      .clamp(0, 1);
    return { ...outcome(particle, result), progress };
  },
});
