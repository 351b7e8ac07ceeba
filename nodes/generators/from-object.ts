// What the generators that give birth on or in an object have in common.
import type { NodeContext } from '../../engine/graph/declare/context.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { combineHash, type RandomSource } from '../../engine/kernel/library/random.ts';
import type { Vector } from '../../engine/kernel/library/vector.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Particle } from '../../engine/particles/particle.ts';
import type { Solid } from '../../engine/scene/solid.ts';

const MOST_DRAWS = 1000;

export const inheritVelocityInput = input.scalar(0, "How much of the object's own velocity is added.", {
  softMin: 0,
  softMax: 1,
  section: 'Launch',
});

/** Draws until `attempt` is content. A newborn for which it never is, dies at once, and the node says so. */
export function drawUntil(
  context: NodeContext,
  particle: Particle,
  warning: string,
  attempt: (random: RandomSource) => Value,
): void {
  const { kernel } = context;
  kernel.block((found) => {
    kernel.repeat(kernel.int(0), kernel.int(MOST_DRAWS), (draw) => {
      kernel.when(attempt(context.random({ identity: combineHash(context.identity, draw) })), found);
    });
    particle.die();
    context.queue({}, (_, step) => step.warn(warning));
  });
}

/** Where a point of an object is at the moment of a newborn's birth. */
export function placeAtBirth(solid: Solid, particle: Particle, local: Vector): Vector {
  return solid.at(local.x.like(1).subtract(particle.get('_travel'))).point(local);
}
