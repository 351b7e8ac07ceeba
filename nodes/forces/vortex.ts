import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { sinCos } from '../../engine/kernel/library/elementary.ts';
import { LENGTH, particleInput } from '../shared.ts';
import { aboutAxis, axisInputs } from './about-axis.ts';

const SPEED = { unit: 'm/s', softMin: -20, softMax: 20 };

export const Vortex = defineNode({
  type: 'Vortex',
  category: 'Forces',
  role: 'operator',
  help: 'Whirls particles round an axis, like a tornado or a drain.',
  details:
    'It is a flow that carries them. Each speed is that at the rim of the core, and beyond it falls with ' +
    'the distance. Inside, the core turns as one piece, and the inflow fades towards the axis. With a low ' +
    'drag, particles are flung outwards as heavy things are.',
  keywords: ['tornado', 'whirl', 'swirl', 'twister', 'drain'],
  inputs: {
    particle: particleInput,
    ...axisInputs,
    radius: input.scalar(1, 'The radius of the core.', { ...LENGTH, min: 1e-6 }),
    speed: input.scalar(4, 'Around the axis.', SPEED),
    inflow: input.scalar(0, 'Towards the axis.', SPEED),
    lift: input.scalar(0, 'Along the axis.', SPEED),
    drag: input.scalar(5, "How fast a particle takes on the flow's velocity.", {
      unit: '/s',
      min: 0,
      softMax: 30,
    }),
  },
  lower(inputs) {
    const { particle, radius, speed, inflow, lift, drag } = inputs;
    const { along, outward, around, distance } = aboutAxis(particle, inputs);
    const outside = radius.divide(distance.max(radius));
    const profile = distance.divide(radius).min(outside);
    // Along the chord of this step's arc and not its tangent, which would spiral outwards.
    const { sin, cos } = sinCos(speed.multiply(profile).multiply(particle.timeLeft).divideOrZero(distance));
    const chord = around
      .scale(sin)
      .add(outward.scale(cos.subtract(1)))
      .scale(distance.divideOrZero(particle.timeLeft));
    particle.easeVelocity(
      chord.subtract(outward.scale(inflow.multiply(profile))).add(along.scale(lift.multiply(outside))),
      drag,
    );
  },
});
