import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { combineHash, randomDirection } from '../../engine/kernel/library/random.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';

export const Random = defineNode({
  type: 'Random',
  category: 'Helpers',
  role: 'helper',
  help: 'Gives each particle a random number of its own.',
  details:
    "The numbers depend on the graph's seed, this node and the particle's id, so they are the same on every " +
    'run. With no particle wired in, it uses that of the rule which needs the number.',
  keywords: ['variation', 'chance', 'jitter'],
  inputs: {
    particle: input.optional('particle', 'The particle whose numbers these are.'),
    min: input.scalar(0, 'The lowest value.'),
    max: input.scalar(1, 'The highest value.'),
    everyStep: input.bool(false, "Draws new numbers on each step. Otherwise a particle's stay the same."),
    seed: input.int(0, 'Change it for other numbers.', { softMin: 0, softMax: 100 }),
  },
  outputs: {
    value: output('scalar', 'Evenly spread from the lowest to the highest.', { prominent: true }),
    integer: output('int', 'A whole number in that range, with both ends.'),
    vector: output('vector', 'Three such values.'),
    direction: output('vector', 'Any direction, with length 1.'),
  },
  lower({ particle, min, max, everyStep, seed }, context) {
    const identity = combineHash(particle?.get('id') ?? context.identity, seed);
    const [fixed, fresh] = [false, true].map((changes) => context.random({ identity, everyStep: changes }));
    const random = () => everyStep.select(fresh(), fixed());
    const [low, high] = [min.min(max).ceil(), min.max(max).floor()];
    return {
      value: min.mix(max, random()),
      integer: low.mix(high.add(1), random()).floor().min(high).to('i32'),
      vector: Vector.from([0, 1, 2].map(() => min.mix(max, random()))),
      direction: randomDirection(random),
    };
  },
});
