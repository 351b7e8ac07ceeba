// What a newborn takes over from the particle that gives birth to it.
import type { NodeContext } from '../../engine/graph/declare/context.ts';
import type { InputsOf } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pointInBall } from '../../engine/kernel/library/random.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Particle } from '../../engine/particles/particle.ts';
import { LENGTH } from '../shared.ts';
import { launchInputs, launchVelocity } from './launch.ts';

const section = 'Inherit';

export const offspringInputs = {
  radius: input.scalar(0, 'They are born anywhere within this distance of the parent.', LENGTH),
  direction: input.optional('vector', "The way that they set off. Unset, the parent's direction of travel.", {
    section: 'Launch',
  }),
  ...launchInputs,
  spreadAngle: { ...launchInputs.spreadAngle, default: 180 },
  inheritVelocity: input.scalar(0, "How much of the parent's velocity is added.", {
    softMin: 0,
    softMax: 1,
    section,
  }),
  inheritColor: input.bool(false, "Takes the parent's colour.", { section }),
  inheritSize: input.bool(false, "Makes the size a factor on the parent's.", { section }),
  inheritShape: input.bool(false, "Takes the parent's shape, scale, alignment and spin.", { section }),
};

/** Places a newborn where the parent is `delay` seconds along its way, and sets it off. */
export function setOffFromParent(
  { particle, context }: { particle: Particle; context: NodeContext },
  inputs: InputsOf<typeof offspringInputs> & { particle: Particle },
  delay: Value,
): void {
  const { kernel } = context;
  const parent = inputs.particle;
  const random = context.random();
  const velocity = parent.get('velocity');
  const launch = launchVelocity(inputs, inputs.direction ?? velocity, random);
  particle.set(
    'position',
    parent.get('position').add(velocity.scale(delay)).add(pointInBall(random).scale(inputs.radius)),
  );
  particle.set('velocity', launch.add(velocity.scale(inputs.inheritVelocity)));
  kernel.when(inputs.inheritColor, () => particle.set('color', parent.get('color')));
  kernel.when(inputs.inheritSize, () =>
    particle.set('size', particle.get('size').multiply(parent.get('size'))),
  );
  kernel.when(inputs.inheritShape, () => {
    for (const channel of ['shape', 'scale', 'alignment', 'spin'] as const)
      particle.set(channel, parent.get(channel));
  });
}
