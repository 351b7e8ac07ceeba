// What every condition has: a result, and a particle that goes on only where it holds.
import { input, output } from '../../engine/graph/declare/ports.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Particle } from '../../engine/particles/particle.ts';

export const testedParticle = input.optional('particle', 'The particle to pass on where the test holds.', {
  prominent: true,
});

export const conditionOutputs = {
  result: output('bool', 'Whether the test holds.', { prominent: true }),
  particle: output('particle', 'The particle wired in, where the test holds.', { prominent: true }),
  otherwise: output('particle', 'The particle wired in, where it does not.'),
};

export function outcome(
  particle: Particle | undefined,
  result: Value,
): { result: Value; particle?: Particle; otherwise?: Particle } {
  return { result, particle: particle?.onlyIf(result), otherwise: particle?.onlyIf(result.not()) };
}
