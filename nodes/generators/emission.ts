// When a generator gives birth and to how many: the part that all but FlowEmitter have in common.
import type { Newborn, NodeContext } from '../../engine/graph/declare/context.ts';
import type { InputsOf } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { varied } from '../../engine/kernel/library/random.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Particle } from '../../engine/particles/particle.ts';
import { LENGTH, SECONDS, SHARE } from '../shared.ts';

export const emissionInputs = {
  group: input.group('The group that the particles are born into.'),
  mode: input.mode(
    ['rate', 'once', 'burst', 'count', 'everyStep'],
    'rate',
    'rate: steadily. once: all on the first step that the node is on. burst: all at each interval. ' +
      'count: spread evenly over a duration. everyStep: all on each step that the node is on, as for a hit.',
  ),
  rate: input.scalar(100, 'Particles a second.', {
    unit: '/s',
    min: 0,
    softMax: 5000,
    when: { mode: ['rate'] },
  }),
  count: input.int(100, 'How many particles.', {
    min: 0,
    softMax: 5000,
    when: { mode: ['once', 'burst', 'count', 'everyStep'] },
  }),
  interval: input.scalar(1, 'The time from one burst to the next.', {
    ...SECONDS,
    when: { mode: ['burst'] },
  }),
  duration: input.scalar(1, 'The time that the count takes.', { ...SECONDS, when: { mode: ['count'] } }),
};

export const newbornInputs = {
  size: input.scalar(0.1, 'The diameter.', { ...LENGTH, softMax: 1, section: 'Newborn' }),
  sizeVariation: input.scalar(0, 'Takes up to this share off the size.', { ...SHARE, section: 'Newborn' }),
  lifeSpan: input.optional('scalar', 'The age at which a particle dies. Unset, it lives forever.', {
    ...SECONDS,
    section: 'Newborn',
  }),
  lifeVariation: input.scalar(0, 'Takes up to this share off the life span.', {
    ...SHARE,
    section: 'Newborn',
  }),
};

export const birthOutputs = {
  birthParticle: output('particle', 'Each newborn particle, once. The nodes wired from it set it up.', {
    kind: 'stream',
    prominent: true,
  }),
  birthIndex: output('int', 'Counts from 0 among the particles born together.', { kind: 'stream' }),
};

type NewbornInputs = InputsOf<typeof newbornInputs> & { group: string };
type EmissionInputs = InputsOf<typeof emissionInputs> & NewbornInputs;
type BirthOutputs = { birthParticle: Particle; birthIndex: Value };

/** The particles due in this step. If they come one by one, the first is due `firstAfter` a share of the step. */
export interface Due {
  count: Value;
  spacing?: { firstAfter: Value; each: Value };
}

/** Rounding starts halfway, so that a total is the nearest whole number to the rate times the time. */
export function dueAtRate(context: NodeContext, amount: Value): Required<Due> {
  const owed = context.remember('owed', 'scalar');
  const built = owed.value.add(0.5);
  const count = built.add(amount).floor();
  owed.set(owed.value.add(amount.subtract(count)));
  const each = amount.like(1).divideOrZero(amount);
  return { count: count.to('i32'), spacing: { firstAfter: built.negate().add(1).multiply(each), each } };
}

/** `seconds` is the part of the step in which the emitter exists. */
function due(
  { mode, rate, count, interval, duration }: EmissionInputs,
  context: NodeContext,
  seconds: Value,
): Due {
  if (mode === 'everyStep') return { count };
  if (mode === 'rate') return dueAtRate(context, rate.multiply(seconds));
  if (mode === 'burst') {
    const wait = context.remember('wait', 'scalar');
    const fires = wait.value.less(context.dt.multiply(0.5));
    wait.set(fires.select(wait.value.add(interval), wait.value).subtract(seconds).max(context.dt.negate()));
    return { count: fires.select(count, 0) };
  }
  const made = context.remember('made', 'int');
  if (mode === 'once') {
    made.set(count.like(1));
    return { count: made.value.equal(0).select(count, 0) };
  }
  const steady = dueAtRate(context, count.to('f32').multiply(seconds.divide(duration.max(seconds))));
  const left = steady.count.min(count.subtract(made.value)).max(0);
  made.set(made.value.add(left));
  return { ...steady, count: left };
}

/**
 * Sets a newborn's position and velocity. It gets the inputs as they are for that newborn, and how long
 * after the start of the parent's step it is born. `siblings` is how many are born together.
 */
type Place<Inputs, Outputs> = (
  newborn: Newborn<Inputs, Outputs> & { siblings: Value },
  inputs: Inputs,
  delay: Value,
) => Partial<Outputs> | void;

/** A parent that was born or has bounced in this step has only the rest of the step to give birth in. */
function travelOf(context: NodeContext): Value {
  return context.particle?.get('_travel') ?? context.kernel.float(1);
}

/** Gives birth as the emission inputs say. */
export function emitParticles<Inputs extends EmissionInputs, Outputs extends BirthOutputs>(
  inputs: Inputs,
  context: NodeContext<Inputs, Outputs>,
  place: Place<Inputs, Outputs>,
): void {
  giveBirth(due(inputs, context, context.dt.multiply(travelOf(context))), inputs, context, place);
}

export function giveBirth<Inputs extends NewbornInputs, Outputs extends BirthOutputs>(
  { count, spacing }: Due,
  inputs: Inputs,
  context: NodeContext<Inputs, Outputs>,
  place: Place<Inputs, Outputs>,
): void {
  const travel = travelOf(context);
  context.spawn({
    group: inputs.group,
    count,
    born(newborn) {
      const { particle, index, context: birth } = newborn;
      const available = newborn.inherit(travel);
      const passed = spacing
        ? newborn
            .inherit(spacing.firstAfter)
            .add(newborn.inherit(spacing.each).multiply(index.to('f32')))
            .clamp(0, 1)
        : birth.kernel.float(0);
      const left = available.multiply(passed.like(1).subtract(passed));
      if (spacing || context.particle) particle.bornWith(left);

      const own = newborn.inputs(spacing && birth.time.subtract(birth.dt.multiply(left)));
      const random = birth.random();
      particle.set('size', varied(own.size, own.sizeVariation, random()));
      if (own.lifeSpan) particle.set('lifeSpan', varied(own.lifeSpan, own.lifeVariation, random()));
      const outputs = place(
        { ...newborn, siblings: newborn.inherit(count) },
        own,
        birth.dt.multiply(available).multiply(passed),
      );
      birth.emit({ ...outputs, birthParticle: particle, birthIndex: index } as Partial<Outputs>);
    },
  });
}
