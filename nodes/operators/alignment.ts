import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { atan2, cos } from '../../engine/kernel/library/elementary.ts';
import { directionInCone, randomDirection } from '../../engine/kernel/library/random.ts';
import { Rotation } from '../../engine/kernel/library/rotation.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { RADIANS_PER_DEGREE } from '../../engine/math/series.ts';
import { leadShare, Mount, shareCovered, turnAxis } from '../../engine/particles/aim.ts';
import { DEGREES, METRES, particleInput, SECONDS } from '../shared.ts';

const TYPES = ['none', 'random', 'travel', 'worldX', 'worldY', 'worldZ', 'user', 'toParticle'] as const;

function axisInputs<Axis extends 'x' | 'y' | 'z'>(axis: Axis) {
  const name = axis.toUpperCase();
  const limited = { section: `${name} limits`, when: { [`${axis}Limits`]: [true] } };
  const ports = {
    Limits: input.bool(false, `Keeps the angle about ${name} within a range.`, { section: limited.section }),
    From: input.scalar(-45, `The lowest angle about ${name}.`, { ...DEGREES, ...limited }),
    To: input.scalar(45, `The highest angle about ${name}.`, { ...DEGREES, ...limited }),
    SlideFactor: input.gradient(
      [
        [0, '#ffffff'],
        [1, '#ffffff'],
      ],
      'How freely it turns at each angle, with From at the left and To at the right. Black stops it.',
      limited,
    ),
  };
  const named = Object.entries(ports).map(([suffix, port]) => [axis + suffix, port]);
  return Object.fromEntries(named) as {
    [Suffix in keyof typeof ports as `${Axis}${Suffix}`]: (typeof ports)[Suffix];
  };
}

const ADDED = { ...DEGREES, section: 'Added rotation' };

export const Alignment = defineNode({
  type: 'Alignment',
  category: 'Operators',
  role: 'operator',
  help: 'Turns particles to face a direction or a target, at once or lazily, within limits.',
  details:
    'A particle turns like a turret: it swivels about Y, tilts, and does not roll, so its up stays up. If Y ' +
    'is the primary axis, it swivels about Z and tilts about X. The limits are on those angles, by the ' +
    'right-hand rule: with Z as the primary axis, a negative X angle looks up. They hold whatever else ' +
    'has turned the particle, and with the type none too.\n\n' +
    'Laziness is the time in which a particle covers 63% of the way, and its motion does not depend on ' +
    'the number of substeps. With no direction to face, as at rest or with no target, it stays as it is.',
  keywords: ['orient', 'rotate', 'look at', 'aim', 'face', 'turret'],
  inputs: {
    particle: particleInput,
    type: input.choice(
      TYPES,
      'travel',
      'What the primary axis is turned to. travel is the direction of travel.',
    ),
    toParticle: input.optional('particle', 'The particle to face. From a PPass, the nearest of its group.', {
      prominent: true,
      when: { type: ['toParticle'] },
    }),
    toPosition: input.optional('vector', 'A point to face, in place of the direction or of To Particle.', {
      ...METRES,
      gizmo: 'position',
      when: { type: ['user', 'toParticle'] },
    }),
    direction: input.vector([0, 1, 0], 'The direction to face.', { when: { type: ['user'] } }),
    source: input.choice(['x', 'y', 'z'], 'z', "The particle's own axis that does the facing.", {
      label: 'Primary Axis',
    }),
    invert: input.bool(false, 'Faces with the negative end of that axis.'),
    laziness: input.scalar(0, 'How long the turn takes. 0 is at once.', { ...SECONDS, softMax: 3 }),
    variation: input.scalar(0, 'Each particle misses by its own angle, up to this.', {
      unit: '°',
      min: 0,
      max: 180,
    }),
    xRotation: input.scalar(0, "Added about the particle's own X.", ADDED),
    yRotation: input.scalar(0, "Added about the particle's own Y.", ADDED),
    zRotation: input.scalar(0, "Added about the particle's own Z.", ADDED),
    ...axisInputs('x'),
    ...axisInputs('y'),
    ...axisInputs('z'),
  },
  outputs: {
    inFocus: output(
      'scalar',
      'How well it faces its goal: 1 exactly, 0.5 at a right angle, and 0 away or with none.',
    ),
    direction: output('vector', 'Where the primary axis points in the world.'),
  },
  lower(inputs, context) {
    const { particle, type, toParticle, toPosition, laziness } = inputs;
    const { kernel } = context;
    const random = context.random();
    const mount = new Mount(inputs.source);
    const sign = inputs.invert.select(-1, 1);
    const current = particle.get('alignment');
    const seconds = particle.timeLeft;

    const nowhere = Vector.of(kernel, 0, 0, 0);
    const towardsPoint = toPosition?.subtract(particle.endPosition);
    const towardsParticle =
      toParticle &&
      Vector.select(toParticle.exists, toParticle.endPosition.subtract(particle.endPosition), nowhere);
    const directions = [
      nowhere,
      randomDirection(random),
      particle.get('velocity'),
      Vector.of(kernel, 1, 0, 0),
      Vector.of(kernel, 0, 1, 0),
      Vector.of(kernel, 0, 0, 1),
      towardsPoint ?? inputs.direction,
      towardsParticle ?? towardsPoint ?? nowhere,
    ];
    const wanted = directions
      .reduce((chosen, next, index) => Vector.select(type.equal(index), next, chosen))
      .normalize();
    const hasGoal = wanted.lengthSquared().greater(0);

    const roll = Rotation.about(
      mount.primary,
      type.equal(TYPES.indexOf('random')).select(random().multiply(2 * Math.PI), 0),
    );
    const missed = directionInCone(random, mount.primary, cos(inputs.variation.multiply(RADIANS_PER_DEGREE)));
    const added = Rotation.fromEuler(new Vector(inputs.xRotation, inputs.yRotation, inputs.zRotation));
    const offset = Rotation.between(mount.primary, missed).after(roll).after(added);
    const facing = (direction: Vector): Rotation =>
      Rotation.select(hasGoal, mount.aim(direction.scale(sign), current).after(offset), current);

    const before = context.remember('direction', 'vector');
    before.set(wanted);
    const goal = facing(before.value.mix(wanted, leadShare(seconds, laziness)).directionOr(wanted));

    const limits = (['x', 'y', 'z'] as const).map((axis) => ({
      limited: inputs[`${axis}Limits`],
      from: inputs[`${axis}From`],
      to: inputs[`${axis}To`],
      slide: inputs[`${axis}SlideFactor`],
    }));
    kernel.when(
      inputs.xLimits.or(inputs.yLimits).or(inputs.zLimits),
      () => {
        const goals = mount.anglesOf(goal).parts;
        const turned = mount
          .anglesOf(current)
          .map((angle, axis) => turnAxis(angle, goals[axis], limits[axis], seconds, laziness));
        particle.set('alignment', mount.fromAngles(turned));
      },
      () =>
        kernel.when(
          laziness.greater(0),
          () => particle.set('alignment', current.slerp(goal, shareCovered(seconds, laziness))),
          () => particle.set('alignment', goal),
        ),
    );

    const axis = particle.get('alignment').apply(mount.primary);
    const ideal = facing(wanted).apply(mount.primary);
    const miss = atan2(axis.cross(ideal).length(), axis.dot(ideal));
    return { direction: axis.scale(sign), inFocus: hasGoal.select(miss.divide(-Math.PI).add(1), 0) };
  },
});
