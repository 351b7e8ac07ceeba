import { defineNode } from '../../engine/graph/declare/node.ts';
import { output } from '../../engine/graph/declare/ports.ts';

export const Time = defineNode({
  type: 'Time',
  category: 'Helpers',
  role: 'helper',
  help: "Gives the scene's time.",
  details: 'Frame F ends at F over the frame rate. Within a frame, the time is that of the end of the step.',
  keywords: ['frame', 'clock', 'seconds'],
  inputs: {},
  outputs: {
    seconds: output('scalar', 'The time.', { unit: 's', prominent: true }),
    frame: output('scalar', 'The same time in frames, with a fraction between them.', { prominent: true }),
    step: output('scalar', 'The length of one step.', { unit: 's' }),
  },
  lower: (_, context) => ({ seconds: context.time, frame: context.frame, step: context.dt }),
});
